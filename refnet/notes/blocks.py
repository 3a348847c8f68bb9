"""Blocks: numbered paragraphs that follow each other with no other text between them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from refnet.notes.chain import counts_on
from refnet.notes.extent import own_lines, run_on
from refnet.notes.layout import Layout
from refnet.notes.markers import Marker

Kind = Literal["footnote", "endnote", "bibliography", "text"]
MAX_ITEM = 3  # lines; a longer last item of a list has taken in the text below it


@dataclass(slots=True)
class Item:
    marker: Marker
    lines: list[int]


@dataclass(slots=True)
class Block:
    items: list[Item]
    kind: Kind = "text"

    @property
    def first(self) -> Marker:
        return self.items[0].marker

    def share(self, test: Callable[[Item], object]) -> float:
        return sum(bool(test(item)) for item in self.items) / len(self.items)


def find_blocks(layout: Layout, markers: list[Marker]) -> list[Block]:
    blocks: list[Block] = []
    for marker, following in zip(markers, [*markers[1:], None], strict=False):
        lines = own_lines(layout, marker, following)
        item = Item(marker, lines + run_on(layout, lines, marker, following))
        if blocks and _adjoins(layout, blocks[-1].items[-1], marker):
            blocks[-1].items.append(item)
        else:
            blocks.append(Block([item]))
    return blocks


def _adjoins(layout: Layout, item: Item, marker: Marker) -> bool:
    before = item.marker
    if item.lines[-1] + 1 != marker.line:
        return False
    if layout.frame_of[before.line] != layout.frame_of[marker.line]:
        alike = (before.style == "[]") == (marker.style == "[]")
        return counts_on(before, marker) and alike and not marker.called
    smaller = layout.larger(before.line, layout.lines[marker.line].size)
    apart, restarts = layout.gap(marker.line) > 1, marker.number == 1 and before.number is not None
    if apart and before.style != marker.style and (smaller or marker.called or restarts):
        return False  # notes under a numbered list, or the other way round
    if counts_on(before, marker):
        in_body = not layout.small(layout.size_of(item.lines))
        return not (in_body and smaller and marker.called and len(item.lines) > MAX_ITEM)
    return not (smaller or layout.ruled(marker.line) or (apart and marker.called != before.called))
