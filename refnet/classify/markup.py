"""Features that a web page or a Word file states outright."""

from __future__ import annotations

from collections.abc import Sequence

from refnet.classify.wording import Columns
from refnet.document import Line


def markup_columns(lines: Sequence[Line]) -> Columns:
    return {}
