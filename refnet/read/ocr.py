"""Pages that must be read from their picture."""

from __future__ import annotations

import re

import numpy as np

from refnet.read.glyphs import Array, Sheet
from refnet.read.hocr import Reading, Row, Word, parse, to_sheet
from refnet.read.tesseract import Tesseract

DPI = 300
GLANCE_DPI = 75  # enough to tell lines of text from a figure
SURE = 60  # percent; a page that is read with less confidence may lie the wrong way
MIN_INK = 2e-4  # of a page's pixels; a few words have more, and a blank page's specks less
CONTRAST = 0.7  # ink is darker than this share of the paper's brightness

STRIPS = 8  # upright, and narrow enough for columns and for lines that are askew
LINE_HEIGHT = (3, 18)  # pixels at a glance
MIN_LINES = 5

# In ems:
GROUND = 0.17  # a superscript has no ink this near the baseline
MARKER_HEIGHT = 0.3  # a quotation mark is shorter
MARKER_GAP = 0.25
MARKER_REACH = 2.0

COPIES = 3  # of a marker on its line: Tesseract passes over a figure that stands alone

_MISREAD_MARKER = re.compile(r"[\W\d_]+|[SBIl](?=[A-Z][a-z])")


def blank(picture: Array) -> bool:
    return bool(_ink(picture).mean() < MIN_INK)


def text_share(picture: Array) -> float:
    """How much of the ink stands in lines of small strokes, across or up the page."""
    ink = _ink(picture)
    return max(_in_lines(ink), _in_lines(ink.T))


def recognise(picture: Array, dpi: float, tesseract: Tesseract) -> Sheet:
    reading = parse(tesseract.page(picture, dpi))
    if reading.confidence < SURE and (turns := tesseract.turns(picture, dpi)):
        turned = np.rot90(picture, -turns)
        if (second := parse(tesseract.page(turned, dpi))).confidence > reading.confidence:
            picture, reading = turned, second
    _reread_markers(reading, picture, dpi, tesseract)
    return to_sheet(reading, picture.shape, dpi)


def _ink(picture: Array) -> Array:
    ink: Array = picture < CONTRAST * np.percentile(picture[::8, ::8], 80)
    return ink


def _in_lines(ink: Array) -> float:
    in_text = total = most = 0
    for strip in np.array_split(ink, STRIPS, axis=1)[1:-1]:  # a scan's edges are often black
        amount = strip.sum(1)
        strokes = (strip[:, 1:] & ~strip[:, :-1]).sum(1)
        bands = np.flatnonzero(np.diff(amount > 2, prepend=False, append=False)).reshape(-1, 2)
        lines = [
            amount[top:bottom].sum()
            for top, bottom in bands.tolist()
            if LINE_HEIGHT[0] <= bottom - top <= LINE_HEIGHT[1]
            and strokes[top:bottom].max() > strip.shape[1] / 12
        ]
        in_text, total, most = in_text + sum(lines), total + amount.sum(), max(most, len(lines))
    return float(in_text / total) if most >= MIN_LINES else 0.0


def _reread_markers(reading: Reading, picture: Array, dpi: float, tesseract: Tesseract) -> None:
    """Tesseract takes a note's raised number for "*", "?" or "°". Show it the numbers alone."""
    ink = _ink(picture)
    found = [(row, box) for row in reading.rows if (box := _raised_opening(row, ink))]
    if not found:
        return
    cell = round(MARKER_REACH * max(row.size for row, _ in found))
    sheet = np.full((len(found), cell, 2 * COPIES * cell), 255, np.uint8)
    for line, (_, box) in zip(sheet, found, strict=True):
        height, width = picture[box].shape
        for left in cell // 4 + np.arange(COPIES) * (width + height):
            line[cell // 4 :, left:][:height, :width] = picture[box]
    enlarged = np.vstack(list(sheet)).repeat(2, axis=0).repeat(2, axis=1)
    for read in parse(tesseract.figures(enlarged, dpi)).rows:
        row, (_, columns) = found[min(int(read.base / 2 / cell), len(found) - 1)]
        if label := _agreed([word.text for word in read.words]):
            marker = Word(label, columns.start, columns.stop, raised=True)
            reading.rows = [other for other in reading.rows if not _is_alone(marker, other, row)]
            _set_marker(row, marker)


def _agreed(copies: list[str]) -> str | None:
    """What all copies of a marker were read as, or two of them."""
    text = "".join(copies)
    if (label := text[: len(text) // COPIES]) * COPIES == text:
        return label
    return next((copy for copy in copies if copies.count(copy) > 1), None)


def _raised_opening(row: Row, ink: Array) -> tuple[slice, slice] | None:
    """The pixels of a superscript at the start of a line, or before it if it was passed over."""
    start, reach = int(row.words[0].x0), int(MARKER_REACH * row.size)
    left, top = max(start - reach, 0), max(int(row.base - 0.95 * row.size), 0)
    window = ink[top : int(row.base) + 1, left : start + reach]
    grounded = np.flatnonzero(window[-max(int(GROUND * row.size), 1) :].any(0))
    if not len(grounded) or grounded[0] < start - left - 2:
        return None  # other text stands before the line
    white = np.flatnonzero(~window[:, : grounded[0]].any(0))
    marker = window[:, : white[-1] if len(white) else 0]
    bands = np.flatnonzero(np.diff(marker.any(1), prepend=False, append=False))
    if not len(bands) or bands[-1] - bands[-2] < MARKER_HEIGHT * row.size:
        return None
    columns = np.flatnonzero(marker[bands[-2] : bands[-1]].any(0))  # under the line above
    wide = np.flatnonzero(np.diff(columns, append=np.inf) > MARKER_GAP * row.size)
    first, last = left + columns[0], left + columns[wide[0]] + 1  # without a quotation mark
    return (
        (slice(top + bands[-2], top + bands[-1]), slice(first, last))
        if last - first < reach
        else None
    )


def _is_alone(marker: Word, other: Row, row: Row) -> bool:
    """Whether the marker of `row` was read as a line of its own."""
    within = marker.x0 - row.size < other.words[0].x0 and other.words[-1].x1 < marker.x1 + row.size
    return within and 0 < row.base - other.base < 0.6 * row.size


def _set_marker(row: Row, marker: Word) -> None:
    words = [word for word in row.words if word.x1 > marker.x1 + 0.2 * row.size]
    if words and words[0].x0 < marker.x1:
        misread = _MISREAD_MARKER.match(words[0].text)
        words[0].text = words[0].text[misread.end() if misread else 0 :]
        words[0].x0 = marker.x1 + 1
    row.words = [marker, *(word for word in words if word.text)]
