"""Blocks of numbered paragraphs, and whether each is footnotes, endnotes or neither."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from refnet.notes import words
from refnet.notes.chain import counts_on
from refnet.notes.extent import at_foot, own_lines, run_on
from refnet.notes.layout import Heading, Layout
from refnet.notes.markers import Calls, Marker

Kind = Literal["footnote", "endnote", "bibliography", "text"]

HEADING_REACH = 12  # lines: thanks and abbreviations may stand between "Notes" and note 1
MIN_UNHEADED = 3  # endnotes without a heading


@dataclass(slots=True)
class Item:
    marker: Marker
    lines: list[int]


@dataclass(slots=True)
class Block:
    """Items that follow each other with no other text between them."""

    items: list[Item]
    kind: Kind = "text"

    @property
    def first(self) -> Marker:
        return self.items[0].marker

    def share(self, test: Callable[[Item], object]) -> float:
        return sum(bool(test(item)) for item in self.items) / len(self.items)


def find_blocks(layout: Layout, calls: Calls, markers: list[Marker]) -> list[Block]:
    blocks: list[Block] = []
    for marker, following in zip(markers, [*markers[1:], None], strict=False):
        lines = own_lines(layout, marker, following)
        item = Item(marker, lines + run_on(layout, lines, marker, following))
        if blocks and _adjoins(layout, blocks[-1].items[-1], marker):
            blocks[-1].items.append(item)
        else:
            blocks.append(Block([item]))
    for k, block in enumerate(blocks):
        block.kind = _kind(layout, calls, block, blocks[max(k - 3, 0) : k], blocks[k + 1 : k + 4])
    return blocks


def _adjoins(layout: Layout, item: Item, marker: Marker) -> bool:
    last, before = item.lines[-1], item.marker
    if layout.frame_of[last] == layout.frame_of[marker.line]:
        if (
            marker.called != before.called
            and not counts_on(before, marker)
            and layout.gap(marker.line) > 1
        ):
            return False
        if marker.called and layout.ruled(marker.line) and not counts_on(before, marker):
            return False
        same_type = not layout.larger(before.line, 1.05 * layout.lines[marker.line].size)
        return (
            last + 1 == marker.line
            and (same_type or counts_on(before, marker))
            and layout.frame_of[before.line] + (not marker.called) >= layout.frame_of[last]
        )
    return last + 1 == marker.line and counts_on(before, marker) and not marker.called


def _kind(
    layout: Layout, calls: Calls, block: Block, before: list[Block], after: list[Block]
) -> Kind:
    first, lines = block.first, layout.lines
    texts = {
        id(item): " ".join(lines[i].text for i in item.lines[:4])[item.marker.skip :]
        for item in block.items
    }

    def worded(test: Callable[[str], object]) -> float:
        return block.share(lambda item: test(texts[id(item)]))

    previous = next((b for b in reversed(before) if counts_on(b.items[-1].marker, first)), None)
    continued = any(counts_on(block.items[-1].marker, b.first) for b in after)
    called = block.share(lambda item: item.marker.called)
    ruled = _ruled_off(layout, first.line)
    small = layout.small(layout.size_of([i for item in block.items[:8] for i in item.lines]))
    heading = _heading_over(layout, first.line, before[-1].items[-1].lines[-1] if before else -1)
    pointing_back = worded(words.BACK_REFERENCE.search)

    if heading and not (called > 0.5 and previous and previous.kind == "footnote"):
        if heading == "notes" and ((first.number or 1) <= 3 or len(block.items) > 2):
            return "endnote"
        if heading == "bibliography" and not (called > 0.5 and ruled):
            return "endnote" if pointing_back > 0.1 and first.style != "[]" else "bibliography"
    if previous and previous.kind in ("endnote", "bibliography") and called < 0.5:
        gap = lines[first.line].page - lines[previous.items[-1].lines[-1]].page
        if gap <= 2 and first.style == previous.first.style:
            return previous.kind

    own_frame = [i for item in block.items for i in item.lines if i in layout.frame(first.line)]
    foot = at_foot(layout, own_frame[-1])
    raised = first.style == "raised"
    detached = layout.gap(first.line) > 0.8 or first.line == layout.frame(first.line).start
    in_series = continued or (previous is not None and previous.kind == "footnote")
    if (
        called >= 0.5
        and (foot or raised and ruled and small)
        and (small or ruled or raised or detached and in_series)
    ):
        return "footnote"
    if called >= 0.5 and raised and previous and previous.kind == "footnote":
        return "footnote"

    pages = lines[block.items[-1].marker.line].page - lines[first.line].page
    remarks = worded(lambda text: words.SIGNAL.search(text) or words.BACK_REFERENCE.search(text))
    entries = worded(words.AUTHOR_FIRST.match) > 0.7 and remarks < 0.1
    if not previous and len(block.items) >= MIN_UNHEADED and (first.number or 1) <= 2:
        if _called_earlier(block, calls.bracketed) > 0.4 and remarks < 0.25:
            return "bibliography"
        earlier = max(_called_earlier(block, calls.raised), _called_earlier(block, calls.plain))
        if not (continued and foot and not pages):
            if entries and (len(block.items) > 5 or not ruled):
                return "bibliography"
            if (earlier > 0.6 and (small or raised or remarks > 0.1)) or (
                remarks > 0.3 and len(block.items) > 7
            ):
                return "endnote"
    if foot and layout.low(own_frame[-1]) and not _in_table(layout, block):
        evidence = small + ruled + raised + in_series + (remarks > 0.3) + 0.5 * detached
        if (small or ruled or raised or remarks > 0.3) and evidence >= 2:
            return "footnote"
    return "text"


def _called_earlier(block: Block, calls: dict[str, list[int]]) -> float:
    start = block.first.line
    return block.share(lambda item: calls.get(item.marker.label, [start])[0] < start)


def _ruled_off(layout: Layout, first: int) -> bool:
    """Whether a rule stands over this line, or over the run-on lines above it."""
    for i in range(first, layout.frame(first).start - 1, -1):
        if layout.larger(i, layout.lines[first].size):
            break
        if layout.ruled(i):
            return True
        if layout.gap(i) > 1.2:
            break
    return False


def _heading_over(layout: Layout, first: int, floor: int) -> Heading | None:
    for i in range(first - 1, max(first - HEADING_REACH, floor), -1):
        if heading := layout.headings.get(i):
            return heading if heading == "notes" or first - i <= 3 else None
    return None


def _in_table(layout: Layout, block: Block) -> bool:
    first = block.first.line
    text = " ".join(layout.lines[i].text for item in block.items for i in item.lines[:2])
    above = range(max(first - 2, layout.frame(first).start), first)
    captioned = layout.gap(first) < 1 and any(
        words.CAPTION.match(layout.lines[i].text) for i in above
    )
    return captioned or sum(map(str.isalpha, text)) < 0.35 * len(text)
