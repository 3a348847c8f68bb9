"""Two forests: one screens every line, and one smooths its verdicts where there is any doubt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from refnet.classify.features import context_features, line_features
from refnet.classify.forest import Floats, Forest
from refnet.classify.markup import as_stated
from refnet.classify.windows import around
from refnet.classify.wording import Columns, Wording
from refnet.document import Line, Page

# A line's class, and whether that class holds part of an entry, starts one and ends one.
CLASSES = ("none", "middle", "first", "last", "whole")
_MEANING = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [1, 0, 1], [1, 1, 1]], np.float32)
_DOUBT, _REACH = 0.12, 3  # lines this near one this likely get the second pass


@dataclass(frozen=True)
class Stage:
    features: Sequence[str]
    forest: Forest

    def predict(self, columns: Columns, rows: NDArray[np.bool_] | slice = slice(None)) -> Floats:
        """(lines, 3): that a line holds part of an entry, starts one, and ends one."""
        return self.forest.predict(matrix(columns, self.features)[rows]) @ _MEANING


@dataclass(frozen=True)
class Classifier:
    wording: Wording
    screen: Stage
    smooth: Stage

    def __call__(self, lines: Sequence[Line], pages: Sequence[Page]) -> Floats:
        if not lines:
            return np.zeros((0, 3), np.float32)
        columns = line_features(lines, pages, self.wording)
        found = self.screen.predict(columns)
        if (rows := doubtful(found)).any():
            found[rows] = self.smooth.predict(columns | context_features(columns, *found.T), rows)
        return as_stated(lines, found)

    def check(self) -> None:
        """Raise KeyError if a forest wants a feature that this release does not compute."""
        line = Line(text="A", page=1, x0=0, top=0, x1=1, bottom=1, size=1)
        columns = line_features([line], [Page(width=1, height=1)], self.wording)
        screened = self.screen.predict(columns)
        self.smooth.predict(columns | context_features(columns, *screened.T))


def doubtful(screened: Floats) -> NDArray[np.bool_]:
    return np.asarray(around(screened[:, 0] > _DOUBT, _REACH).any(1))


def matrix(columns: Columns, features: Sequence[str]) -> Floats:
    return np.array([columns[name] for name in features], np.float32).T
