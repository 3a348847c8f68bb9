"""Blocks of text, set as lines like a printed list's, so that one classifier reads both."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from refnet.document import Document, Line, Markup, Note, Page
from refnet.read.flow.sections import mark_sections, mark_typed_notes
from refnet.read.mend import plain_char
from refnet.read.options import Limits

WIDTH = 90  # characters, as on a printed page
WIDEST_TYPED = 130  # a longer line of plain text was not wrapped by its writer
LINES_A_PAGE, ELEMENTS_A_PAGE = 50, 300  # what counts as a page towards the limit
_SIZE, _HEADING_SIZE, _LETTER, _PITCH, _GAP = 10.0, 13.0, 5.0, 12.0, 7.0  # points
_HANG = 4  # characters

_ODD = re.compile(r"[^\x20-\x7e]")
_MENDED_AT_A_BREAK = re.compile(r"[-–—¬]$|/|:.|www\.|10\.|(?i:https?|ftp|urn):")


@dataclass(slots=True, kw_only=True)
class Block:
    """A paragraph, or what stands between two line breaks."""

    text: str
    markup: Markup = field(default_factory=Markup)
    italic: float = 0.0
    bold: float = 0.0
    indent: int = 0  # characters
    spaced: bool = True  # set off from the block before
    rank: int = 0  # of a heading, from 1 for the highest; 0 if unknown
    note: Note | None = None  # one object for all blocks of a note


def clean(text: str) -> str:
    """With composed accents, plain spaces, and no ligatures or invisible characters."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _ODD.sub(lambda match: plain_char(match[0]), text))
    return " ".join(text.split())


def check_amount(name: str, limits: Limits, *, characters: float, longest: float) -> None:
    """Refuse too much text before it is split into words, which take twenty times the memory."""
    limits.check("page_characters", longest, name, "a paragraph")
    limits.check("pages", characters / WIDTH / LINES_A_PAGE, name)


def set_blocks(blocks: Sequence[Block], name: str, limits: Limits) -> Document:
    """One endless page. Notes go to its foot, so they leave no holes in the text."""
    limits.check("pages", sum(1 + len(b.text) // WIDTH for b in blocks) / LINES_A_PAGE, name)
    for block in blocks:
        limits.check("page_characters", len(block.text), name, "a paragraph")
    mark_typed_notes(blocks)
    mark_sections(blocks)
    lines: list[Line] = []
    notes: list[Note] = []
    top = 0.0
    for block in blocks:
        markup, first = block.markup, len(lines)
        top += _GAP * (block.spaced and not markup.joined and not block.note) * (1 + markup.heading)
        whole = markup.typed and len(block.text) <= WIDEST_TYPED
        for row, text in enumerate([block.text] if whole else _wrap(block.text)):
            lines.append(_line(block, text, top, wrapped=row > 0))
            top += 0 if block.note else _PITCH
        if block.note:
            notes += [] if block.note.lines else [block.note]
            block.note.lines += range(first, len(lines))
    for number, i in enumerate(i for note in notes for i in note.lines):
        lines[i].top = top + number * _PITCH  # each line has a height of its own
        lines[i].bottom = lines[i].top + _SIZE
    right = sorted(line.x1 for line in lines)[len(lines) * 19 // 20] if lines else 0.0
    for line in lines:
        line.right = right
    page = Page(width=right, height=top)
    return Document(pages=[page], lines=lines, paged=False, notes=notes)


def _line(block: Block, text: str, top: float, wrapped: bool) -> Line:
    x0 = (block.indent + _HANG * (wrapped or block.markup.joined)) * _LETTER
    return Line(
        text=text,
        page=1,
        x0=x0,
        top=top,
        x1=x0 + len(text) * _LETTER,
        bottom=top + _SIZE,
        size=_HEADING_SIZE if block.markup.heading else _SIZE,
        italic=block.italic,
        bold=1.0 if block.markup.heading else block.bold,
        markup=block.markup,
        wrapped=wrapped,
    )


def _wrap(text: str) -> Iterator[str]:
    """Never after a hyphen or an address, where joining the lines again might drop the space."""
    words: list[str] = []
    length = 0
    for word in text.split(" "):
        if words and length + len(word) > WIDTH and not _MENDED_AT_A_BREAK.search(words[-1]):
            yield " ".join(words)
            words, length = [], _HANG
        words.append(word)
        length += len(word) + 1
    yield " ".join(words)
