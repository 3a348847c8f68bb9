"""The page's corrected words, as references and as training data."""

from __future__ import annotations

import itertools
from typing import Annotated, Self

from pydantic import BaseModel, Field, NonNegativeInt, model_validator

from refnet.labels import FIELDS, OUTSIDE, Citation, Segment
from refnet.record import Box, Location, Reference, Result
from refnet.resolve import resolve, resolve_list
from refnet.resolve.csl_type import infer_type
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
    settled: bool = False  # the user has said whether it is short
    checked: bool = False  # the user stands for its labels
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

    def insist(self, reference: Reference) -> Reference:
        """Resolving may overrule the tagger on a name's role and on the kind, but not the user."""
        fields, labels = reference.fields, set(self.labels)
        fields.doi = fields.doi or self.doi
        if self.checked and labels.isdisjoint(("organisation", "idem")):
            if "author" not in labels and "editor" in labels:
                fields.author, fields.editor = [], fields.author + fields.editor
            if "author" in labels and "editor" not in labels:
                fields.author, fields.editor = fields.author + fields.editor, []
        if self.settled and self.short:
            reference.kind, fields.type = "short", None
        elif self.settled:
            reference.kind, reference.refers_to = "full", None
            fields.type = infer_type(fields, reference.raw, labels)
        return reference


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
        if self.pasted:
            return self._references()
        return Result(
            source=self.source,
            sha256=self.sha256,
            model=self.model,
            pages=self.pages,
            doi=self.doi,
            warnings=self.warnings,
            references=self._references(),
        )

    def annotation(self) -> str:
        """The labels file that `refnet finetune` reads. Notes without references are prose."""
        entries, notes = [], [Example(spell(note.words).rstrip()) for note in self.notes]
        for reference, resolved in zip(self.references, self._references(), strict=True):
            text = spell(reference.words).rstrip()
            if reference.note is None:
                example, origin = Example(text), 0
            else:
                example = notes[reference.note]
                origin = len(spell(self.notes[reference.note].words[: reference.offset]))
            example.references.append(Span(origin, origin + len(text), (resolved.kind,)))
            example.fields += [Span(a, b, (label,)) for label, a, b in reference.segments(origin)]
            if reference.note is None and example.fields:  # the format has no untagged entry
                entries.append(example)
        return write_annotation(entries, notes)

    def _references(self) -> list[Reference]:
        citations = [self._citation(reference) for reference in self.references]
        found = resolve_list(citations) if self.pasted else resolve(citations)
        return list(map(Corrected.insist, self.references, found))

    def _citation(self, reference: Corrected) -> Citation:
        citation = Citation(
            text=spell(reference.words).rstrip(),
            segments=reference.segments(),
            short=reference.short,
            confidence=1.0 if reference.checked else reference.confidence,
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
