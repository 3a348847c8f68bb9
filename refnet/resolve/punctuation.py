"""The marks that belong to a value, since a segment runs only from letter to letter."""

from __future__ import annotations

import re
import unicodedata

from refnet.labels import Segment
from refnet.resolve import lexicon
from refnet.resolve.person import is_initial, is_suffix

_ENCLOSING = (("(", ")"), ("[", "]"), ('"“”„«»', '"“”«»'), ("'‘’‚‹›", "'‘’‹›"))
_HEADINGS = ("title", "case", "statute")
_NUMBERS = ("year", "volume", "issue", "pages")


def printed(text: str, segment: Segment) -> str:
    """The segment's text with its own brackets, quotes and last mark, and no broken words."""
    label, start, end = segment
    for openers, closers in _ENCLOSING:
        start, end = _balanced(text, start, end, openers, closers)
    if mark := re.compile(r" ?[?!]+|\+\+?|#").match(text, end):
        end = end if label in _NUMBERS else mark.end()
    elif text.startswith(".", end) and _keeps_stop(label, text[start:end], text[end + 1 : end + 2]):
        end += 1
    if sign := lexicon.SECTION_SIGN.search(text, 0, start):
        start = sign.start()
    elif text[start - 1 : start] in ("¿", "¡", "#"):
        start -= 1
    return _tidy(text[start:end])


def _balanced(text: str, start: int, end: int, openers: str, closers: str) -> tuple[int, int]:
    unopened = unclosed = 0
    marks = openers + closers
    for position in range(start, end):
        if text[position] in marks:
            side = _side(text, position, openers)
            if side > 0:
                unclosed += 1
            elif side < 0 and unclosed:
                unclosed -= 1
            elif side < 0:
                unopened += 1
    if not (unopened or unclosed):
        return start, end
    before = _marks(text, range(start - 1, -1, -1), openers)
    after = _marks(text, range(end, len(text)), closers)
    if "'" in openers and len(before) == len(after) and unopened != unclosed:
        return start, end  # an apostrophe inside a quoted title
    if unopened and before:
        start = before[:unopened][-1]
    if unclosed and after:
        end = after[:unclosed][-1] + 1
    return start, end


def _side(text: str, position: int, openers: str) -> int:
    """1 for a mark that opens, -1 for one that closes. A quote's shape differs by language."""
    mark = text[position]
    if mark in "()[]":
        return 1 if mark in openers else -1
    before, after = text[position - 1 : position], text[position + 1 : position + 2]
    if before.isspace() and after.isspace():
        return 1 if mark in "«‹„“" else -1
    if after.isalnum():
        return 0 if before.isalnum() else 1
    return -1


def _marks(text: str, positions: range, wanted: str) -> list[int]:
    """Where the `wanted` marks stand, up to the next letter or digit."""
    found = []
    for position in positions:
        if text[position].isalnum():
            break
        if text[position] in wanted:
            found.append(position)
    return found


def _keeps_stop(label: str, value: str, following: str) -> bool:
    last = re.search(r"[^\W\d_]+$", value)
    if not last or label in _NUMBERS or following == ".":
        return False
    if following in (",", ":", ";") or re.search(r"\b\w\.\w$", value):
        return True
    if label in _HEADINGS:
        return False
    if label in ("author", "editor", "translator"):
        return is_initial(f"{last[0]}.") or is_suffix(last[0]) and last[0][-1] == "r"
    if label == "locator":
        return last[0].islower() and not re.fullmatch(r"[ivxlc]+|[abrv]|passim", last[0])
    abridged = label == "container" and re.search(r"[^\W\d]{2}\. \w{1,7}$|\. .*\. \w+$", value)
    return len(last[0]) == 1 or last[0].lower() in lexicon.ABBREVIATIONS or bool(abridged)


def _tidy(value: str) -> str:
    value = re.sub("[ﬀ-ﬆ]", lambda match: unicodedata.normalize("NFKC", match[0]), value)
    value = " ".join(unicodedata.normalize("NFC", re.sub("\u00ad\\s*", "", value)).split())
    return re.sub(r"(?<=\w)- (\w+)", _rejoin, value)


def _rejoin(match: re.Match[str]) -> str:
    rest = match[1]
    if rest in lexicon.AFTER_HYPHEN:
        return match[0]
    return rest if rest[0].islower() and match.string[match.start() - 1].islower() else f"-{rest}"
