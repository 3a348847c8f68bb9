"""Bring each corpus's way of marking a field to ours: the value alone, without its cue words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from refnet.labels import FIELDS, OUTSIDE
from refnet.train.example import Example, Span

Labels = tuple[str, ...]
Piece = tuple[str, Labels]  # text with no labels is outside every field

UNKNOWN: Labels = FIELDS
EITHER_KIND: Labels = ("full", "short")
YEAR = re.compile(r"(?<!\d)(1[4-9]|20)\d\d(?!\d)")
EDITOR_MARK = (
    r"(?:hrsgg?|hgg?|hsg|hrg|herausgeber|eds?|éds?|editors?|edited|dirs?|coords?|red|org)\b"
    r"|a c(?:ura|\.) d\w+|sous la dir\w*"
)
_ROLE = rf"{EDITOR_MARK}|(?:trans|transl|translated|translators?|trad|übers)\b"
_ROLE_BEFORE = rf"(?:(?:in|dans)\b\W*)?(?:(?:{_ROLE})\W*(?:(?:by|von|par|de|di)\b)?)?"
_PAGE_WORD = r"(?:pp?|ss?|pagg?|pages?|págs?|seiten?|coll?|at|str)(?![^\W\d])"
_BEFORE = {
    "author": _ROLE_BEFORE,
    "editor": _ROLE_BEFORE,
    "translator": _ROLE_BEFORE,
    "container": r"(?:in|dans)\b",
    "pages": _PAGE_WORD,
    "locator": _PAGE_WORD,
    "doi": r"[^\d]*",
    "isbn": r"isbn(?:-1[03])?",
    "url": r".*?(?=https?:|www\.)",
}
_ROLE_AFTER = re.compile(rf"\W+(?:{_ROLE})\W*$", re.I)
_NUMBER = re.compile(r"[A-Z]?\d+[A-Z]?(?:\s?[-–/]\s?\d+)?|\b[IVXLC]+\b|\b[ivxlc]{2,}\b")
_ISSUE_CUE = re.compile(r"\b(?:nos?|nr|n|núm|num|heft|h|issue|number|fasc)[\W°º]*$", re.I)
_VOLUME_CUE = re.compile(r"\b(?:vol|voi|volume|bd|band|jg|t|tome|tomo)\W*$", re.I)
_IDEM = re.compile(r"(?:ders|dies|idem|eadem|id|ead)\b\W*$|[-–—_]+\W*$", re.I)
_IBID = re.compile(r"\W*(?:in )?(?:ibid\w*|ib|ivi|ebd|ebenda|id)\b", re.I)
_FOLLOWING = re.compile(r"\W?(?:ff?|sgg?|ss|segg?|sq)\b")


def from_pieces(pieces: Iterable[Piece], document: str, kind: Labels = ("full",)) -> Example:
    """One reference from its marked pieces, with runs of white space made single."""
    example = Example("", document=document)
    marked = []
    for text, labels in pieces:
        text = re.sub(r"\s+", " ", unicodedata.normalize("NFC", text))
        start = len(example.text)
        example.text += text if example.text[-1:].strip() else text.lstrip()
        if labels:
            marked.append(Span(start, len(example.text), labels))
    example.text = example.text.rstrip()
    example.fields = [value for span in marked for value in values(example.text, span)]
    if example.fields:
        example.references = [Span(example.fields[0].start, example.fields[-1].end, kind)]
    return example


def values(text: str, span: Span) -> Iterator[Span]:
    """The values within a marked stretch of `text`."""
    start, end, labels = span.start, min(span.end, len(text)), span.labels
    label, marked = labels[0], text[start:end]
    if label in ("author", "editor") and _IDEM.match(marked.strip()):
        labels = ("idem",)
    elif label == "backref" and _IBID.match(marked):
        labels = ("ibid", "idem") if re.match(r"\W*id\b", marked, re.I) else ("ibid",)
    elif label == "year":
        if year := YEAR.search(text, max(start - 3, 0), end + 3):
            yield Span(year.start(), year.end(), labels)
        return
    elif label in ("volume", "issue"):
        yield from _numbers(text, span)
        return
    elif label in _BEFORE:
        if cue := re.match(rf"\W*{_BEFORE[label]}", marked, re.I):
            start += cue.end()
        if label in ("author", "editor", "translator") and (cue := _ROLE_AFTER.search(marked)):
            end = span.start + cue.start()
        if "locator" in labels and (following := _FOLLOWING.match(text, end)):
            end = following.end()
    if labels == ("idem",) or any(c.isalnum() for c in text[start:end]):
        yield Span(start, end, labels)


def _numbers(text: str, span: Span) -> Iterator[Span]:
    """Corpora often mark "vol. 12 (1979), no. 3" as one field."""
    numbers = list(_NUMBER.finditer(text, span.start, span.end))
    expected = span.labels
    for number in numbers:
        before = text[max(number.start() - 12, 0) : number.start()]
        labels = expected
        if len(numbers) > 1 and YEAR.match(number[0]):
            yield Span(number.start(), number.start() + 4, ("year", "volume", OUTSIDE))
            continue
        if len(numbers) > 1 or len(span.labels) > 1:
            if _ISSUE_CUE.search(before):
                labels = ("issue",)
            elif _VOLUME_CUE.search(before):
                labels = ("volume",)
            elif number is not numbers[0] and before.rstrip().endswith(":"):
                labels = ("pages", "issue")
        yield Span(number.start(), number.end(), labels)
        expected = ("issue",) if labels == ("volume",) else ("issue", "volume", OUTSIDE)


def name_labels(text: str) -> Labels:
    """For corpora that mark persons and corporate authors alike."""
    if re.search(EDITOR_MARK, text, re.I):
        return ("editor",)
    has_initial = re.search(r"\b[A-Z]{1,2}\b", text)
    return ("author",) if has_initial else ("author", "organisation")


def page_labels(text: str, contained: bool) -> Labels:
    """For corpora that mark a work's own pages and the page cited alike."""
    if not contained:
        return ("locator", "pages")
    return ("pages",) if re.search(r"\d\s*[-–—‒]+\s*\d", text) else ("pages", "locator")
