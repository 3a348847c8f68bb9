"""From drawn characters to letters: no blanks, ligatures, loose accents or control codes."""

from __future__ import annotations

import string
import sys
import unicodedata
from functools import lru_cache

import numpy as np

from refnet.read.glyphs import RAISED, SPACED, Array, Glyphs
from refnet.read.mend import ACCENTS, compose, plain_char

_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True))
_UNREADABLE = ("Cc", "Co", "Cs", "Cn")
_LATIN, _VOWELS = list(string.ascii_letters.encode()), list(b"aeiouyAEIOUY")
_RARE_SIGNS = list(b"!\"#$%&'*+")
SOFT_HYPHEN = 0xAD
GARBLED_SHARE = 0.1  # a font without a character map shows even its blanks as control codes
FEW_VOWELS, ENOUGH = 0.23, 500  # of this many letters; Czech has 0.33, and shifted English 0.15
SYLLABLE_SHARE = (0.1, 0.8)  # of the blanks; if all take no room, it is an OCR layer's habit
BLANK_REACH = 2.0  # ems; on a turned page, PDFium can put a blank before text from elsewhere
ACCENT_REACH = 5_000  # glyphs drawn between a letter and its accent: about a page
USUAL_WIDTH = (0.2, 1.3)  # of a page's median letter, in ems; beyond it the size is not in points


def garbled(glyphs: Glyphs) -> bool:
    """Whether a page's characters are unknown, or make no words in any language."""
    odd, counts = np.unique(glyphs.code[_unusual(glyphs.code)], return_counts=True)
    unreadable = counts[[_unreadable(code) for code in odd.tolist()]].sum() if len(odd) else 0
    if unreadable > max(GARBLED_SHARE * len(glyphs), 10):
        return True
    tally = np.bincount(np.minimum(glyphs.code, 127), minlength=128)
    latin, signs = tally[_LATIN].sum(), tally[_RARE_SIGNS]
    if signs.sum() > GARBLED_SHARE * len(glyphs) and (signs > 5).sum() > len(signs) / 2:
        return True  # the font's letters are numbered from "!" on
    return bool(latin > max(len(glyphs) / 2, ENOUGH) and tally[_VOWELS].sum() < FEW_VOWELS * latin)


def letters(glyphs: Glyphs) -> Glyphs:
    """The page's visible letters, with SPACED set on those that follow a blank."""
    glyphs = _spell_out(_without_idle_hyphens(glyphs))
    blank = glyphs.code == 32
    glyphs.style[_after_blanks(glyphs, np.flatnonzero(blank[:-1]))] |= SPACED
    glyphs = glyphs.take(np.flatnonzero(~blank))
    if len(glyphs):
        _mend_sizes(glyphs)
    return _attach_accents(glyphs)


def _after_blanks(glyphs: Glyphs, blanks: Array) -> Array:
    """The glyphs that follow one of these blanks in its line, unless it only marks a syllable.

    Some programs draw a blank at each place for a hyphen, and the next letter over it.
    """
    after, em = blanks + 1, glyphs.size[blanks]
    room = np.abs(glyphs.x0[after] - glyphs.x0[blanks]) / em
    true = (np.abs(glyphs.base[after] - glyphs.base[blanks]) < 0.6 * em) & (room < BLANK_REACH)
    drawn = glyphs.x1[blanks] > glyphs.x0[blanks]
    if SYLLABLE_SHARE[0] < (drawn & (room < 0.01)).sum() / max(drawn.sum(), 1) < SYLLABLE_SHARE[1]:
        true &= ~drawn | (room >= 0.1)
    found: Array = after[true]
    return found


def _without_idle_hyphens(glyphs: Glyphs) -> Glyphs:
    """Drop the soft hyphens that take no room in their line."""
    soft = np.flatnonzero(glyphs.code[:-1] == SOFT_HYPHEN)
    advance = (glyphs.x0[soft + 1] - glyphs.x0[soft]) / glyphs.size[soft]
    idle = soft[np.abs(advance) < 0.1]
    return glyphs.take(np.delete(np.arange(len(glyphs)), idle)) if len(idle) else glyphs


def _unusual(code: Array) -> Array:
    return np.flatnonzero((code < 32) | (code > 126))


@lru_cache(maxsize=4096)
def _unreadable(code: int) -> bool:
    if code > sys.maxunicode or code == 0xFFFD:
        return True
    return code not in (9, 10, 13) and unicodedata.category(chr(code)) in _UNREADABLE


@lru_cache(maxsize=4096)
def _spelling(code: int) -> str:
    if code == SOFT_HYPHEN:
        return "-"  # a soft hyphen that is drawn
    if 0xD800 <= code <= 0xDFFF or code > sys.maxunicode:
        return ""
    return _SUPERSCRIPTS.get(chr(code)) or plain_char(chr(code))


def _spell_out(glyphs: Glyphs) -> Glyphs:
    """Replace each unusual character by its plain spelling, which shares its width."""
    odd = _unusual(glyphs.code)
    changes = [
        (i, code, spelling)
        for i, code in zip(odd.tolist(), glyphs.code[odd].tolist(), strict=True)
        if len(spelling := _spelling(code)) != 1 or ord(spelling) != code
    ]
    if not changes:
        return glyphs
    counts = np.ones(len(glyphs), np.intp)
    counts[[i for i, _, _ in changes]] = [len(spelling) for _, _, spelling in changes]
    starts = np.cumsum(counts) - counts
    spelt = glyphs.take(np.repeat(np.arange(len(glyphs)), counts))
    for i, code, spelling in changes:
        for k, char in enumerate(spelling):
            at, step = starts[i] + k, (glyphs.x1[i] - glyphs.x0[i]) / len(spelling)
            spelt.code[at] = ord(char)
            spelt.x0[at], spelt.x1[at] = glyphs.x0[i] + k * step, glyphs.x0[i] + (k + 1) * step
            if chr(code) in _SUPERSCRIPTS:
                spelt.style[at] |= RAISED
    return spelt


def _mend_sizes(glyphs: Glyphs) -> None:
    """Bitmap fonts state their size in units of their own; take it from the letters' widths."""
    widths = glyphs.x1 - glyphs.x0
    ratios = np.sort(widths[::7] / glyphs.size[::7])
    ratio = ratios[len(ratios) // 2]
    if ratio > 0 and not USUAL_WIDTH[0] < ratio < USUAL_WIDTH[1]:
        glyphs.size = glyphs.size * ratio * 2


def _attach_accents(glyphs: Glyphs) -> Glyphs:
    """Merge each accent with the letter that it is drawn over, or that it follows if combining."""
    code = glyphs.code
    maybe = np.flatnonzero((code >= 0x5E) & ((code <= 0x60) | (code > 0x7D)))
    attached: list[int] = []
    for i, char in zip(maybe.tolist(), map(chr, code[maybe].tolist()), strict=True):
        if char in ACCENTS:
            mark, bearer = ACCENTS[char], _letter_under(glyphs, i)
        elif unicodedata.combining(char):
            wide = glyphs.x1[i] - glyphs.x0[i] > 0.1 * glyphs.size[i]
            mark, bearer = char, _letter_under(glyphs, i) if wide else None
            if bearer is None and i:
                bearer = i - 2 if attached[-1:] == [i - 1] and i > 1 else i - 1
        else:
            continue
        if bearer is not None and (letter := compose(chr(code[bearer]), mark)):
            code[bearer] = ord(letter)
            if bearer == i + 1:
                glyphs.style[bearer] |= glyphs.style[i] & SPACED
            attached.append(i)
    return glyphs.take(np.delete(np.arange(len(code)), attached)) if attached else glyphs


def _letter_under(glyphs: Glyphs, accent: int) -> int | None:
    near = slice(max(accent - ACCENT_REACH, 0), accent + ACCENT_REACH)
    x0, x1, middle = glyphs.x0[near], glyphs.x1[near], (glyphs.x0[accent] + glyphs.x1[accent]) / 2
    rise = np.abs(glyphs.base[near] - glyphs.base[accent])
    under = (x0 < middle) & (middle < x1) & (rise < 0.6 * glyphs.size[accent])
    under[accent - near.start] = False
    found = np.flatnonzero(under)
    if not len(found):
        return None
    return int(near.start + found[np.abs(x0[found] + x1[found] - 2 * middle).argmin()])
