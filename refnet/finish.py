"""The second half of the way, which owns the tagger: assemble, tag and resolve."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence

from refnet.assemble.citations import Citations
from refnet.assemble.cuts import Listing, reconsider
from refnet.assemble.entries import Entries
from refnet.assemble.sampler import Span, assemble
from refnet.assemble.scoring import Scoring
from refnet.checkpoint import Checkpoint, Folder
from refnet.labels import Citation
from refnet.prepare import Prepared
from refnet.read.flow.linked import without_pages
from refnet.read.options import DEFAULTS, Limits
from refnet.read.passage import Passage
from refnet.record import Reference, Result
from refnet.resolve import resolve
from refnet.strings import parse_strings, with_stated
from refnet.tag.tagger import choose_device
from refnet.tag.tagging import Tag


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
                pages=len(prepared.document.pages) if prepared.document.paged else 0,
                doi=prepared.document.doi,
                warnings=prepared.document.warnings,
                references=without_pages(prepared.document, resolve(citations)),
            )
            for prepared, citations in zip(
                documents, find_citations(documents, self.tagger, self.scoring), strict=True
            )
        ]

    def parse(self, strings: Iterable[str], limits: Limits = DEFAULTS.limits) -> list[Reference]:
        return parse_strings(strings, self.tagger, limits)


def find_citations(
    documents: Sequence[Prepared], tag: Tag, scoring: Scoring
) -> list[list[Citation]]:
    """Each document's citations in reading order. The documents share the tagger's batches."""
    passages = [[Passage(p.document, n.lines, n.skip) for n in p.notes] for p in documents]
    taggings = iter(tag([passage.text for notes in passages for passage in notes]))
    stated = iter(tag([text for p in documents for note in p.notes for text in note.stated]))
    listings = [Listing(p.document, p.lines, p.probabilities) for p in documents]
    lists = [Entries(listing, scoring) for listing in reconsider(listings, tag)]
    found = []
    for prepared, notes, entries, spans in zip(
        documents, passages, lists, assemble(lists, tag), strict=True
    ):
        placed = [(prepared.lines[span[0]], entries.citation(span)) for span in spans]
        for number, passage in enumerate(notes):
            note, candidates = prepared.notes[number], Citations(next(taggings), scoring)
            (chosen,) = assemble([candidates], tag)
            cited = [_noted(prepared, number, passage, candidates, span) for span in chosen]
            cited = with_stated(note, number, passage, cited, [next(stated) for _ in note.stated])
            placed += [(note.lines[0], citation) for citation in cited]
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
