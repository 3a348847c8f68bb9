"""Reading order: cut a page at its gutters, again and again, into blocks of one column."""

from __future__ import annotations

import numpy as np

from refnet.read.glyphs import Array
from refnet.read.pieces import Pieces

# In ems:
MIN_LINE = 7.0  # the width of a line of running text; list numbers and labels are narrower
MIN_GUTTER = 0.5
MAX_INDENT = 4.0
MAX_LABEL = 11.0  # as "[Okereke 2004a]", with the white after it
HEADING_GAP, SECTION_GAP = 1.7, 3.2  # between baselines, across all columns

MIN_BALANCE = 0.55  # the narrower column against the wider, if their lines are level
MAX_RIVER = 7  # lines over which wide word gaps may line up by chance
MAX_NOTES = 6  # lines; more small type in each column, starting level, is a section of its own
MAX_DEPTH = 8
MAX_CANDIDATES = 8


def blocks(pieces: Pieces) -> list[Array]:
    """The pieces' positions, one array a block, each from top to bottom."""
    return _cut(pieces, np.argsort(pieces.middle, kind="stable"), pieces.usual_size(), 0)


def _cut(page: Pieces, members: Array, em: float, depth: int) -> list[Array]:
    if not len(members):
        return []
    pieces = page.take(members)
    gutter = _best_gutter(pieces, em) if depth < MAX_DEPTH else None
    if gutter is None:
        return [members]
    x, start, end = gutter
    parts = [members[:start]]
    for section in np.split(np.arange(start, end), _section_breaks(pieces, x, start, end, em)):
        left = pieces.x0[section] < x
        parts += [members[section[left]], members[section[~left]]]
    parts.append(members[end:])
    return [block for part in parts for block in _cut(page, part, em, depth + 1)]


def _best_gutter(pieces: Pieces, em: float) -> tuple[float, int, int] | None:
    """An upright strip of white with most text on both sides: its x and its range of pieces."""
    best, best_score = None, 0.0
    for edge in _column_edges(pieces, em):
        for x in _left_of_markers(pieces, edge, em):
            crossing = np.flatnonzero((pieces.x0 < x) & (pieces.x1 > x - 0.2 * em))
            bounds = np.concatenate([[-1], crossing, [len(pieces)]])
            for k in np.flatnonzero(np.diff(bounds) > max(best_score, 4)).tolist():
                start, end = _clear_of_rows(pieces, int(bounds[k]) + 1, int(bounds[k + 1]), em)
                score = _score(pieces.take(np.arange(start, end)), x, em)
                if score > best_score:
                    best, best_score = (x, start, end), score
    return best


def _column_edges(pieces: Pieces, em: float) -> list[float]:
    """Where a second column might start: where most text starts, away from both margins."""
    room = MIN_LINE * em
    inner = np.flatnonzero(
        (pieces.x0 > pieces.x0.min() + room) & (pieces.x0 < pieces.x1.max() - room)
    )
    if not len(inner):
        return []
    inner = inner[np.argsort(pieces.x0[inner])]
    x0 = pieces.x0[inner]
    groups = np.flatnonzero(np.diff(x0 // (0.3 * em), prepend=-np.inf))
    ink = np.add.reduceat(pieces.x1[inner] - x0, groups)
    most = np.argsort(-ink, kind="stable")[:MAX_CANDIDATES]
    edges: list[float] = x0[groups[most[ink[most] >= room]]].tolist()
    return edges


def _left_of_markers(pieces: Pieces, edge: float, em: float) -> list[float]:
    """Where to try a cut for lines that start at `edge`: left of their hanging labels, if any."""
    x0, x1 = pieces.x0, pieces.x1
    before = x1[(x1 < edge) & (x1 - x0 > MAX_LABEL * em)]  # the column to the left
    limits = [edge - MAX_INDENT * em]
    if len(before):
        limits.append(max(before.max(), edge - MAX_LABEL * em))
    starts = {float(x0[x0 > limit].min(initial=edge)) for limit in limits}
    return [x - 0.1 * em for x in (*sorted(x for x in starts if x < edge - 1), edge)]


def _clear_of_rows(pieces: Pieces, start: int, end: int, em: float) -> tuple[int, int]:
    """Shrink a range until it shares no row with the pieces that bound it."""
    middle, above, below = pieces.middle, start - 1, end
    while above >= 0 and start < end and middle[start] - middle[above] < 0.5 * em:
        start += 1
    while below < len(middle) and start < end and middle[below] - middle[end - 1] < 0.5 * em:
        end -= 1
    return start, end


def _score(band: Pieces, x: float, em: float) -> float:
    """How much running text stands on both sides of `x`; 0 if these are not two columns."""
    on_left = band.x0 < x
    if on_left.all() or not on_left.any():
        return 0.0
    ends = np.sort(band.x1[on_left])
    white = band.x0[~on_left].min() - ends[-1 - len(ends) // 10]  # a few lines may jut out
    if white < MIN_GUTTER * em:
        return 0.0
    (left, left_ink), (right, right_ink) = _lines(band, on_left, em), _lines(band, ~on_left, em)
    lefts, rights = len(left), len(right)
    if lefts < 2 or rights < 1 or lefts + rights < 4 or (rights == 1 and white < em):
        return 0.0
    distance = np.abs(band.middle[left][:, None] - band.middle[right])
    if distance.min() > em:
        return 0.0  # one above the other, like a signature under a list
    if (distance.min(axis=1 if lefts < rights else 0) < 0.15 * em).mean() > 0.8:
        same_type = abs(band.size[left].mean() - band.size[right].mean()) < 0.08 * em
        if same_type and left_ink < MIN_BALANCE * right_ink and lefts < 0.7 * rights:
            return 0.0  # labels in front of their entries
    # Most programs draw a column at a time, so text drawn straight across speaks against a cut.
    across = np.isin((band.start + band.count)[on_left], band.start[~on_left]).sum()
    if across >= 0.8 * min(lefts, rights) and min(lefts, rights) < MAX_RIVER and white < 2 * em:
        return 0.0
    labels = (band.x0[on_left] > ends[-1 - len(ends) // 4] + MIN_GUTTER * em).sum()  # of the right
    return float(lefts + rights - across / 2 - 2 * labels)


def _lines(band: Pieces, side: Array, em: float) -> tuple[Array, float]:
    """The first piece of each line of running text on one side, and the longest line's ink."""
    members = np.flatnonzero(side)
    rows = np.flatnonzero(np.diff(band.middle[members], prepend=-np.inf) > 0.3 * em)
    ink = np.add.reduceat((band.x1 - band.x0)[members], rows)
    return members[rows[ink >= MIN_LINE * em]], float(ink.max())


def _section_breaks(pieces: Pieces, x: float, start: int, end: int, em: float) -> list[int]:
    """Where white runs across both columns and the text starts afresh."""
    middle, size = pieces.middle[start:end], pieces.size[start:end]
    right, steps = pieces.x0[start:end] >= x, np.diff(middle)
    breaks = []
    for k in (np.flatnonzero(steps > HEADING_GAP * em) + 1).tolist():
        wide, below = steps[k - 1] > SECTION_GAP * em, right[k:]
        if len(below) < 3 and not below.any() and end < len(pieces):
            # A heading over the wide text that follows.
            afresh = steps[k - 1] > 1.25 * np.median(steps[steps > 0.5 * em])
        elif not wide or k < 4:
            afresh = wide
        else:
            above = np.median(size[:k])
            level = below[middle[k:] < middle[k] + SECTION_GAP * em]
            both = level.any() and not level.all() and min(below.sum(), (~below).sum()) > MAX_NOTES
            headed = size[k] > 1.08 * above and (below.any() or end < len(pieces))
            afresh = headed or (both and np.median(size[k:]) < 0.95 * above)
        if afresh:
            breaks.append(k)
    return breaks
