"""Pieces: stretches of letters that were drawn in one go and cannot span two columns."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from refnet.read.glyphs import SPACED, Array, Glyphs

# In ems:
WIDEST_GAP = 0.75  # narrower than any gutter
LARGEST_SHIFT = 0.55  # of the baseline: more than a superscript's, less than a new line's
BACKSTEP, WORD_BACKSTEP = 0.25, 1.5  # kerning, and the overlapping words of an OCR layer

WATERMARK_SIZE = 2.2  # times the page's usual type size


@dataclass(slots=True, kw_only=True)
class Pieces:
    start: Array  # the position of the first glyph
    count: Array
    x0: Array
    x1: Array
    middle: Array  # the height of the middle of a small letter
    size: Array

    def __len__(self) -> int:
        return len(self.start)

    def take(self, which: Array) -> Pieces:
        return Pieces(**{f.name: getattr(self, f.name)[which] for f in fields(self)})

    def usual_size(self) -> float:
        order = np.argsort(self.size)
        total = np.cumsum(self.count[order])
        return float(self.size[order[np.searchsorted(total, total[-1] / 2)]])


def cut_pieces(glyphs: Glyphs) -> Pieces:
    em = np.maximum(glyphs.size[1:], glyphs.size[:-1])
    backstep = np.where(glyphs.style[1:] & SPACED, WORD_BACKSTEP, BACKSTEP)
    breaks = (
        (glyphs.x0[1:] - glyphs.x1[:-1] > WIDEST_GAP * em)
        | (glyphs.x0[:-1] - glyphs.x0[1:] > backstep * em)
        | (np.abs(glyphs.base[1:] - glyphs.base[:-1]) > LARGEST_SHIFT * em)
    )
    start = np.flatnonzero(np.concatenate([[True], breaks]))
    count = np.diff(start, append=len(glyphs))
    size = np.add.reduceat(glyphs.size, start) / count
    pieces = Pieces(
        start=start,
        count=count,
        x0=np.minimum.reduceat(glyphs.x0, start),
        x1=np.maximum.reduceat(glyphs.x1, start),
        middle=np.add.reduceat(glyphs.base, start) / count - 0.33 * size,
        size=size,
    )
    return _without_watermarks(pieces)


def _without_watermarks(pieces: Pieces) -> Pieces:
    """Drop huge words that lie across other text."""
    huge = pieces.size > WATERMARK_SIZE * pieces.usual_size()
    if not huge.any():
        return pieces
    keep = np.ones(len(pieces), bool)
    for i in np.flatnonzero(huge & (pieces.count > 1)):
        level = np.abs(pieces.middle - pieces.middle[i]) < 0.4 * pieces.size[i]
        keep[i] = not (
            level & ~huge & (pieces.x0 < pieces.x1[i]) & (pieces.x1 > pieces.x0[i])
        ).any()
    return pieces.take(keep)
