"""A CRF's marginals and best paths for many texts at once, without padding.

The texts' tokens are ordered by position: every first token, then every second, and so on. With
the longest text first, one step of a recursion is then one slice. NumPy takes these many small
steps in a third of torch's time.
"""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]
_TINY = 1e-15  # the least weight of a label: no sum is 0, and no product a slow denormal


class Scores(NamedTuple):
    start: Floats
    transitions: Floats  # (from, to)
    end: Floats


def decode(emissions: Floats, lengths: Integers, scores: Scores) -> tuple[Integers, Floats]:
    """`emissions` is (tokens, labels): text after text, the longest first. So are the results."""
    firsts = lengths.cumsum() - lengths
    emissions = emissions.copy()
    emissions[firsts] += scores.start
    emissions[firsts + lengths - 1] += scores.end
    marginals = _marginals(emissions, lengths, scores.transitions)
    paths = marginals.argmax(1)
    # Where the doubts add up to under a half, the likeliest labels are the likeliest path.
    unsure = np.add.reduceat(1 - marginals.max(1), firsts) >= 0.5
    if unsure.any():
        tokens = unsure.repeat(lengths)
        paths[tokens] = _best_paths(emissions[tokens], lengths[unsure], scores.transitions)
    return paths, marginals


def _by_position(lengths: Integers) -> tuple[Integers, Integers, list[tuple[slice, slice]]]:
    """That order, its inverse, and for each step the rows that it leaves and reaches."""
    positions = np.arange(lengths.sum()) - (lengths.cumsum() - lengths).repeat(lengths)
    order = positions.argsort(kind="stable")
    edges = [0, *np.bincount(positions).cumsum().tolist()]
    blocks = itertools.pairwise(itertools.pairwise(edges))
    steps = [(slice(before, before + b - a), slice(a, b)) for (before, _), (a, b) in blocks]
    return order, order.argsort(), steps


def _marginals(emissions: Floats, lengths: Integers, transitions: Floats) -> Floats:
    """Forward and backward over probabilities, rescaled at each token."""
    order, back, steps = _by_position(lengths)
    weights = np.exp(emissions - emissions.max(1, keepdims=True))[order] + _TINY
    step, total = np.exp(transitions), np.ones((len(transitions), 1), np.float32)
    alpha, beta = weights.copy(), np.ones_like(weights)
    for left, reached in steps:
        mass = (alpha[left] @ step) * weights[reached]
        alpha[reached] = mass / (mass @ total)
    for left, reached in reversed(steps):
        mass = (beta[reached] * weights[reached]) @ step.T
        beta[left] = mass / (mass @ total)
    both = alpha * beta
    return (both / (both @ total))[back]


def _best_paths(emissions: Floats, lengths: Integers, transitions: Floats) -> Integers:
    order, back, steps = _by_position(lengths)
    best = emissions[order]
    for left, reached in steps:
        best[reached] += (best[left].T[:, :, None] + transitions[:, None]).max(0)
    paths = best.argmax(1)  # right for each text's last token
    for left, reached in reversed(steps):
        paths[left] = (best[left] + transitions.T[paths[reached]]).argmax(1)
    return paths[back]
