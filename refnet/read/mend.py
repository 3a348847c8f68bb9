"""Mend what typesetting does to text: ligatures, loose accents and line breaks."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

ACCENTS = {
    "`": "\u0300",
    "´": "\u0301",
    "^": "\u0302",
    "ˆ": "\u0302",
    "~": "\u0303",
    "˜": "\u0303",
    "¯": "\u0304",
    "˘": "\u0306",
    "˙": "\u0307",
    "¨": "\u0308",
    "˚": "\u030a",
    "˝": "\u030b",
    "ˇ": "\u030c",
    "¸": "\u0327",
    "˛": "\u0328",
}

# After one of these, a hyphen stands for a word left out: "Sozial- und Rechtsgeschichte".
_CONJUNCTION = re.compile(
    r"(?:und|oder|bzw|sowie|bis|noch|versus|vs|and|or|to|och|eller|og|ja|és|lub|nebo)\b(?!-)"
    r"|u\.|o\.|&|(?:als|wie) auch\b"
)
# These are also common last syllables: "Studi- en".
_SHORT_CONJUNCTION = re.compile(r"(?:en|of|et|ou|y|e|o|i|als|wie|zur?|zum) ")
# First parts that keep their hyphen when the document itself gives no evidence.
_PREFIX = re.compile(
    r"self|non|anti|cross|well|half|quasi|socio|neo|so|long|short|high|low|(?:nine|eigh|seven)teenth"
    r"|twentieth|twenty|anglo|franco|saint|mid|e",
    re.I,
)
_SUFFIX = re.compile(r"(?:based|related|making|century|oriented|specific|term|scale|being|up)\b")
_NOT_AFTER_PREFIX = re.compile(r"(?:ish|ness|er|est|ly|qu|cip|ch|k|dle|wi|ing|ed|s?e\b)")

_LAST_WORD = re.compile(r"[^\W\d_]+$")
_FIRST_WORD = re.compile(r"[^\W\d_]+")
_ADDRESS = re.compile(r"https?:|ftp:|www\.|\b10\.\d{4,9}(?:/|$)|doi\.org|urn:|doi:10\.$", re.I)
_ADDRESS_PART = re.compile(r"[\w~%#?&=/.+-][\w~%#?&=/.+:;,()@!*-]*", re.ASCII)
_ADDRESS_SIGN = re.compile(r"[/_=%#?&]\w|\w/|[a-z\d]\.[a-z\d]{2}|[a-z]\d|\d[a-z]|\w-\w+-\w")
_ADDRESS_END = re.compile(r"(?:html?|pdf|php|aspx?|org|com|net|edu|gov)\b")
_DATE = re.compile(r"\d\d?[./]\d\d?[./]\d{2,4}\W*$|\d{4}-\d\d-\d\d\W*$")
_UNFINISHED = re.compile(r"(?:[-_=?&%#~+]|//|:/?|www\.|\b10\.|doi\.(?:org/?)?|\b10\.\d{4,9}/?)$")

_ODD = re.compile(r"[^\x20-\x7e]")
_CID = re.compile(r"\(cid:\d+\)")
_LOOSE_ACCENT = re.compile(r"([^\W\d_]?)( ?)([´`ˆ˜¯˘˙¨˚˝ˇ¸˛])( ?)(?=([^\W\d_]?))")
_BROKEN = re.compile(r"\S[-–] |https?:|www\.|\b10\.", re.I)


def mend(text: str) -> str:
    """One pasted string as it was before it was typeset and copied."""
    text = _CID.sub("", re.sub(r"\xad\s*", "", text))
    text = _ODD.sub(lambda match: plain_char(match[0]), text)
    text = unicodedata.normalize("NFC", re.sub(r" (?=[\u0300-\u036f])", "", text))
    text = re.sub(r"ı([\u0300-\u030c])", lambda m: compose("ı", m[1]) or m[0], text)
    words = _attach_accents(text).split()
    text = " ".join(words)
    return join_lines(words, pasted=True) if _BROKEN.search(text) else text


@lru_cache(maxsize=4096)
def plain_char(char: str) -> str:
    """A character's plain spelling: letters for a ligature, nothing for a control code."""
    if "\ufb00" <= char <= "\ufb06" or char in "ĳĲ":
        return unicodedata.normalize("NFKC", char)
    if char in "\u2010\u2011":
        return "-"
    if "\x82" <= char <= "\x9f" and char != "\x85":  # Windows-1252 taken for Latin-1
        return char.encode("latin-1").decode("cp1252", "ignore")
    if char.isspace() and not "\x1c" <= char <= "\x1f":
        return " "
    if "\uf730" <= char <= "\uf739" or "\uf761" <= char <= "\uf77a" or "\uf7e0" <= char <= "\uf7fe":
        return chr(ord(char) - 0xF700)  # Adobe's old-style figures and small capitals
    if char == "\uf02a":  # the Symbol font's asterisk
        return "*"
    if char == "\ufffd" or unicodedata.category(char) in ("Cc", "Cf", "Co", "Cs", "Cn"):
        return ""
    return unicodedata.normalize("NFC", char)


def compose(letter: str, mark: str) -> str | None:
    """The one character for a letter with a combining mark, if there is one."""
    composed = unicodedata.normalize("NFC", letter.replace("ı", "i") + mark)
    return composed if len(composed) == 1 and letter.isalpha() else None


def _attach_accents(text: str) -> str:
    """ "M¨uller" and "Mu¨ller" alike. An accent used as an apostrophe stays."""
    while True:
        for match in _LOOSE_ACCENT.finditer(text):
            if mended := _attached(text, match):
                text = mended
                break
        else:
            return text


def _attached(text: str, match: re.Match[str]) -> str | None:
    before, space, accent, space_after, after = match.groups()
    head, tail, mark = text[: match.start()], text[match.end() :], ACCENTS[accent]
    bearers = {"´": "aeiıouy", "`": "aeiıou", "¨": "aouei\u0131", "˜": "nao", "¸": "cst"}.get(
        accent
    )

    def bears(letter: str) -> bool:
        return bool(letter and (not bearers or letter.lower() in bearers) and compose(letter, mark))

    if accent in "´`":
        elided = re.fullmatch(r"[dlnoDLNO]|(?:de|a|da|ne|su)ll|qu", _last_word(head + before))
        if elided or re.match(r"s\b", tail) or not before or space:
            return None
    umlaut_before = accent == "¨" and bears(before) and before in "aouAOU" and after in "ei"
    if bears(after) and not space_after and not umlaut_before:
        return f"{head}{before}{space}{compose(after, mark)}{tail[1:]}"
    if bears(before):
        return f"{head}{compose(before, mark)}{space_after}{tail}"
    return None


def _last_word(text: str) -> str:
    match = _LAST_WORD.search(text[-40:])
    return match[0] if match else ""


def join_lines(lines: Sequence[str], pasted: bool = False) -> str:
    text = ""
    for line in lines:
        cut, glue = joint(text, line, pasted=pasted) if text else (0, "")
        text = text[: len(text) - cut] + glue + line
    return text


def joint(
    left: str, right: str, vocabulary: Mapping[str, int] | None = None, pasted: bool = False
) -> tuple[int, str]:
    """How a line joins the next: the characters to cut from its end, and what to put between.

    `vocabulary` counts a document's words, in lower case. In `pasted` text any blank may have been
    a line break, but few were.
    """
    last, first = left[left.rfind(" ") + 1 :], right.partition(" ")[0]
    if not last or not first:
        return 0, ""
    if _ADDRESS.search(last) or (last == "10." and re.match(r"\d{4,9}/", first)):
        return 0, "" if _address_goes_on(last, first) else " "
    if len(last) < 2:
        return 0, " "
    if last[-1] == "-" or (last[-1] == "¬" and not pasted):
        return _at_hyphen(last[:-1], right, vocabulary or {})
    if last[-1] in "–—/" and last[-2].isalnum():
        closed = (last[-2].isdigit() and first[0].isdigit()) or not pasted
        return 0, "" if closed and first[0].isalnum() else " "
    return 0, " "


def _at_hyphen(stem: str, right: str, vocabulary: Mapping[str, int]) -> tuple[int, str]:
    head, match = _last_word(stem), _FIRST_WORD.match(right)
    if not head or not match:
        closed = right[0].isalnum() and stem[-1] not in "-,;:" and not _CONJUNCTION.match(right)
        return 0, "" if closed else " "
    tail = match[0]
    solid = vocabulary.get((head + tail).lower(), 0)
    hyphenated = vocabulary.get(f"{head}-{tail}".lower(), 0)
    if _CONJUNCTION.match(right) and not (solid and tail not in ("und", "oder", "and")):
        last_syllable = (
            right[len(tail) : len(tail) + 1] in tuple(".,;:")
            and len(tail) > 1
            and tail not in ("bzw", "vs")
        )
        return (1, "") if last_syllable else (0, "" if right.startswith("to-") else " ")
    if solid != hyphenated and (tail.islower() or head.isupper() or hyphenated):
        return int(solid > hyphenated), ""
    if tail[0].isupper():
        return int(head.isupper() and tail.isupper() and len(head) > 1 and len(head + tail) > 6), ""
    if (
        _SHORT_CONJUNCTION.match(right)
        and _PREFIX.fullmatch(head) is None
        and head.endswith(("s", "o"))
        and len(head) > 4
        and tail not in ("e", "en")
    ):
        return 0, " "
    is_prefix = _PREFIX.fullmatch(head) and len(head) > 2 and not _NOT_AFTER_PREFIX.match(tail)
    keeps = (
        is_prefix or len(head) == 1 or head.isupper() or (_SUFFIX.match(right) and len(head) > 3)
    )
    return int(not keeps), ""


def _address_goes_on(last: str, first: str) -> bool:
    """Whether `first` is the rest of the URL or DOI that `last` ends with."""
    part = _ADDRESS_PART.match(first)
    if (
        not part
        or last[-1] in ",;>]"
        or re.match(r"https?:|www\.|doi:|urn:|ISBN|ISSN", first, re.I)
    ):
        return bool(part and last.endswith("//"))
    if _UNFINISHED.search(last):
        return True
    if _DATE.match(first) or last.endswith((").", ">.", "].")):
        return False
    if re.search(r"\.(?:html?|pdf)\.?$", last) and first[0] not in "?#":
        return False
    word = part[0].rstrip(".,;:)")
    if last[-1] in "./":
        if _ADDRESS_SIGN.search(word) or _ADDRESS_END.match(word):
            return True
        is_year = re.fullmatch(r"(?:19|20)\d\d", word)
        return "10." in last and word[:1].isdigit() and len(word) > 2 and not is_year
    return (first[0] in "/.-_?#=&%" and len(word) > 1) or bool(
        re.search(r"\w[/_=%]\w.*[/_=%.]\w|\.(?:html?|pdf)$", word)
    )
