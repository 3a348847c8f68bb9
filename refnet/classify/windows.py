"""A column of values as seen from the lines nearby."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def shifted(values: Array, by: int) -> Array:
    """Each line gets the value `by` lines on; the ends repeat."""
    return values.take(np.arange(len(values)) + by, mode="clip")


def around(values: Array, reach: int) -> Array:
    """(lines, 2 * reach + 1)"""
    return values.take(np.arange(len(values))[:, None] + np.arange(-reach, reach + 1), mode="clip")


def window_mean(values: Array, first: int, last: int) -> Array:
    """The mean from `first` to `last` lines on, with zeros beyond the ends."""
    sums, lines = np.concatenate([[0], values.cumsum()]), np.arange(len(values))
    total: Array = sums.take(lines + last + 1, mode="clip") - sums.take(lines + first, mode="clip")
    return total / (last - first + 1)


def since(flags: Array, most: int) -> Array:
    """How many lines have passed since the last flag."""
    lines = np.arange(len(flags))
    return np.minimum(lines - np.maximum.accumulate(np.where(flags, lines, -most)), most)


def among_like(values: Array, key: Array, tolerance: float, reach: int) -> Array:
    """The mean over the other nearby lines whose `key` is about the same; -1 if there is none."""
    like = np.abs(around(key, reach) - key[:, None]) <= tolerance
    like[:, reach] = False
    counts = like.sum(1)
    return np.where(counts, (around(values, reach) * like).sum(1) / np.maximum(counts, 1), -1)
