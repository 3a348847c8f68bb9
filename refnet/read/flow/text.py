"""Plain text: each line is a block, and keeps its indent and the blank line above it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from refnet.document import Document, Markup
from refnet.read.flow.blocks import LINES_A_PAGE, Block, check_amount, clean, set_blocks
from refnet.read.flow.sections import is_heading
from refnet.read.list_marks import BULLET, DASH
from refnet.read.options import Limits

_DEEPEST = 40  # characters of indent
_RULE = re.compile(r"[-=_*~]{3,}")
_HEADING_MARK = re.compile(r"#{1,6} (?=\S)")


def read_text(text: str, name: str, limits: Limits) -> Document:
    limits.check("pages", max(text.count("\n"), text.count("\r")) / 2 / LINES_A_PAGE, name)
    lines = text.splitlines()
    check_amount(name, limits, characters=len(text), longest=max(map(len, lines), default=0))
    blocks = list(typed_blocks(lines))
    drop_bullets(blocks)
    return set_blocks(blocks, name, limits)


def typed_blocks(lines: Iterable[str]) -> Iterator[Block]:
    spaced = True
    for line in lines:
        text = clean(line)
        if not text or _RULE.fullmatch(text):
            spaced = True
            continue
        start = line[:_DEEPEST].expandtabs(4)
        mark = _HEADING_MARK.match(text)
        yield Block(
            text=text[mark.end() :] if mark else text,
            markup=Markup(typed=True, heading=bool(mark)),
            indent=min(len(start) - len(start.lstrip()), _DEEPEST),
            spaced=spaced,
        )
        spaced = False


def drop_bullets(blocks: list[Block]) -> None:
    """A typed bullet makes a list item. So does a dash, unless it may stand for an author."""
    dashed = False
    for before, block in zip([None, *blocks], blocks, strict=False):
        dash = DASH.match(block.text)
        opens_list = before is None or (len(before.text) < 40 and before.text[-1] != ".")
        dashed = dashed and not is_heading(block.text)
        dashed = dashed or bool(dash and opens_list and block.text[dash.end()].isupper())
        if bullet := BULLET.match(block.text) or (dash if dashed else None):
            block.text, block.markup.item, block.spaced = block.text[bullet.end() :], True, True
