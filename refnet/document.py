"""A document owns its text as lines; notes and passages point into it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from refnet.record import Box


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


@dataclass(slots=True, kw_only=True)
class Note:
    """A footnote or an endnote."""

    location: Literal["footnote", "endnote"]
    marker: str | None
    lines: list[int]  # positions in `Document.lines`; a note may run on to a later page
    skip: int = 0  # characters of the first line that the marker takes
    chapter: int = 0  # goes up each time that the numbering restarts
