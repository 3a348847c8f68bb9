"""Where words begin: from blanks and gaps, with letter-spaced words closed up."""

from __future__ import annotations

import numpy as np

from refnet.read.glyphs import ITALIC, SPACED, Array, Glyphs

# In ems:
WORD_GAP = 0.13  # the thinnest word space is about 0.17, the widest kern about 0.08
KERNED_GAP = 0.07
NO_ROOM = 0.035
WIDEST_SPACING = 1.0  # letters further apart are cells of a table

MIN_SPACED_LETTERS = 4  # single letters in a row that make a letter-spaced word


def word_starts(glyphs: Glyphs, starts: Array) -> Array:
    """Which glyphs follow a word space. `starts` are the first glyphs of the lines."""
    gap = np.zeros(len(glyphs))
    gap[1:] = (glyphs.x0[1:] - glyphs.x1[:-1]) / np.maximum(glyphs.size[1:], glyphs.size[:-1])
    gap[starts] = np.inf
    spaced: Array = _true_blanks(glyphs, gap) | (gap > WORD_GAP)
    spaced[_kerned_spaces(glyphs, gap)] = True
    single = np.concatenate([[False], spaced & np.append(spaced[1:], True), [False]])
    runs = np.flatnonzero(single[1:] != single[:-1]).reshape(-1, 2)
    for start, end in runs[runs[:, 1] - runs[:, 0] >= MIN_SPACED_LETTERS - 1].tolist():
        _close_up(glyphs.code, gap, spaced, start, end)
    spaced[starts] = False
    return spaced


def _true_blanks(glyphs: Glyphs, gap: Array) -> Array:
    """Some programs draw a blank that takes no room at a ligature or a possible hyphen."""
    blank: Array = glyphs.style & SPACED != 0
    idle = np.flatnonzero(blank & (np.abs(gap) < NO_ROOM))
    if len(idle) > 0.2 * blank.sum():
        return blank  # an OCR layer whose words touch
    code, slanted = glyphs.code, glyphs.style[idle - 1] & ITALIC != 0
    overhang = (slanted | (code[idle - 1] == ord("f"))) & (code[idle - 2] != ord("f"))
    blank[idle[(code[idle] >= ord("a")) & (code[idle - 1] >= ord("A")) & ~overhang]] = False
    return blank


def _kerned_spaces(glyphs: Glyphs, gap: Array) -> Array:
    """A narrow gap parts two words if a small letter stands before it and a capital after it."""
    at = np.flatnonzero((gap > KERNED_GAP) & (gap <= WORD_GAP))
    before, after = glyphs.code[at - 1], glyphs.code[at]
    opens = ((after >= ord("A")) & (after <= ord("Z"))) | ((after > ord("0")) & (after <= ord("9")))
    closes = (before >= ord("a")) & (before <= ord("z")) & (gap[at - 1] < NO_ROOM)
    level = (glyphs.size[at] == glyphs.size[at - 1]) & (glyphs.base[at] == glyphs.base[at - 1])
    found: Array = at[opens & closes & level]
    return found


def _close_up(code: Array, gap: Array, spaced: Array, start: int, end: int) -> None:
    """Join a run of single letters into words, which the wider gaps divide."""
    if sum(chr(c).isalpha() for c in code[start:end].tolist()) < 0.7 * (end - start):
        return
    inner = sorted(gap[start + 1 : end].tolist())
    usual = inner[(len(inner) - 1) // 2]
    if usual < (WIDEST_SPACING if end - start >= MIN_SPACED_LETTERS else 1.5 * WORD_GAP):
        around = slice(start, end + 1)
        spaced[around] &= gap[around] >= 1.3 * usual + 0.07
