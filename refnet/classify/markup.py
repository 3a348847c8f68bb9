"""Features that a web page or a Word file states outright."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from refnet.classify.forest import Floats
from refnet.classify.windows import among_like, window_mean
from refnet.classify.wording import Columns
from refnet.document import ELSEWHERE, Line, Markup
from refnet.read.list_marks import running_count

_STATED = ("typed", "heading", "item", "alike", "link", "called", "named", "section")
_DERIVED = (
    *("opens", "closes", "unit_lines", "unit_years", "unit_initials", "unit_function", "doi"),
    *(
        "links_nearby",
        "years_alike",
        "called_nearby",
        "page_called",
        "page_named",
        "page_section",
        "unmarked",
    ),
)
_COUNTED = {
    "unit_years": re.compile(r"\b(?:1[5-9]|20)\d\d(?!\d)"),
    "unit_initials": re.compile(r"\b[A-Z]{1,2}[.,]"),
    "unit_function": re.compile(r" [a-zß-ÿ]{2,4}(?= )"),  # short words, of which prose is full
}
_OPENS_BLOCK, _OPENS_UNIT = 2, 3  # 1 is a wrapped line, and 0 a printed one


def markup_columns(lines: Sequence[Line]) -> Columns:
    """All are 0 for printed lines."""
    if not lines or lines[0].markup is None:
        return dict.fromkeys(
            (f"markup_{name}" for name in _STATED + _DERIVED), np.zeros(len(lines))
        )
    blocks = [line.markup or Markup() for line in lines]
    columns = {name: np.array([getattr(b, name) for b in blocks], float) for name in _STATED}
    opens = np.array(
        [
            1 if n.wrapped else _OPENS_BLOCK if b.joined or b.typed else _OPENS_UNIT
            for n, b in zip(lines, blocks, strict=True)
        ],
        float,
    )
    unit = np.array(
        [not (n.wrapped or b.joined) for n, b in zip(lines, blocks, strict=True)]
    ).cumsum()

    def in_unit(values: Sequence[float]) -> np.ndarray:
        return np.bincount(unit, values)[unit]

    columns["opens"], columns["closes"] = opens, np.r_[opens[1:], _OPENS_UNIT]
    columns["unit_lines"] = in_unit([1] * len(lines))
    for name, pattern in _COUNTED.items():
        columns[name] = in_unit([len(pattern.findall(line.text)) for line in lines])
    columns["unit_function"] /= columns["unit_lines"]
    columns["links_nearby"] = window_mean(columns["link"], -5, 5)
    columns["doi"] = in_unit([bool(b.doi) for b in blocks]).clip(0, 1)
    dated = columns["unit_years"].clip(0, 1)
    columns["years_alike"] = among_like(dated, columns["alike"], 0, 15)
    columns["called_nearby"] = window_mean(columns["called"], -8, 8)
    for name in ("called", "named", "section"):  # whether the page marks any list in this way
        columns[f"page_{name}"] = np.full(
            len(lines), np.sum(dated * (columns[name] > 0)) > 2, float
        )
    # Of the page's ways to mark its references, how many this line is without.
    marks = ("called", "named", "section")
    columns["unmarked"] = np.sum([columns[f"page_{m}"] * (columns[m] <= 0) for m in marks], 0)
    return {f"markup_{name}": values for name, values in columns.items()}


def as_stated(lines: Sequence[Line], probabilities: Floats) -> Floats:
    """Hold the forest's verdicts to what the markup leaves in no doubt."""
    if lines[0].markup is None:
        return probabilities
    blocks = [line.markup or Markup() for line in lines]
    # The works under "Cited by" read just like those under "References".
    if any(block.section > 0 for block in blocks):
        probabilities[[block.section == ELSEWHERE and not block.called for block in blocks]] = 0
    # A link's target, a typed bullet and the next number of a count each open an entry.
    counted = running_count(["" if line.wrapped else line.text for line in lines])
    for i, (line, block) in enumerate(zip(lines, blocks, strict=True)):
        marked = block.called or (block.typed and block.item) or i in counted
        if i and marked and not (line.wrapped or block.joined):
            probabilities[i, 1], probabilities[i - 1, 2] = probabilities[[i, i - 1], 0]
    return _by_block(lines, probabilities)


def _by_block(lines: Sequence[Line], probabilities: Floats) -> Floats:
    """The lines of one block share a verdict, and no entry starts or ends in its middle."""
    wrapped = np.array([line.wrapped for line in lines], bool)
    block, (holds, starts, ends) = (~wrapped).cumsum() - 1, probabilities.T
    lengths = np.array([len(line.text) for line in lines])
    shared = (np.bincount(block, holds * lengths) / np.bincount(block, lengths))[block]
    scale = shared / np.maximum(holds, 1e-3)
    goes_on = np.r_[wrapped[1:], False]
    return np.array([shared, starts * scale * ~wrapped, ends * scale * ~goes_on], np.float32).T
