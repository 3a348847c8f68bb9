"""From a PDF library's pages to a document. Only the lines of a page outlive its turn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from refnet.document import Document, Line, Page
from refnet.errors import RefnetError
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

_UNREADABLE = "damaged and left out"
_IMAGE = "an image with no text"
_GARBLED = "garbled text, from a font without a character map"


def build_document(sheets: Iterable[Sheet | None], name: str) -> Document:
    pages: list[Page] = []
    lines: list[list[Line]] = []
    flaws: dict[str, list[int]] = defaultdict(list)
    illustrated = []
    line_numbers = LineNumbers()
    for number, sheet in enumerate(sheets, 1):
        lines.append([])
        if sheet is None:
            pages.append(Page(width=612.0, height=792.0))
            flaws[_UNREADABLE].append(number)
            continue
        if sheet.has_image:
            illustrated.append(number)
        with np.errstate(all="ignore"):  # a damaged page can hold any number
            glyphs, rules, width, height = upright(sheet)
            if garbled(glyphs):
                flaws[_GARBLED].append(number)
            glyphs = letters(glyphs)
            if len(glyphs):
                pieces = line_numbers.strip(cut_pieces(glyphs), glyphs)
                lines[-1] = build_lines(glyphs, pieces, number)
        boxes = [
            Box(page=number, x0=x0, top=top, x1=x1, bottom=bottom)
            for x0, top, x1, bottom in rules[np.argsort(rules[:, 1])][-MAX_RULES:].round(1).tolist()
        ]
        pages.append(Page(width=width, height=height, rules=boxes))

    if len(flaws[_UNREADABLE]) == len(pages):
        raise RefnetError("damaged", f"{name}: the PDF is damaged: no page can be read")
    furniture = set_aside(pages, lines)
    text = [line for own in lines for line in own]
    flaws[_IMAGE] = [number for number in illustrated if not lines[number - 1]]
    if not text and illustrated and not flaws[_GARBLED]:
        raise RefnetError("scan", f"{name}: the PDF is a scan with no text; run OCR on it first")
    warnings = [f"{_listed(numbers)}: {flaw}" for flaw, numbers in flaws.items() if numbers]
    if not text and not warnings:
        warnings.append("the PDF holds no text")
    return Document(pages=pages, lines=text, doi=own_doi(text, furniture), warnings=warnings)


def _listed(numbers: list[int]) -> str:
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
