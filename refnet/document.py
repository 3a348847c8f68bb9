"""A document owns its text as lines; notes and passages point into it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from refnet.record import Box

ELSEWHERE = -2  # a section that a true heading gives to other works, as "Cited by" does


@dataclass(slots=True, kw_only=True)
class Markup:
    """What a web page, a Word file or a text file states about one block of its text."""

    typed: bool = False  # a line of plain text, which may end in the middle of an entry
    joined: bool = False  # in one list item, row or card with the block before
    heading: bool = False
    item: bool = False  # in a list item
    alike: int = 0  # how many sibling elements are like its own
    link: float = 0.0  # share of the characters
    called: bool = False  # a link in the page leads here
    named: int = 0  # 1 if the elements around it are named as references, -1 as something else
    section: int = 0  # the same, by the heading above it; or ELSEWHERE
    doi: str | None = None  # of a link


@dataclass(slots=True, kw_only=True)
class Line:
    """One printed line of one column. Measures are points from the page's top left."""

    text: str
    page: int
    x0: float
    top: float
    x1: float
    bottom: float
    size: float
    italic: float = 0.0  # share of the characters
    bold: float = 0.0
    raised: tuple[tuple[int, int], ...] = ()  # character ranges set as superscripts
    edges: Sequence[float] = ()  # where each character starts; empty if evenly spread
    left: float = 0.0  # the margins of the line's column
    right: float = 0.0
    markup: Markup | None = None  # of its block, in a source without pages
    wrapped: bool = False  # goes on with the block of the line before

    def box(self, start: int, end: int) -> Box:
        """The box around `text[start:end]`."""
        x0, x1 = round(self._edge(start), 1), round(self._edge(end), 1)
        top, bottom = round(self.top, 1), round(self.bottom, 1)
        return Box(page=self.page, x0=min(x0, x1), top=top, x1=max(x0, x1), bottom=bottom)

    def _edge(self, offset: int) -> float:
        if offset >= len(self.text):
            return self.x1
        if offset < len(self.edges):
            return float(self.edges[offset])
        return self.x0 + (self.x1 - self.x0) * offset / len(self.text)


@dataclass(slots=True, kw_only=True)
class Page:
    width: float
    height: float
    label: str | None = None  # the printed page number
    rules: list[Box] = field(default_factory=list)  # horizontal lines, as above footnotes


@dataclass(slots=True, kw_only=True)
class Document:
    """Lines in reading order, without running heads and page numbers."""

    pages: list[Page]
    lines: list[Line]
    doi: str | None = None
    warnings: list[str] = field(default_factory=list)
    paged: bool = True  # if not, pages and measures are made up for the classifier alone
    notes: list[Note] | None = None  # where the source states them; else the layout is searched


@dataclass(slots=True, kw_only=True)
class Note:
    """A footnote or an endnote."""

    location: Literal["footnote", "endnote"]
    marker: str | None
    lines: list[int]  # positions in `Document.lines`; a note may run on to a later page
    skip: int = 0  # characters of the first line that the marker takes
    chapter: int = 0  # goes up each time that the numbering restarts
    stated: Sequence[str] = ()  # the citations that open it, where its markup gives their extent
