"""What a PDF library hands to the line builder: one page's characters as arrays."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

ITALIC, BOLD, RAISED, SPACED = 1, 2, 4, 8  # bits of a style; SPACED: a blank comes before
MAX_SKEW = 0.1  # radians; a crooked scan stays within it, a diagonal watermark does not
RULE_THICKNESS, RULE_LENGTH = 2.5, 15.0  # points: the most and the least for a rule

_ITALIC = re.compile(
    r"ital|obli|kursiv|slant|cm(bx)?(ti|sl)\d|sfti\d|(?-i:[a-z-]It(?![a-z]))", re.I
)
_BOLD = re.compile(r"bold|black|heavy|demi|fett|cmbx|sfbx|-medi(ital)?$|(?-i:[a-z-]Bd)", re.I)
_ITALIC_FLAG = 1 << 6


class LockedError(Exception):
    """The PDF needs a password."""


class CrowdedError(Exception):
    """A page has more characters than it may."""


@dataclass(slots=True, kw_only=True)
class Sheet:
    """A page as drawn, in points from the bottom left of its visible part, before any rotation."""

    width: float
    height: float
    code: Array  # (n,) code points in drawing order, blanks included
    box: Array  # (n, 4) left, bottom, right, top
    origin: Array  # (n, 2) a point on the baseline
    angle: Array  # (n,) the direction of writing
    size: Array  # (n,)
    style: Array  # (n,)
    strokes: Array  # (m, 4) the boxes of drawn paths
    images: Array  # (k, 4)


class Pdf(Protocol):
    """An open PDF, as each library's module offers it."""

    def count(self, most: int) -> int:
        """The number of pages; counting may stop above `most`."""

    def sheet(self, number: int, most: int) -> Sheet | None:
        """A page, counted from 1, or None if it cannot be read. It may have `most` characters."""

    def close(self) -> None: ...


@dataclass(slots=True, kw_only=True)
class Glyphs:
    """Upright characters, in points from the top left."""

    code: Array
    x0: Array
    x1: Array
    base: Array
    size: Array
    style: Array

    def __len__(self) -> int:
        return len(self.code)

    def take(self, which: Array) -> Glyphs:
        return Glyphs(**{f.name: getattr(self, f.name)[which] for f in fields(self)})


@lru_cache(maxsize=1024)
def font_style(name: str, flags: int) -> int:
    name = name.rpartition("+")[2]
    italic = _ITALIC.search(name) or flags & _ITALIC_FLAG
    return (ITALIC if italic else 0) | (BOLD if _BOLD.search(name) else 0)


def upright(sheet: Sheet) -> tuple[Glyphs, Array, float, float]:
    """Turn a page so that most of its text reads left to right, and drop the text that does not.

    Returns the glyphs, the horizontal rules (x0, top, x1, bottom), the width and the height.
    """
    quarters = np.rint(np.nan_to_num(sheet.angle) / (np.pi / 2))
    straight = np.abs(sheet.angle - quarters * (np.pi / 2)) < MAX_SKEW
    turns = quarters.astype(np.intp) & 3
    turn = int(np.bincount(turns[straight], minlength=1).argmax())

    width, height = sheet.width, sheet.height
    box, strokes, (x, y) = tuple(sheet.box.T), tuple(sheet.strokes.T), sheet.origin.T
    for _ in range(turn):
        box = (box[1], width - box[2], box[3], width - box[0])
        strokes = (strokes[1], width - strokes[2], strokes[3], width - strokes[0])
        x, y, width, height = y, width - x, height, width

    glyphs = Glyphs(
        code=sheet.code, x0=box[0], x1=box[2], base=height - y, size=sheet.size, style=sheet.style
    )
    visible = (box[2] >= 0) & (box[0] <= width) & (y >= 0) & (y <= height) & (sheet.size > 0)
    keep = straight & (turns == turn) & visible & np.isfinite(box[2] - box[0] + sheet.size)
    left, low, right, high = strokes
    rules = np.column_stack([left, height - high, right, height - low])
    rules = rules[(high - low <= RULE_THICKNESS) & (right - left >= RULE_LENGTH)]
    return glyphs if keep.all() else glyphs.take(keep), rules, width, height
