"""The line builder that both PDF libraries feed."""

from __future__ import annotations

import unicodedata
from array import array

import numpy as np

from refnet.document import Line
from refnet.read.columns import blocks
from refnet.read.glyphs import BOLD, ITALIC, Array, Glyphs
from refnet.read.pieces import Pieces
from refnet.read.raised import split_notes, superscripts
from refnet.read.spacing import word_starts

# In ems:
ROW_TOLERANCE = 0.5
MARKER_TOLERANCE = 0.85  # for a note marker that stands alone, high before its line
OVERPRINT = 0.1  # the same letter again within this distance is printed twice for bold
ASCENT, DESCENT = 0.78, 0.22


def build_lines(glyphs: Glyphs, pieces: Pieces, page: int) -> list[Line]:
    """One page's lines in reading order."""
    order, row, margins = _rows(pieces)
    glyphs, row = _in_order(glyphs, pieces.take(order), row)
    starts = np.flatnonzero(np.diff(row, prepend=-1))
    counts = np.diff(starts, append=len(row))

    # High quantiles, so that neither small capitals nor superscripts set a line's measures.
    size = _quantile(glyphs.size, row, starts, counts, 0.85)
    base = _quantile(glyphs.base, row, starts, counts, 0.7)
    spaced = word_starts(glyphs, starts)
    raised = superscripts(glyphs, base[row], size[row], starts, spaced)

    # One string for the page, with a blank before each word and a line feed after each line.
    at = np.arange(len(row)) + np.cumsum(spaced) + row
    ends = at[starts + counts - 1] + 1
    code = np.full(ends[-1] + 1, 32, "<u4")
    code[at], code[ends] = glyphs.code, 10
    edges = np.zeros(len(code), np.float32)
    edges[at + 1] = glyphs.x1
    edges[at] = glyphs.x0
    all_edges = array("f", edges.tobytes())

    ranges: dict[int, list[tuple[int, int]]] = {}
    for i in np.flatnonzero(raised).tolist():
        spans, offset = ranges.setdefault(int(row[i]), []), int(at[i] - at[starts[row[i]]])
        first = spans.pop()[0] if spans and spans[-1][1] == offset else offset
        spans.append((first, offset + 1))

    measures = np.column_stack(
        [
            np.minimum.reduceat(glyphs.x0, starts),
            base - ASCENT * size,
            np.maximum.reduceat(glyphs.x1, starts),
            base + DESCENT * size,
            size,
            np.add.reduceat(glyphs.style & ITALIC != 0, starts, dtype=np.intp) / counts,
            np.add.reduceat(glyphs.style & BOLD != 0, starts, dtype=np.intp) / counts,
            margins,
        ]
    ).round(2)
    texts = code.tobytes().decode("utf-32-le").split("\n")
    lines = []
    for i, (values, start) in enumerate(zip(measures.tolist(), at[starts].tolist(), strict=True)):
        x0, top, x1, bottom, points, italic, bold, left, right = values
        text = unicodedata.normalize("NFC", texts[i])
        intact = len(text) == len(texts[i])
        lines += split_notes(
            Line(
                text=text,
                page=page,
                x0=x0,
                top=top,
                x1=x1,
                bottom=bottom,
                size=points,
                italic=italic,
                bold=bold,
                raised=tuple(ranges[i]) if intact and i in ranges else (),
                edges=all_edges[start : start + len(text)] if intact else (),
                left=left,
                right=right,
            )
        )
    return lines


def _rows(pieces: Pieces) -> tuple[Array, Array, Array]:
    """The pieces in reading order, the row of each, and each row's column margins."""
    middles, sizes, counts = pieces.middle.tolist(), pieces.size.tolist(), pieces.count.tolist()
    found = blocks(pieces)
    rows: list[int] = []
    margins: list[tuple[float, float]] = []
    for block in found:
        sides = _margins(pieces.x0[block], pieces.x1[block])
        anchor = -1  # the longest piece of the row so far
        for i in block.tolist():
            drop, size = middles[i] - middles[anchor], sizes[anchor]
            reach = ROW_TOLERANCE * min(max(sizes[i], size), 1.6 * min(sizes[i], size))
            if (
                counts[anchor] <= 4
                and size < 0.9 * sizes[i]
                and pieces.x1[anchor] < pieces.x0[i] + 1
            ):
                reach = MARKER_TOLERANCE * min(sizes[i], 2 * size)
            if anchor < 0 or drop > reach:
                margins.append(sides)
                anchor = i
            elif counts[i] > counts[anchor]:
                anchor = i
            rows.append(len(margins) - 1)
    return np.concatenate(found), np.array(rows), np.array(margins)


def _margins(x0: Array, x1: Array) -> tuple[float, float]:
    """A block's sides, passing over a stray piece such as a page number in the margin."""
    stray = min(len(x0) // 12, 1)
    return float(np.sort(x0)[stray]), float(np.sort(x1)[-1 - stray])


def _in_order(glyphs: Glyphs, pieces: Pieces, row: Array) -> tuple[Glyphs, Array]:
    """The glyphs row by row from left to right, overprinted ones once, and the row of each."""
    piece = np.repeat(np.arange(len(pieces)), pieces.count)
    source = (pieces.start - np.cumsum(pieces.count) + pieces.count)[piece] + np.arange(len(piece))
    x, row = glyphs.x0[source], row[piece]
    span = np.ptp(x) + 1
    x = np.maximum.accumulate(x + piece * span) - piece * span  # a piece keeps its own order
    order = np.argsort(np.round(x + row * span, 3), kind="stable")
    glyphs, row = glyphs.take(source[order]), row[order]
    again = (
        (glyphs.code[1:] == glyphs.code[:-1])
        & (
            np.abs(np.diff(glyphs.x0))
            < np.minimum(OVERPRINT * glyphs.size, (glyphs.x1 - glyphs.x0) / 2)[1:]
        )
        & (row[1:] == row[:-1])
    )
    if not again.any():
        return glyphs, row
    glyphs.style[:-1][again] |= BOLD
    keep = np.concatenate([[True], ~again])
    return glyphs.take(keep), row[keep]


def _quantile(values: Array, row: Array, starts: Array, counts: Array, share: float) -> Array:
    offset = row * (np.ptp(values) + 1)
    chosen = starts + (counts * share).astype(np.intp)
    result: Array = np.sort(values + offset)[chosen] - offset[chosen]
    return result
