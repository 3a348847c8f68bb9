"""URLs, DOIs and ISBNs, found by pattern, which is surer of them than the tagger."""

from __future__ import annotations

import re
from urllib.parse import unquote

from refnet.labels import Segment
from refnet.resolve import lexicon

LABELS = ("url", "doi", "isbn")
_PIECE = re.compile(r'\s*([^\s"“”«»]+)')
_LOOKS_LIKE_PATH = re.compile(r"[/=_%#]\w|\w/$|[a-z\d]\.[a-z\d]|^(?:pdf|html?|php|aspx?)\W*$")


def find_identifiers(text: str, tagged: list[Segment]) -> list[Segment]:
    """Where each identifier lies, with the pieces that a line's end cut off."""
    found: list[Segment] = []
    for label, pattern in (("url", lexicon.URL), ("doi", lexicon.DOI)):
        for start in pattern.finditer(text):
            if not any(other.start <= start.start() < other.end for other in found):
                found.append(Segment(label, start.start(), _end(text, start, tagged)))
    for match in lexicon.ISBN.finditer(text):
        announced = "isbn" in text[max(match.start() - 12, 0) : match.start()].lower()
        meant = announced or _label_at(tagged, match.start()) == "isbn" or match[0][:3] == "978"
        within = any(other.start <= match.start() < other.end for other in found)
        if meant and not within and _is_isbn(match[0]):
            found.append(Segment("isbn", *match.span()))
    return found


def read_identifiers(text: str, segments: list[Segment]) -> dict[str, str]:
    """The first sound value of each kind. A doi.org link gives a DOI and no URL."""
    values: dict[str, str] = {}
    for label, start, end in segments:
        value = "".join(text[start:end].split())
        if link := label in LABELS and lexicon.DOI_LINK.fullmatch(value):
            values.setdefault("doi", unquote(link[1]))
        elif label == "doi" and lexicon.DOI.match(value):
            values.setdefault("doi", value)
        elif label == "url" and re.search(r"\w\.[a-z]{2}|://\w|^urn:", value, re.IGNORECASE):
            values.setdefault("url", value + "/" * text.startswith("/", end))
        elif label == "isbn" and _is_isbn(value):
            values.setdefault("isbn", re.sub("[‐–]", "-", value).upper())
    return values


def _end(text: str, start: re.Match[str], tagged: list[Segment]) -> int:
    end = start.end()
    while piece := _PIECE.match(text, end):
        label = _label_at(tagged, piece.start(1))
        if end > start.end() and not _continues(text[start.start() : end], piece[1], label):
            break
        end = piece.end()
    return start.start() + len(_without_punctuation(text[start.start() : end]))


def _continues(head: str, piece: str, label: str | None) -> bool:
    """Whether the space between `head` and `piece` was left by a line's end."""
    if head[-1] in ",;>" or piece[0] in "([<" or lexicon.URL.match(piece):
        return False
    if re.match(r"(?i)doi\b(?!\.org)|isbn|\d\d?\.\d\d?\.\d{4}\W*$", piece):
        return False
    if lexicon.ACCESSED.match(piece) or not any(c.isalnum() for c in piece):
        return False
    if head[-1] in "-_=?&%~" or (piece[0] in "/._-?&=#%" and len(piece) > 1):
        return True
    bare_host = re.fullmatch(r"(?:\w+://)?(?:www\.)?(?:[\w-]+\.)?", head.replace(" ", ""))
    if bare_host or (_LOOKS_LIKE_PATH.search(piece) and label in (None, *LABELS)):
        return True
    return label in LABELS and not (head[-1] == "." and piece.istitle())


def _without_punctuation(address: str) -> str:
    """Drop the sentence's marks from the end, but keep a bracket that closes one inside."""
    while address and not address[-1].isalnum() and address[-1] not in "/=_-#":
        opener = {")": "(", "]": "["}.get(address[-1])
        if opener and address.count(opener) >= address.count(address[-1]):
            break
        address = address[:-1]
    return address


def _label_at(segments: list[Segment], position: int) -> str | None:
    return next((label for label, start, end in segments if start <= position < end), None)


def _is_isbn(value: str) -> bool:
    digits = [10 if c in "xX" else int(c) for c in re.findall(r"[0-9]|[xX]$", value)]
    if len(digits) == 10:
        return sum(digit * weight for weight, digit in enumerate(reversed(digits), 1)) % 11 == 0
    return len(digits) == 13 and (sum(digits[::2]) + 3 * sum(digits[1::2])) % 10 == 0
