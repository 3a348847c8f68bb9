"""Line numbers in a manuscript's margin."""

from __future__ import annotations

import numpy as np

from refnet.read.glyphs import Array, Glyphs
from refnet.read.pieces import Pieces

MIN_RUN = {1: 12, 5: 4}  # numbers on a page, by their step, before they pass for line numbers
LIST_ENDINGS = 0.6  # where this share of numbered lines ends in a stop, they are one-line entries


class LineNumbers:
    """Removes line numbers page by page, remembering where they stood for pages with few lines."""

    def __init__(self) -> None:
        self._known_edge: float | None = None

    def strip(self, pieces: Pieces, glyphs: Glyphs) -> Pieces:
        short = np.flatnonzero(pieces.count <= 4)
        values = {}
        for i, start, count in zip(
            short.tolist(), pieces.start[short].tolist(), pieces.count[short].tolist(), strict=True
        ):
            text = "".join(map(chr, glyphs.code[start : start + count].tolist()))
            if text.isascii() and text.isdigit():
                values[i] = int(text)
        if len(values) < (1 if self._known_edge is not None else min(MIN_RUN.values())):
            return pieces
        numbers = np.array(list(values))
        text_pieces = pieces.take(np.delete(np.arange(len(pieces)), numbers))
        if not len(text_pieces):
            return pieces
        long = text_pieces.count >= np.median(text_pieces.count)
        before = pieces.x1[numbers] < text_pieces.x0[long].min()
        after = pieces.x0[numbers] > text_pieces.x1[long].max()
        # Only the outermost figures: a list's own numbers or years may stand next to them.
        x0, x1, em = pieces.x0[numbers], pieces.x1[numbers], pieces.size[numbers]
        before &= x0 < x1[before].min(initial=np.inf) + em / 2
        after &= x1 > x0[after].max(initial=-np.inf) - em / 2
        for side in (numbers[before], numbers[after]):
            side = side[np.argsort(pieces.middle[side])]
            steps = np.diff([values[i] for i in side.tolist()])
            if len(side) and self._counts_lines(pieces.take(side), steps, text_pieces, glyphs):
                self._known_edge = float(np.median(pieces.x1[side]))
                return pieces.take(np.delete(np.arange(len(pieces)), side))
        return pieces

    def _counts_lines(self, numbers: Pieces, steps: Array, text: Pieces, glyphs: Glyphs) -> bool:
        edge = self._known_edge
        in_place = edge is not None and abs(np.median(numbers.x1) - edge) < numbers.size[0]
        if not len(steps):
            return bool(in_place)
        step = int(np.median(steps))
        if step not in MIN_RUN or (steps == step).mean() < 0.8:
            return False
        between = (text.middle > numbers.middle[0] - 2) & (text.middle < numbers.middle[-1] + 2)
        rows = len(np.unique(np.rint(text.middle[between & (text.count > 4)] / 4)))
        pitch = np.diff(numbers.middle)
        if step == 1 and rows > 1.1 * len(numbers) and np.ptp(pitch) > 1:
            return False  # the numbers of a list, whose entries wrap
        if in_place:
            return True
        stops = (glyphs.code[text.start + text.count - 1][between] == ord(".")).sum()
        return len(numbers) >= MIN_RUN[step] and bool(step > 1 or stops < LIST_ENDINGS * rows)
