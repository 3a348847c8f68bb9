"""What happens where a line breaks: in a word, a page range, a URL or a DOI."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

# Before one of these, a hyphen stands for a word left out: "Sozial- und Rechtsgeschichte".
_CONJUNCTION = re.compile(
    r"(?:und|oder|sowie|bzw|vs|versus|and|or|och|eller|og|és|lub|nebo|bis|noch)(?: |/|$)"
    r"|(?:u|o|bzw|vs|resp)\.|& |(?:als|wie) auch\b"
)
# These are also common last syllables ("Studi- en"), so they count only after a clear first part.
_SHORT_CONJUNCTION = re.compile(r"(?:to|en|of|et|ou|y|e|o|i|ja|als|wie|zu[rm]?)(?: |$)")
_FIRST_PART = re.compile(
    r"pr[eé]|post|inter|intra|[mM][ai][ck]ro|socio|short|long|medium|low|mid|in|\w+(?:ungs|ings|eits|ids|ijs)"
)
# First and last parts that keep their hyphen when the document itself gives no evidence.
_PREFIX = re.compile(
    r"self|non|cross|well|half|quasi|socio|long|short|high|low|\w+teenth|twentieth|twenty|anglo",
    re.I,
)
_ENDING = re.compile(r"(?:ish|ness|er|est|ly|ing|ed|es|e|en|log\w+|itud\w+|ages?|lights?|\w?que)$")
_SUFFIX = re.compile(
    r"based|related|making|century|oriented|specific|term|scale|being|income|class"
)

_LAST_WORD = re.compile(r"[^\W\d_]+$")
_FIRST_WORD = re.compile(r"[^\W\d_]+")

_ADDRESS = re.compile(r"https?:|ftp:|www\.|\b10\.\d{4,9}(?:/|$)|doi\.org|urn:|doi:10\.$", re.I)
_NEW_ADDRESS = re.compile(r"https?:|www\.|doi:|urn:|ISBN|ISSN", re.I)
_UNFINISHED = re.compile(r"(?:[-_=?&%#~+]|//|:/?|www\.|\b10\.|doi\.(?:org/?)?|\b10\.\d{4,9}/?)$")
_FINISHED = re.compile(r"(?:[,;>\]]|[)>\]]\.|\.(?:html?|pdf)\.?)$")
_ADDRESS_PART = re.compile(r"[\w~%#?&=/.+-][\w~%#?&=/.+:;,()@!*-]*", re.ASCII)
_AFTER_SEPARATOR = re.compile(
    r"[/_=%#?&]\w|\w/|[a-z\d]\.[a-z\d]{2}|[a-z]\d|\d[a-z]|\w-\w+-\w"
    r"|^(?:html?|pdf|php|aspx?|org|com|net|edu|gov)$"
)
_MID_WORD = re.compile(r"^[/._?#=&%-]\w|\w[/_=%]\w.*[/_=%.]\w|\.(?:html?|pdf)$")
_DATE = re.compile(r"(?:\d\d?[./]\d\d?[./]\d{2,4}|\d{4}-\d\d-\d\d|(?:19|20)\d\d)\W*$")


def join_lines(lines: Sequence[str], pasted: bool = False) -> str:
    text = ""
    for line in lines:
        cut, glue = joint(text, line, {}, pasted)
        text = text[: len(text) - cut] + glue + line
    return text


def joint(
    left: str, right: str, vocabulary: Mapping[str, int], pasted: bool = False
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
        return _at_hyphen(last[:-1], right, vocabulary)
    if last[-1] in "–—/" and last[-2].isalnum() and first[0].isalnum():
        is_range = last[-2].isdigit() and first[0].isdigit()
        return 0, "" if is_range or not pasted else " "
    return 0, " "


def last_word(text: str) -> str:
    match = _LAST_WORD.search(text[-40:])
    return match[0] if match else ""


def _at_hyphen(stem: str, right: str, vocabulary: Mapping[str, int]) -> tuple[int, str]:
    head, match = last_word(stem), _FIRST_WORD.match(right)
    if not head or not match:
        closed = right[0].isalnum() and stem[-1] not in "-,;:" and not _CONJUNCTION.match(right)
        return 0, "" if closed else " "
    tail = match[0]
    solid = vocabulary.get((head + tail).lower(), 0)
    hyphenated = vocabulary.get(f"{head}-{tail}".lower(), 0)
    suspended = _CONJUNCTION.match(right) or (
        _SHORT_CONJUNCTION.match(right) and _FIRST_PART.fullmatch(head.lower())
    )
    if suspended and not solid:
        return 0, " "
    if solid != hyphenated and (tail.islower() or head.isupper() or hyphenated):
        return int(solid > hyphenated), ""
    return int(not _is_compound(head, tail, stem, right)), ""


def _is_compound(head: str, tail: str, stem: str, right: str) -> bool:
    """Whether a hyphen belongs to the word, judging by its two parts alone."""
    if head.isupper() and tail.isupper():
        return len(head) < 2 or len(head + tail) <= 6
    if tail[0].isupper() or head.isupper() or len(head) == 1:
        return True
    in_chain = right[len(tail) :].startswith("-") or stem[: -len(head)].endswith("-")
    return bool(
        (_PREFIX.fullmatch(head) and not _ENDING.match(tail))
        or (_SUFFIX.fullmatch(tail) and len(head) > 2)
        or (in_chain and {head, tail} & {"of", "the", "to", "and", "by", "sur", "à"})
    )


def _address_goes_on(last: str, first: str) -> bool:
    """Whether `first` is the rest of the URL or DOI that `last` ends with."""
    part = _ADDRESS_PART.match(first)
    if not part or _NEW_ADDRESS.match(first):
        return bool(part) and last.endswith("//")
    if _UNFINISHED.search(last):
        return True
    if _DATE.match(first) or (_FINISHED.search(last) and first[0] not in "?#"):
        return False
    word = part[0].rstrip(".,;:)")
    if last[-1] not in "./":
        return _MID_WORD.search(word) is not None
    return bool(_AFTER_SEPARATOR.search(word)) or (
        "10." in last and word.isdigit() and len(word) > 2
    )
