"""Candidates in a bibliography: runs of whole lines, bounded by the forest's probabilities."""

from __future__ import annotations

import zlib
from collections.abc import Sequence

import numpy as np

from refnet.assemble.cuts import Listing
from refnet.assemble.sampler import Span
from refnet.assemble.scoring import Scoring, Terms, confidence, log, logged
from refnet.labels import Citation
from refnet.read.passage import Passage
from refnet.tag.tagging import BEGINS, Tagging


class Entries:
    def __init__(self, listing: Listing, scoring: Scoring) -> None:
        self.listing, self.scoring = listing, scoring
        document, lines, probabilities = listing
        self.size = len(lines)
        self.key = zlib.crc32("".join(document.lines[i].text for i in lines[-20:]).encode())
        starts, ends = listing.edges()
        self._starts, self._ends = logged(starts).tolist(), logged(ends).tolist()
        joined = logged(1 - starts[1:]) + logged(1 - ends[:-1])
        self._joined = np.r_[0, joined.cumsum()].tolist()
        self._held = np.r_[0, logged(probabilities[:, 0]).cumsum()].tolist()
        self._passages: dict[Span, Passage] = {}
        self._taggings: dict[Span, Tagging] = {}
        self.terms: dict[Span, Terms] = {}

    def seeds(self, free: Sequence[bool]) -> list[Span]:
        return self.listing.runs(free)

    def ceiling(self, span: Span) -> float:
        return self.scoring.entries.score(self._boundaries(span))

    def untagged(self, span: Span) -> str | None:
        return None if span in self.terms else self._passage(span).text

    def record(self, span: Span, tagging: Tagging) -> None:
        self._taggings[span] = tagging
        self.terms[span] = self._boundaries(span) | self._reading(tagging)

    def score(self, span: Span) -> float:
        return self.scoring.entries.score(self.terms[span])

    def citation(self, span: Span) -> Citation:
        tagging, passage = self._taggings[span], self._passage(span)
        boxes = passage.boxes(0, len(passage.text))
        return Citation(
            text=passage.text,
            segments=tagging.segments(0, tagging.path(0, len(tagging))),
            confidence=confidence(self.score(span)),
            page_label=self.listing.document.pages[boxes[0].page - 1].label if boxes else None,
            boxes=boxes,
        )

    def _passage(self, span: Span) -> Passage:
        if span not in self._passages:
            self._passages[span] = self.listing.passage(*span)
        return self._passages[span]

    def _boundaries(self, span: Span) -> dict[str, float]:
        start, end = span
        return {
            "edges": self._starts[start] + self._ends[end - 1],
            "unbroken": self._joined[end - 1] - self._joined[start],
            "held": (self._held[end] - self._held[start]) / (end - start),
        }

    def _reading(self, tagging: Tagging) -> dict[str, float]:
        if not len(tagging):
            return dict.fromkeys(("fields", "inside", "single", "completeness"), -100.0)
        path, extents = tagging.path(0, len(tagging)), tagging.extent_marginals
        return {
            "fields": float(logged(tagging.certainty(0, path)).mean()),
            "inside": log(1 - float(extents[:, 0].mean())),
            "single": log(2 - float(extents[:, BEGINS].sum())),
            "completeness": self.scoring.full(path),
        }
