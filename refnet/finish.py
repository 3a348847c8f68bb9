"""The second half of the way, which owns the tagger: assemble, tag and resolve."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence

import numpy as np

from refnet.assemble.citations import Citations
from refnet.assemble.entries import Entries
from refnet.assemble.sampler import Span, assemble
from refnet.assemble.scoring import Scoring
from refnet.checkpoint import Checkpoint, Folder
from refnet.labels import Citation
from refnet.prepare import Prepared
from refnet.read.mend import mend
from refnet.read.passage import Passage
from refnet.record import Reference, Result
from refnet.resolve import resolve, resolve_list
from refnet.tag.tagger import choose_device
from refnet.tag.tagging import Tag, Tagging

_STRINGS = 2_000  # tagged at once; their marginals would fill the memory otherwise


class Finisher:
    def __init__(self, model: Folder | None = None, device: str = "auto") -> None:
        checkpoint = Checkpoint(model)
        self.name, self.scoring = checkpoint.name, checkpoint.scoring()
        self.tagger = checkpoint.tagger(choose_device(device))

    def finish(self, documents: Sequence[Prepared]) -> list[Result]:
        return [
            Result(
                source=prepared.source,
                sha256=prepared.sha256,
                model=self.name,
                pages=len(prepared.document.pages),
                doi=prepared.document.doi,
                warnings=prepared.document.warnings,
                references=resolve(citations),
            )
            for prepared, citations in zip(
                documents, find_citations(documents, self.tagger, self.scoring), strict=True
            )
        ]

    def parse(self, strings: Iterable[str]) -> list[Reference]:
        printed = [string.strip() for string in strings]
        citations = [
            _whole(tagging)
            for start in range(0, len(printed), _STRINGS)
            for tagging in self.tagger([mend(text) for text in printed[start : start + _STRINGS]])
        ]
        references = zip(resolve_list(citations), printed, strict=True)
        return [dataclasses.replace(reference, raw=text) for reference, text in references]


def find_citations(
    documents: Sequence[Prepared], tag: Tag, scoring: Scoring
) -> list[list[Citation]]:
    """Each document's citations in reading order. The documents share the tagger's batches."""
    passages = [[Passage(p.document, n.lines, n.skip) for n in p.notes] for p in documents]
    taggings = iter(tag([passage.text for notes in passages for passage in notes]))
    lists = [Entries(p.document, p.lines, p.probabilities, scoring) for p in documents]
    found = []
    for prepared, notes, entries, spans in zip(
        documents, passages, lists, assemble(lists, tag), strict=True
    ):
        placed = [(prepared.lines[span[0]], entries.citation(span)) for span in spans]
        for number, passage in enumerate(notes):
            candidates = Citations(next(taggings), scoring)
            placed += [
                (
                    prepared.notes[number].lines[0],
                    _noted(prepared, number, passage, candidates, span),
                )
                for span in assemble([candidates], tag)[0]
            ]
        found.append([citation for _, citation in sorted(placed, key=lambda pair: pair[0])])
    return found


def _noted(
    prepared: Prepared, number: int, passage: Passage, candidates: Citations, span: Span
) -> Citation:
    note, boxes = prepared.notes[number], passage.boxes(*candidates.characters(span))
    return dataclasses.replace(
        candidates.citation(span),
        location=note.location,
        marker=note.marker,
        chapter=note.chapter,
        note=number,
        page_label=prepared.document.pages[boxes[0].page - 1].label if boxes else None,
        boxes=boxes,
    )


def _whole(tagging: Tagging) -> Citation:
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
