"""A candidate's score: boundaries, tagger confidence and completeness, in logs and weighted."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refnet.assemble.completeness import Density

# Each term is a log probability, or a mean of them, and so at most 0.
BOUNDARY_TERMS = ("edges", "unbroken", "held")
TAGGER_TERMS = ("fields", "inside", "single")
TERMS = (*BOUNDARY_TERMS, *TAGGER_TERMS, "completeness")

Terms = Mapping[str, float]
_LEAST = 0.01  # no one probability may veto a candidate


def logged(probabilities: NDArray[np.floating]) -> NDArray[np.float64]:
    return np.log(np.clip(probabilities, _LEAST, 1), dtype=np.float64)


def log(probability: float) -> float:
    return math.log(min(max(probability, _LEAST), 1))


@dataclass(frozen=True)
class Weights:
    """A logistic model of being right. No weight is negative, so a missing term only flatters."""

    bias: float
    terms: Terms

    def score(self, terms: Terms) -> float:
        return self.bias + sum(self.terms.get(name, 0) * value for name, value in terms.items())


def confidence(score: float) -> float:
    return round((1 + math.tanh(score / 2)) / 2, 3)


@dataclass(frozen=True)
class Scoring:
    entries: Weights
    notes: Weights
    full: Density
    short: Density
