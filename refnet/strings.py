"""Strings that are given as one reference each."""

from __future__ import annotations

import dataclasses
import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from refnet.document import Note
from refnet.labels import Citation
from refnet.read.flow.sections import is_heading
from refnet.read.list_marks import without_list_marks
from refnet.read.mend import mend
from refnet.read.options import Limits
from refnet.read.passage import Passage
from refnet.record import Fields, Reference
from refnet.resolve import resolve_list
from refnet.tag.tagging import Tag, Tagging

NO_REFERENCE = 0.1  # the most confidence that a line has if it cites nothing
_SUFFICIENT = ("ibid", "backref", "case", "statute")
_AT_ONCE = 2_000  # strings; their marginals would fill the memory otherwise
_FIXED_SPACE = re.compile("[\xa0\u2007\u202f]")


def parse_strings(strings: Iterable[str], tag: Tag, limits: Limits) -> list[Reference]:
    """The same fields come of a list however its entries are spelt, bulleted or numbered."""
    printed = []
    for number, string in enumerate(strings, 1):
        limits.check("string_characters", len(string), f"string {number}")
        printed.append(unicodedata.normalize("NFC", _FIXED_SPACE.sub(" ", string)).strip())
    texts = [mend(text) for text in without_list_marks(printed)]
    citations = [
        whole(tagging)
        for start in range(0, len(printed), _AT_ONCE)
        for tagging in tag(texts[start : start + _AT_ONCE])
    ]
    references = resolve_list(citations)
    for reference, citation, text in zip(references, citations, printed, strict=True):
        reference.raw = text
        if not _cites(citation, reference.fields):
            reference.kind, reference.fields = "full", Fields()
            reference.confidence = min(reference.confidence, NO_REFERENCE)
    return references


def _cites(citation: Citation, fields: Fields) -> bool:
    """The tagger finds a field in almost any line, but most references have two or more."""
    if fields.url or fields.doi or fields.isbn:
        return True
    labels = {segment.label for segment in citation.segments} - {"number", "note"}
    if is_heading(citation.text) or citation.confidence < NO_REFERENCE:
        return False
    return len(labels) > 1 or not labels.isdisjoint(_SUFFICIENT)


def whole(tagging: Tagging) -> Citation:
    """A string that is given as one reference. Its confidence is that of its fields."""
    if not len(tagging):
        return Citation(text=tagging.text, segments=[], confidence=0.0)
    path = tagging.path(0, len(tagging))
    segments = tagging.segments(0, path)
    labels = {segment.label for segment in segments}
    points_back = bool(labels & {"ibid", "backref"}) or "title" not in labels
    cited = 1 - tagging.extent_marginals[:, 0].min()
    return Citation(
        text=tagging.text,
        segments=segments,
        short=points_back and tagging.shortness(0, len(tagging)) > 0.5,
        confidence=round(float(cited * np.mean(tagging.certainty(0, path))), 3),
    )


def with_stated(
    note: Note, number: int, passage: Passage, found: list[Citation], taggings: list[Tagging]
) -> list[Citation]:
    """A note's citations: those that its markup states, then those `found` in the rest of it."""
    starts = [passage.text.find(text) for text in note.stated]
    if not starts or min(starts) < 0:
        return found
    stated = [
        dataclasses.replace(
            whole(tagging),
            short=False,
            location=note.location,
            marker=note.marker,
            note=number,
            context=passage.text,
            boxes=passage.boxes(start, start + len(tagging.text)),
        )
        for start, tagging in zip(starts, taggings, strict=True)
    ]
    rest = passage.text[starts[-1] + len(note.stated[-1]) :]
    return stated + [citation for citation in found if citation.text in rest]
