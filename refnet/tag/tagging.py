"""What the tagger found in one text."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refnet.labels import EXTENTS, FIELDS, OUTSIDE, Segment
from refnet.tag import rules

BEGINS = [i for i, label in enumerate(EXTENTS) if label.startswith("begin")]
INSIDES = [i for i, label in enumerate(EXTENTS) if label.startswith("inside")]
SHORTS = [i for i, label in enumerate(EXTENTS) if label.endswith("short")]


@dataclass(slots=True)
class Tagging:
    """Arrays have one row for each token. Methods take a range of tokens."""

    text: str
    offsets: list[tuple[int, int]]
    fields: NDArray[np.int64]  # the best path
    extents: NDArray[np.int64]
    field_marginals: NDArray[np.float32]
    extent_marginals: NDArray[np.float32]
    emissions: NDArray[np.float32]  # of the fields, for decoding again under the rules
    transitions: NDArray[np.float32]

    def __len__(self) -> int:
        return len(self.offsets)

    def references(self) -> list[tuple[int, int]]:
        """The token ranges that the best path calls references."""
        breaks = [*np.flatnonzero(~np.isin(self.extents, INSIDES)).tolist(), len(self)]
        return [(a, b) for a, b in itertools.pairwise(breaks) if self.extents[a] in BEGINS]

    def path(self, start: int, end: int) -> NDArray[np.int64]:
        """The best fields for these tokens as one reference."""
        path = self.fields[start:end]
        if rules.obeys(path):
            return path
        return rules.best_obeying(self.emissions[start:end], self.transitions)

    def certainty(self, start: int, path: NDArray[np.int64]) -> NDArray[np.float32]:
        """The marginal of each label on a path; lower where the rules overrode the best one."""
        return self.field_marginals[np.arange(start, start + len(path)), path]

    def shortness(self, start: int, end: int) -> float:
        """The probability that these tokens, if they are a reference, are a short one."""
        mass = self.extent_marginals[start:end].sum(0)
        return float(mass[SHORTS].sum() / max(mass[1:].sum(), 1e-9))

    def segments(self, start: int, path: NDArray[np.int64], origin: int = 0) -> list[Segment]:
        """A path's fields, with characters counted from `origin`."""
        found = []
        for label, run in itertools.groupby(path.tolist()):
            end = start + len(list(run))
            if FIELDS[label] != OUTSIDE:
                first, last = self.offsets[start][0], self.offsets[end - 1][1]
                found.append(Segment(FIELDS[label], first - origin, last - origin))
            start = end
        return found


Tag = Callable[[Sequence[str]], list[Tagging]]
