"""Notes whose number is missing or misread, found where the numbering skips."""

from __future__ import annotations

import re

from refnet.notes.blocks import Item
from refnet.notes.chain import counts_on
from refnet.notes.layout import Layout
from refnet.notes.markers import Marker

# What OCR makes of a small number: "l2", "1 2", "'°", "S)".
_DAMAGED = re.compile(
    r"(?:\d ?\d? ?\d?|[^\sa-hj-km-z]{0,1}[\dlIiOo°'\"*^!?»«„“”’•■]{1,3}|[SB](?=[ .)]))[.)]? +(?=\S)"
)
MIN_EVIDENCE = 2.0


def fill_gaps(layout: Layout, items: list[Item]) -> list[Item]:
    filled = []
    for item, following in zip(items, [*items[1:], None], strict=False):
        missing = range(0)
        if following and counts_on(item.marker, following.marker):
            missing = range((item.marker.number or 0) + 1, following.marker.number or 0)
        filled += _split(layout, item, missing) if missing else [item]
    return filled


def _split(layout: Layout, item: Item, missing: range) -> list[Item]:
    ranked = sorted(
        ((_evidence(layout, item, k), k) for k in range(1, len(item.lines))), reverse=True
    )
    cuts = sorted(k for evidence, k in ranked[: len(missing)] if evidence >= MIN_EVIDENCE)
    parts = [Item(item.marker, item.lines[: cuts[0]] if cuts else item.lines)]
    for number, start, end in zip(missing, cuts, [*cuts[1:], None], strict=False):
        line = item.lines[start]
        damaged = _DAMAGED.match(layout.lines[line].text)
        skip = damaged.end() if damaged else 0
        if re.match(rf"{number}\d", layout.lines[line].text):  # run together with a volume number
            skip = len(str(number))
        marker = Marker(
            line=line, label=str(number), number=number, skip=skip, style=item.marker.style
        )
        parts.append(Item(marker, item.lines[start:end]))
    return parts


def _evidence(layout: Layout, item: Item, k: int) -> float:
    i, above = item.lines[k], item.lines[k - 1]
    line, opening = layout.lines[i], layout.lines[item.marker.line]
    indent = (line.x0 - line.left) - (opening.x0 - opening.left)
    return (
        1.5 * bool(_DAMAGED.match(line.text))
        + 1.0 * layout.ends_sentence(above)
        + 1.0 * (not layout.full(above))
        + 0.4 * (abs(indent) < 0.4 * line.size)
        - 1.5 * (line.text[0].islower() and not _DAMAGED.match(line.text))
    )
