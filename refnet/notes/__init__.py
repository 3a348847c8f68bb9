"""Footnotes and endnotes: markers, their best chain, each note's extent, each block's kind."""

from __future__ import annotations

from typing import Literal

from refnet.document import Document, Note
from refnet.notes.blocks import Block, find_blocks
from refnet.notes.chain import best_chain
from refnet.notes.kinds import classify
from refnet.notes.layout import Layout
from refnet.notes.markers import Calls, Marker, find_markers
from refnet.notes.repair import fill_gaps

__all__ = ["find_notes"]

_LOCATIONS: tuple[Literal["footnote", "endnote"], ...] = ("footnote", "endnote")
MIN_SYMBOL_SCORE = -0.6  # small type or a call
LONG = 7  # items


def find_notes(document: Document) -> list[Note]:
    """The document's notes in reading order."""
    if not document.lines:
        return []
    layout, calls = Layout(document), Calls(document.lines)
    markers = find_markers(layout, calls)
    blocks = _blocks(layout, calls, markers)
    # A numbered list or table interrupts the chain; without it, weak notes beside it join up.
    rejected = {
        i
        for block in blocks
        if block.kind not in _LOCATIONS and len(block.items) > 2
        for item in block.items
        for i in item.lines
    }
    if rejected:
        lists = {b.first.line for b in blocks if b.first.line in rejected and len(b.items) > LONG}
        blocks = _blocks(layout, calls, [m for m in markers if m.line not in rejected])
        _stop_before(lists, layout, blocks)
    notes = [
        (
            item.marker.number,
            Note(
                location=location, marker=item.marker.label, lines=item.lines, skip=item.marker.skip
            ),
        )
        for location in _LOCATIONS
        for item in fill_gaps(layout, [i for b in blocks if b.kind == location for i in b.items])
    ]
    notes.sort(key=lambda pair: pair[1].lines[0])
    _count_chapters(notes)
    return [note for _, note in notes]


def _blocks(layout: Layout, calls: Calls, markers: list[Marker]) -> list[Block]:
    chain = best_chain([marker for marker in markers if marker.number])
    symbols = [m for m in markers if m.number is None and m.score > MIN_SYMBOL_SCORE]
    blocks = find_blocks(layout, sorted(chain + symbols, key=lambda marker: marker.line))
    classify(layout, calls, blocks)
    return blocks


def _stop_before(lists: set[int], layout: Layout, blocks: list[Block]) -> None:
    """A note may hold a list, but does not run on into a long one in a later frame."""
    for item in (item for block in blocks for item in block.items):
        frame = layout.frame(item.marker.line)
        if starts := [k for k, i in enumerate(item.lines) if i in lists and i not in frame]:
            del item.lines[starts[0] :]


def _count_chapters(notes: list[tuple[int | None, Note]]) -> None:
    chapter, latest = 0, 0
    for number, note in notes:
        if number is not None:
            chapter += number <= min(latest, 2)
            latest = number
        note.chapter = chapter
