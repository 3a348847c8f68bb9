"""The page's corrected words, as references and as training data."""

from __future__ import annotations

import itertools
from typing import Annotated, Self

from pydantic import BaseModel, Field, NonNegativeInt, model_validator

from refnet.labels import FIELDS, OUTSIDE, Citation, Segment
from refnet.record import Box, Location, Reference, Result
from refnet.resolve import resolve, resolve_list
from refnet.serve.words import BROKEN
from refnet.train.example import Example, Span
from refnet.train.tune.annotation import write_annotation


class Note(BaseModel):
    words: list[str]
    location: Location
    marker: str | None = None
    chapter: int = 0


class Corrected(BaseModel):
    """A reference. One in a note begins at word `offset` of `Corrections.notes[note]`."""

    words: list[str] = Field(min_length=1)
    labels: list[str]
    short: bool
    confidence: Annotated[float, Field(ge=0, le=1)]
    note: NonNegativeInt | None = None
    offset: NonNegativeInt = 0
    page_label: str | None = None
    doi: str | None = None  # of a link
    boxes: list[Box] = []

    @model_validator(mode="after")
    def _check_labels(self) -> Self:
        if len(self.labels) != len(self.words) or not set(self.labels) <= set(FIELDS):
            raise ValueError("each word needs one known label")
        return self

    def segments(self, origin: int = 0) -> list[Segment]:
        found, start = [], origin
        pairs = zip(self.labels, self.words, strict=True)
        for label, run in itertools.groupby(pairs, key=lambda pair: pair[0]):
            text = spell([word for _, word in run])
            if label != OUTSIDE and text.strip():
                found.append(Segment(label, start, start + len(text.rstrip())))
            start += len(text)
        return found


class Corrections(BaseModel):
    source: str
    sha256: str | None = None
    model: str | None = None
    pages: int = 0
    doi: str | None = None
    warnings: list[str] = []
    pasted: bool = False
    notes: list[Note] = []
    references: list[Corrected]

    @model_validator(mode="after")
    def _check_notes(self) -> Self:
        if any(r.note is not None and r.note >= len(self.notes) for r in self.references):
            raise ValueError("a reference stands in a note that is missing")
        return self

    def resolved(self) -> Result | list[Reference]:
        citations = [self._citation(reference) for reference in self.references]
        if self.pasted:
            return resolve_list(citations)
        references = resolve(citations)
        for reference, corrected in zip(references, self.references, strict=True):
            reference.fields.doi = reference.fields.doi or corrected.doi
        return Result(
            source=self.source,
            sha256=self.sha256,
            model=self.model,
            pages=self.pages,
            doi=self.doi,
            warnings=self.warnings,
            references=references,
        )

    def annotation(self) -> str:
        """The labels file that `refnet finetune` reads. Notes without references are prose."""
        entries, notes = [], [Example(spell(note.words).rstrip()) for note in self.notes]
        for reference in self.references:
            text = spell(reference.words).rstrip()
            if reference.note is None:
                example, origin = Example(text), 0
            else:
                example = notes[reference.note]
                origin = len(spell(self.notes[reference.note].words[: reference.offset]))
            kind = "short" if reference.short else "full"
            example.references.append(Span(origin, origin + len(text), (kind,)))
            example.fields += [Span(a, b, (label,)) for label, a, b in reference.segments(origin)]
            if reference.note is None and example.fields:  # the format has no untagged entry
                entries.append(example)
        return write_annotation(entries, notes)

    def _citation(self, reference: Corrected) -> Citation:
        citation = Citation(
            text=spell(reference.words).rstrip(),
            segments=reference.segments(),
            short=reference.short,
            confidence=reference.confidence,
            note=reference.note,
            page_label=reference.page_label,
            boxes=reference.boxes,
        )
        if reference.note is not None:
            note = self.notes[reference.note]
            citation.location, citation.marker = note.location, note.marker
            citation.chapter, citation.context = note.chapter, spell(note.words).rstrip()
        return citation


def spell(words: list[str]) -> str:
    return "".join(words).replace(BROKEN, "")
