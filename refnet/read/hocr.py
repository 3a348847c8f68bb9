"""From Tesseract's hOCR to a page like those of the PDF libraries."""

from __future__ import annotations

import html
import re
from dataclasses import dataclass, field

import numpy as np

from refnet.read.glyphs import RAISED, Sheet

ASCENDER = 0.69  # of the type size: the height of a "d"
ENOUGH_LETTERS = 25  # for their mean width to tell the type size
SAME_TYPE = 0.07  # relative; Tesseract measures each line anew, to the pixel

_ELEMENT = re.compile(r"""class=.ocrx?_(\w+).[^>]*?title=["']([^"']*)["'][^>]*>([^<]*)""")
_MISREAD_I = re.compile(r"^[Tl|/](?=d\.|bid|dem\b)")  # in italics


@dataclass(slots=True)
class Word:
    text: str
    x0: float
    x1: float
    confidence: float = 100.0
    raised: bool = False


@dataclass(slots=True)
class Row:
    """A line, in pixels from the top left."""

    base: float  # at its left end
    slope: float
    size: float
    words: list[Word] = field(default_factory=list)


@dataclass(slots=True)
class Reading:
    rows: list[Row]
    rules: list[list[float]]
    sideways: int  # lines

    @property
    def confidence(self) -> float:
        """Of the upright words, in percent."""
        words = [word.confidence for row in self.rows for word in row.words]
        return float(np.mean(words)) if words and self.sideways <= len(self.rows) else 0.0


def parse(hocr: str) -> Reading:
    reading, row = Reading([], [], 0), None
    for kind, title, text in _ELEMENT.findall(hocr):
        if kind in ("page", "carea", "par", "photo"):
            continue
        facts = {key: [*map(float, rest)] for key, *rest in map(str.split, title.split(";"))}
        x0, top, x1, bottom = facts["bbox"]
        if kind == "separator":
            middle = (top + bottom) / 2  # a rule that is askew has a tall box
            reading.rules += [[x0, middle, x1, middle]] * (x1 - x0 > 10 * (bottom - top))
        elif kind != "word":
            row = None
            reading.sideways += "textangle" in facts
            if "baseline" in facts and "x_size" in facts:
                slope, offset = facts["baseline"]
                ascent = facts["x_size"][0] - facts.get("x_descenders", [0.0])[0]
                reading.rows.append(row := Row(bottom + offset, slope, max(ascent, 1) / ASCENDER))
        elif row and text.strip():
            text = _MISREAD_I.sub("I", html.unescape(text).strip())
            row.words.append(Word(text, x0, x1, facts["x_wconf"][0]))
    reading.rows = [row for row in reading.rows if row.words]
    _even_out(reading.rows)
    return reading


def _even_out(rows: list[Row]) -> None:
    """Give lines of about one size the same size, the commonest first."""
    sizes = np.array([row.size for row in rows])
    weights = np.array([sum(len(word.text) for word in row.words) for row in rows])
    widths = np.array([sum(word.x1 - word.x0 for word in row.words) for row in rows]) / weights
    if (long := (weights > ENOUGH_LETTERS) & (widths > 0)).any():
        by_width = widths[long] * np.median(sizes[long] / widths[long])
        too_tall = sizes[long] > (1 + 1.5 * SAME_TYPE) * by_width  # as with a superscript in it
        sizes[long] = np.where(too_tall, by_width, sizes[long])
    alike = np.abs(sizes[:, None] / sizes - 1) < SAME_TYPE
    while weights.any():
        members = alike[(alike @ weights * (weights > 0)).argmax()] & (weights > 0)
        size = float(np.average(sizes[members], weights=weights[members]))
        for i in np.flatnonzero(members):
            rows[i].size = size
        weights[members] = 0


def to_sheet(reading: Reading, shape: tuple[int, ...], dpi: float) -> Sheet:
    """A word's letters share its box evenly. A page that is askew is read as if it were level."""
    height, width = shape
    slope = np.median([row.slope for row in reading.rows] or [0.0])
    chars = []
    for row in reading.rows:
        base = row.base + slope * (width / 2 - row.words[0].x0)
        for word in row.words:
            step, style = (word.x1 - word.x0) / len(word.text), RAISED * word.raised
            chars += [
                (ord(char), style, word.x0 + i * step, word.x0 + (i + 1) * step, base, row.size)
                for i, char in enumerate(word.text)
            ]
            chars.append((ord(" "), 0, word.x1, word.x1, base, row.size))
    table, points = np.array(chars).reshape(-1, 6), 72 / dpi
    x0, x1, base, size = table[:, 2:].T * points
    y = height * points - base
    return Sheet(
        width=width * points,
        height=height * points,
        code=table[:, 0].astype(np.uint32),
        box=np.column_stack([x0, y, x1, y + size]),
        origin=np.column_stack([x0, y]),
        angle=np.zeros(len(table)),
        size=size,
        style=table[:, 1].astype(np.uint8),
        strokes=(np.reshape(reading.rules, (-1, 4)) * (1, -1, 1, -1) + (0, height) * 2) * points,
        images=np.zeros((0, 4)),
    )
