"""Candidates in a note: runs of words, bounded by the tagger's marginals."""

from __future__ import annotations

import bisect
import re
import zlib
from collections.abc import Sequence

import numpy as np

from refnet.assemble.sampler import Span
from refnet.assemble.scoring import Scoring, Terms, confidence, log, logged
from refnet.labels import Citation
from refnet.tag.tagging import BEGINS, INSIDES, Tagging

_SEED = 0.3  # a word this likely to be in a reference starts a chain
_OPENING = re.compile(r"(?:[\"“„‘'«»‚]\s?|§+\s?)+$")
_CLOSING = re.compile(r"\s?[\"”“’'»«)\]>]|\s?[?!…]|[./]")
_PAIRS = {")": "(", "]": "[", ">": "<"}


class Citations:
    """The tagger has read the whole note, so no candidate needs tagging again."""

    def __init__(self, tagging: Tagging, scoring: Scoring) -> None:
        self.tagging, self.scoring = tagging, scoring
        text, extents = tagging.text, tagging.extent_marginals
        begins, insides = extents[:, BEGINS].sum(1), extents[:, INSIDES].sum(1)
        self._words = [
            i for i, (a, _) in enumerate(tagging.offsets) if text[a].isalnum() or begins[i] > 0.5
        ]
        self.size, self.key = len(self._words), zlib.crc32(text.encode())
        words = np.array(self._words, int)
        self._within = (begins + insides)[words]
        self._begins, self._goes_on = begins[words].tolist(), [*insides[words].tolist(), 0.0]
        self._held = np.r_[0, logged(self._within).cumsum()].tolist()
        self.terms: dict[Span, Terms] = {}

    def seeds(self, free: Sequence[bool]) -> list[Span]:
        """The best path's references, and then whatever else the marginals hint at."""
        found = [
            (bisect.bisect_left(self._words, start), bisect.bisect_left(self._words, end))
            for start, end in self.tagging.references()
        ]
        hinted: list[Span] = []
        for i in np.flatnonzero((self._within > _SEED) & np.array(free, bool)).tolist():
            if hinted and hinted[-1][1] == i and self._begins[i] < self._goes_on[i]:
                hinted[-1] = hinted[-1][0], i + 1
            else:
                hinted.append((i, i + 1))
        return sorted({(a, b) for a, b in found + hinted if a < b and all(free[a:b])})

    def ceiling(self, span: Span) -> float:
        return self.scoring.notes.score(self._boundaries(span))

    def untagged(self, span: Span) -> None:
        return None

    def record(self, span: Span, tagging: Tagging) -> None:
        """Never called, as nothing is untagged."""

    def score(self, span: Span) -> float:
        if span not in self.terms:
            start, end = self.tokens(span)
            path = self.tagging.path(start, end)
            short = self.tagging.shortness(start, end) > 0.5
            self.terms[span] = self._boundaries(span) | {
                "fields": float(logged(self.tagging.certainty(start, path)).mean()),
                "completeness": (self.scoring.short if short else self.scoring.full)(path),
            }
        return self.scoring.notes.score(self.terms[span])

    def characters(self, span: Span) -> Span:
        """Where the span stands in the note, with the quotes, brackets and stop that it owns."""
        text, (first, last) = self.tagging.text, self.tokens(span)
        start, end = self.tagging.offsets[first][0], self.tagging.offsets[last - 1][1]
        opening = _OPENING.search(text, max(start - 4, 0), start)
        if opening and not text[: opening.start()][-1:].strip(" (["):
            start = opening.start()
        if text[start - 1 : start] in ("(", "[") and re.match(r"[^(\[]*[)\]]", text[start:end]):
            start -= 1
        while closing := _CLOSING.match(text, end):
            mark, inside = closing[0][-1], text[start:end]
            unopened = mark in _PAIRS and inside.count(_PAIRS[mark]) <= inside.count(mark)
            if unopened or (closing[0][0] == " " and mark not in ")]»?!…"):
                break
            end = closing.end()
        return start, end

    def citation(self, span: Span) -> Citation:
        (start, end), (first, last) = self.characters(span), self.tokens(span)
        return Citation(
            text=self.tagging.text[start:end],
            segments=self.tagging.segments(first, self.tagging.path(first, last), start),
            short=self.tagging.shortness(first, last) > 0.5,
            confidence=confidence(self.score(span)),
            context=self.tagging.text,
        )

    def tokens(self, span: Span) -> Span:
        return self._words[span[0]], self._words[span[1] - 1] + 1

    def _boundaries(self, span: Span) -> dict[str, float]:
        start, end = span
        return {
            "edges": log(self._begins[start]) + log(1 - self._goes_on[end]),
            "unbroken": log(min(self._goes_on[start + 1 : end], default=1)),
            "held": (self._held[end] - self._held[start]) / (end - start),
        }
