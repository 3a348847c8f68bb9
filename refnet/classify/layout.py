"""Features of a line's place and type, measured against the document's own norms."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from refnet.classify.windows import around, shifted
from refnet.classify.wording import Columns
from refnet.document import Line, Page

_NEAR = 4  # lines on either side that set the local norm


def layout_columns(lines: Sequence[Line], pages: Sequence[Page]) -> Columns:
    """Lengths are in units of the line's own type size."""
    page, x0, x1, bottom, size, left, right, italic, bold, raised = np.array(
        [
            (n.page, n.x0, n.x1, n.bottom, n.size, n.left, n.right, n.italic, n.bold, len(n.raised))
            for n in lines
        ]
    ).T
    size = np.maximum(size, 1)
    heights = np.array([max(p.height, 1) for p in pages])[page.astype(int) - 1]
    drop = bottom - shifted(bottom, -1)
    opens = (page != shifted(page, -1)) | (drop < -size)  # a page or a column
    block = opens.cumsum()
    beside = around(block, _NEAR) == block[:, None]
    pitch = np.where(opens, np.inf, drop / size)
    tightest = around(np.where(pitch > 0.7, pitch, np.inf), _NEAR).min(1)
    gap = np.where(opens, -1, np.minimum(pitch, 9) - np.minimum(tightest, 3))
    step = np.where(opens, (x0 - left) - shifted(x0 - left, -1), x0 - shifted(x0, -1)) / size
    leftmost = np.where(beside, around(x0, _NEAR), np.inf).min(1)
    rightmost = np.where(beside, around(x1, _NEAR), -np.inf).max(1)
    first_word = np.array([len(n.text.partition(" ")[0]) / max(len(n.text), 1) for n in lines])
    return {
        "size": size / np.median(size),
        "size_change": size / shifted(size, -1),
        "italic": italic,
        "bold": bold,
        "raised": raised,
        "indent": (x0 - left) / size,
        "local_indent": (x0 - leftmost) / size,
        "step": step,
        "room": (right - x1) / size,
        "local_room": (rightmost - x1) / size,
        "room_for_next_word": (rightmost - x1 - shifted(first_word * (x1 - x0), 1)) / size,
        "fill": (x1 - x0) / np.maximum(right - left, 1),
        "stretch": (x1 - x0) / size / np.array([max(len(n.text), 1) for n in lines]),
        "pitch": np.where(opens, -1, np.minimum(pitch, 9)),
        "gap": gap,
        "height_on_page": bottom / heights,
        "place_in_document": np.linspace(0, 1, len(lines)),
        "pages_left": np.minimum(len(pages) - page, 10),
    }
