"""From a PDF library's pages to a document. Only the lines of a page outlive its turn."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from refnet.document import Document, Line, Page
from refnet.read.doi import own_doi
from refnet.read.furniture import set_aside
from refnet.read.glyphs import Sheet, upright
from refnet.read.letters import garbled, letters
from refnet.read.lines import build_lines
from refnet.read.numbering import LineNumbers
from refnet.read.pieces import cut_pieces
from refnet.record import Box

MAX_RULES = 100  # on a page; more are a drawing, of which only the lowest are kept
MAX_LISTED = 8  # page ranges in a warning
STAMP = 300  # characters; an archive's stamp on a scan has fewer
SCAN_COVER = 0.25  # of a page: how much its images cover, at least, if they hold its text
OUTLINES = 200  # paths; fewer cannot be a page of letters drawn as shapes

DAMAGED = "damaged and left out"
IMAGE = "an image with no text"
GARBLED = "garbled text, from a font without a character map"


@dataclass(slots=True)
class Leaf:
    """One page as it was read, and what is wrong with it."""

    page: Page = field(default_factory=lambda: Page(width=612.0, height=792.0))
    lines: list[Line] = field(default_factory=list)
    flaw: str = ""


def read_leaf(sheet: Sheet | None, number: int, line_numbers: LineNumbers) -> Leaf:
    if sheet is None:
        return Leaf(flaw=DAMAGED)
    with np.errstate(all="ignore"):  # a damaged page can hold any number
        glyphs, rules, width, height = upright(sheet)
        flaw = GARBLED if garbled(glyphs) else IMAGE if _pictured(sheet) else ""
        glyphs, lines = letters(glyphs), []
        if len(glyphs):
            lines = build_lines(glyphs, line_numbers.strip(cut_pieces(glyphs), glyphs), number)
    boxes = [
        Box(page=number, x0=x0, top=top, x1=x1, bottom=bottom)
        for x0, top, x1, bottom in rules[np.argsort(rules[:, 1])][-MAX_RULES:].round(1).tolist()
    ]
    return Leaf(Page(width=width, height=height, rules=boxes), lines, flaw)


def _pictured(sheet: Sheet) -> bool:
    """Whether the page's text, if it has any, is in a picture."""
    if len(sheet.code) > STAMP:
        return False
    covered = (sheet.images[:, 2:] - sheet.images[:, :2]).prod(axis=1).sum()
    least = SCAN_COVER * sheet.width * sheet.height if len(sheet.code) else 0
    return bool(covered > least) or (len(sheet.strokes) > OUTLINES and not len(sheet.code))


def build_document(leaves: Mapping[int, Leaf], count: int, warnings: list[str]) -> Document:
    """`leaves` are the chosen ones of `count` pages."""
    every = [leaves.get(number) or Leaf() for number in range(1, count + 1)]
    pages = [leaf.page for leaf in every]
    furniture = set_aside(pages, [leaf.lines for leaf in every])
    lines = [line for leaf in every for line in leaf.lines]
    if not lines and not warnings:
        warnings = ["the PDF holds no text"]
    return Document(pages=pages, lines=lines, doi=own_doi(lines, furniture), warnings=warnings)


def listed(numbers: list[int]) -> str:
    """As in "pages 2-5, 9"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs[:MAX_LISTED])
    more = " and others" if len(runs) > MAX_LISTED else ""
    return f"page{'s' if len(numbers) > 1 else ''} {shown}{more}"
