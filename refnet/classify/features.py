"""Every feature of a line, with its neighbours' features and window averages."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from refnet.classify.layout import layout_columns
from refnet.classify.lists import list_columns
from refnet.classify.markup import markup_columns
from refnet.classify.windows import among_like, shifted, since, window_mean
from refnet.classify.wording import Columns, Wording
from refnet.document import Line, Page

_FROM_NEIGHBOURS = (
    *("step", "gap", "local_indent", "local_room", "room_for_next_word", "size_change", "bold"),
    *("first_kind", "first_mark", "second_kind", "last_kind", "last_mark", "year_at", "length"),
    *("opens_with_name", "opener_cited", "list_label", "repeat", "ends_with_pages", "heading"),
    *("link", "initials", "first_list"),
)
_AVERAGED = (
    *("year", "range", "initials", "function", "lower", "figure", "name", "place", "source"),
    *("stop_share", "colon_share", "opens_with_name", "ends_with_pages", "link", "list_label"),
)
_FAR = 1_000  # lines; a heading further back says nothing
_SAME_INDENT, _SAME_GAP = 0.3, 0.15  # of the type size


def line_features(lines: Sequence[Line], pages: Sequence[Page], wording: Wording) -> Columns:
    texts = [line.text for line in lines]
    columns = wording.columns(texts) | list_columns(texts) | layout_columns(lines, pages)
    columns |= markup_columns(lines)
    for name in _FROM_NEIGHBOURS:
        columns[f"previous_{name}"] = shifted(columns[name], -1)
        columns[f"next_{name}"] = shifted(columns[name], 1)
    for name in _AVERAGED:
        columns[f"{name}_before"] = window_mean(columns[name], -6, 0)
        columns[f"{name}_after"] = window_mean(columns[name], 0, 6)
        columns[f"{name}_nearby"] = window_mean(columns[name], -2, 2)
    stands_out = (columns["gap"] > 0.6) & (columns["fill"] < 0.7) & (columns["last_mark"] != 1)
    columns["since_heading"] = since(columns["heading"] > 0, _FAR)
    columns["since_other_heading"] = since(columns["other_heading"] > 0, _FAR)
    columns["since_break"] = since(stands_out | (columns["bold"] > 0.8), _FAR)
    for name in ("since_other_heading", "since_break", "since_offer"):
        columns[f"heading_beats_{name}"] = np.sign(columns[name] - columns["since_heading"])
    columns["has_heading"] = np.full(len(lines), columns["heading"].max())
    return columns


def context_features(
    columns: Columns, holds: np.ndarray, starts: np.ndarray, ends: np.ndarray
) -> Columns:
    """What a first pass says of the lines around, and of those that are set like this one.

    So the second pass can learn that in this list entries start at the margin, or after a gap.
    """
    context: Columns = {}
    for name, values in (("holds", holds), ("starts", starts), ("ends", ends)):
        context |= {f"{name}_{by:+}": shifted(values, by) for by in range(-2, 3)}
    for reach in (3, 10, 40):
        context[f"holds_{reach}_before"] = window_mean(holds, -reach, -1)
        context[f"holds_{reach}_after"] = window_mean(holds, 1, reach)
    context["holds_same_size"] = among_like(holds, columns["size"], 0.02, 15)
    context["share_of_best"] = window_mean(holds, -5, 5) / (window_mean(holds, -5, 5).max() + 0.01)
    for name, tolerance in (
        ("local_indent", _SAME_INDENT),
        ("indent", _SAME_INDENT),
        ("step", _SAME_INDENT),
        ("gap", _SAME_GAP),
        ("list_label", 0),
    ):
        weight = among_like(holds, columns[name], tolerance, 20)
        share = among_like(starts, columns[name], tolerance, 20) / np.maximum(weight, 0.05)
        context[f"starts_same_{name}"] = np.maximum(share, -1)
        context[f"next_starts_same_{name}"] = shifted(context[f"starts_same_{name}"], 1)
    context["in_order"] = _in_order(columns["letter"], starts > 0.5)
    context["next_in_order"] = shifted(context["in_order"], 1)
    context["order_nearby"] = window_mean(context["in_order"] * starts, -10, 10)
    return context


def _in_order(letters: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Whether a line would sort after the entry before it, plus before the one after it."""
    at = np.flatnonzero(starts)
    if not len(at):
        return np.zeros(len(letters))
    lines = np.arange(len(letters))
    before = letters[at.take(np.searchsorted(at, lines) - 1, mode="clip")]
    after = letters[at.take(np.searchsorted(at, lines, "right"), mode="clip")]
    ordered: np.ndarray = 1.0 * (before <= letters) + (letters <= after)
    return ordered
