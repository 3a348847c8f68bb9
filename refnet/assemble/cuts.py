"""Where one entry of a list ends and the next begins, as the forest and the tagger see it."""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from refnet.assemble.sampler import Span
from refnet.classify.forest import Floats
from refnet.document import Document
from refnet.read.passage import Passage
from refnet.tag.tagging import BEGINS, Tag, Tagging

SEED = 0.3  # a line this likely to hold part of an entry starts a chain
_LONGEST = 15  # lines
_SURE = 0.92  # of a cut, or of none, so that the tagger is not asked
_TAGGER_WEIGHT = 0.5  # beside the forest's 1, which sees the layout too
_OPENING = re.compile(r"\s*(?:\[[^\]]{1,30}\]|\(?\d{1,3}[.)]? )?\W*\w")


class Listing(NamedTuple):
    """A document's lines outside notes, and for each the forest's three probabilities."""

    document: Document
    lines: Sequence[int]
    probabilities: Floats

    def edges(self) -> tuple[Floats, Floats]:
        """Given that a line is in an entry: does the entry start there, and does it end there?"""
        holds, starts, ends = self.probabilities.T
        return starts / np.maximum(holds, 0.05), ends / np.maximum(holds, 0.05)

    def cuts(self) -> Floats:
        """For each line, the probability that no entry runs into it from the line before."""
        starts, ends = self.edges()
        return np.r_[np.float32(1), (starts[1:] + ends[:-1]) / 2]

    def runs(self, free: Sequence[bool] | bool = True, least: float = SEED) -> list[Span]:
        """The likeliest entries among the free lines."""
        runs: list[Span] = []
        cuts = self.cuts()
        for i in np.flatnonzero(np.logical_and(self.probabilities[:, 0] > least, free)).tolist():
            start, end = runs[-1] if runs else (0, -1)
            if end == i and cuts[i] <= 0.5 and end - start < _LONGEST:
                runs[-1] = start, i + 1
            else:
                runs.append((i, i + 1))
        return runs

    def passage(self, start: int, end: int) -> Passage:
        return Passage(self.document, self.lines[start:end])


def reconsider(listings: Sequence[Listing], tag: Tag) -> list[Listing]:
    """Where the forest is unsure of a cut, the tagger reads across it, and their odds join."""
    doubts = [(i, *doubt) for i, listing in enumerate(listings) for doubt in _doubts(listing)]
    taggings = tag([listings[i].passage(start, end).text for i, _, start, _, end in doubts])
    revised = [one._replace(probabilities=one.probabilities.copy()) for one in listings]
    for (i, cut, start, line, _), tagging in zip(doubts, taggings, strict=True):
        begins = _begins_at(tagging, len(listings[i].passage(start, line).text))
        cut = expit(logit(cut) + _TAGGER_WEIGHT * logit(np.clip(begins, 0.01, 0.99)))
        rows = revised[i].probabilities
        rows[line, 1], rows[line - 1, 2] = cut * rows[line, 0], cut * rows[line - 1, 0]
    return revised


def _doubts(listing: Listing) -> Iterator[tuple[float, int, int, int]]:
    """Each doubtful cut's probability, and its line between the start and end of its context."""
    cuts, before = listing.cuts(), (0, -1)
    for start, end in listing.runs():
        for line in range(start if before[1] == start else start + 1, end):
            if 1 - _SURE < cuts[line] < _SURE:
                yield cuts[line], before[0] if line == start else start, line, end
        before = start, end


def _begins_at(tagging: Tagging, offset: int) -> float:
    """That a reference begins after `offset`: with a list label, a mark or the first word."""
    opening = _OPENING.match(tagging.text, offset)
    first, last = (
        bisect.bisect_left(tagging.offsets, (place, 0))
        for place in (offset, opening.end() if opening else offset)
    )
    return float(tagging.extent_marginals[first:last, BEGINS].sum())
