"""Superscripts, and the lines that hold several notes."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from refnet.document import Line
from refnet.read.glyphs import RAISED, Array, Glyphs

# In ems:
RISE = 0.17
SUPERIOR_WIDTH = (0.2, 0.41)  # ordinary figures are 0.45 or wider, except a proportional "1"
NOTE_GAP = 0.9  # between two notes on one line

_NUMBER = re.compile(r"\d{1,4}(?!\d)")


def superscripts(glyphs: Glyphs, base: Array, size: Array, starts: Array, spaced: Array) -> Array:
    """High and small glyphs, or just high ones where the line is level, as on a typewriter."""
    counts = np.diff(starts, append=len(glyphs))
    rise = (base - glyphs.base) / size
    level = np.add.reduceat(np.abs(rise) < 0.01, starts, dtype=np.intp) > 0.7 * counts
    raised: Array = (rise > RISE) & ((glyphs.size < 0.87 * size) | np.repeat(level, counts))
    raised |= glyphs.style & RAISED != 0
    raised[_superior_figures(glyphs, starts, spaced)] = True
    return raised


def _superior_figures(glyphs: Glyphs, starts: Array, spaced: Array) -> list[int]:
    """A font's own superscript figures stand on the baseline. Only their width gives them away."""
    code, width = glyphs.code, (glyphs.x1 - glyphs.x0) / glyphs.size
    digit = (code >= ord("0")) & (code <= ord("9"))
    narrow = np.flatnonzero(digit & (width > SUPERIOR_WIDTH[0]) & (width < SUPERIOR_WIDTH[1]))
    if not len(narrow) or len(np.unique(width[narrow].round(2))) > 8:
        return []  # an OCR layer has every width
    openings = set(starts.tolist())
    attached: list[Array] = []
    loose: list[Array] = []
    for run in np.split(narrow, np.flatnonzero(np.diff(narrow) > 1) + 1):
        first, after = int(run[0]), int(run[-1]) + 1
        leads_number = (
            after not in openings and digit[after : after + 1].any() and not spaced[after]
        )
        if first in openings:
            fits = not (leads_number and (code[run] == ord("1")).all())
        else:
            follows_word = not spaced[first] and chr(code[first - 1]) not in "0123456789([/-–"
            fits = follows_word and not leads_number
        (attached if fits and len(run) <= 4 else loose).append(run)
    # Where narrow figures also stand in the running text, they are just the font's figures.
    if not attached or len(loose) > 0.3 * len(attached):
        return []
    found: list[int] = np.concatenate(attached).tolist()
    return found if len(attached) > 1 else []


def split_notes(line: Line) -> list[Line]:
    """Short notes that share a line become a line each."""
    lines = []
    while line.edges and (line.raised or line.text[0].isdecimal()) and (cut := _next_note(line)):
        first, line = _cut(line, cut)
        lines.append(first)
    return [*lines, line]


def _cut(line: Line, cut: int) -> tuple[Line, Line]:
    first = replace(
        line,
        text=line.text[: cut - 1],
        x1=round(line.edges[cut - 1], 2),
        edges=line.edges[: cut - 1],
        raised=tuple(span for span in line.raised if span[0] < cut),
    )
    rest = replace(
        line,
        text=line.text[cut:],
        x0=round(line.edges[cut], 2),
        edges=line.edges[cut:],
        raised=tuple((start - cut, end - cut) for start, end in line.raised if start >= cut),
    )
    return first, rest


def _next_note(line: Line) -> int | None:
    text, opening = line.text, _NUMBER.match(line.text)
    following = str(int(opening[0]) + 1) if opening else None

    def wide(start: int) -> bool:
        return line.edges[start] - line.edges[start - 1] > NOTE_GAP * line.size

    for start, end in line.raised:
        label = text[start:end]
        opens = start > 2 and text[start - 1] == " " and end + 3 < len(text) and label.isdecimal()
        if opens and (label == following or (text[start - 2] == "." and wide(start))):
            return start
    start = text.find(f". {following}") + 2 if following else 1
    if start > 5 and re.match(rf"{following}[.)]? ?[^\W\d]", text[start:]) and wide(start):
        return start
    return None
