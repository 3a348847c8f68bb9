"""Compare folded titles with each other, and seek them in a reference as it was printed.

Seeking makes up for the parser: it finds a title that was cut elsewhere or taken for a name.
"""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import accumulate, chain, takewhile

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from refnet.report.spelling import arabic, misprinted, words

MOST_SLIPS = 3  # in a title, and one in each word
RELATED = 70  # per cent alike

_ARTICLES = frozenset(("a", "an", "the"))
_AND = frozenset(("and", "und", "et"))  # as often printed as "&"
_NUMBER = re.compile(r"\d+|\b[ivx]+\b")
_BREAK = re.compile(r"""[.,:;?!()\[\]"“”„«»‹›‘]|\s[-–—/']|['’](?!\w)""")


def fold_title(text: str) -> str:
    found = [word for word in words(text) if word not in _AND]
    return " ".join(found[1:] if len(found) > 1 and found[0] in _ARTICLES else found)


def same(one: str, other: str) -> bool:
    """Whether the titles differ in misprints at most. "Part II" is no misprint of "Part III"."""
    ours, theirs = one.replace(" ", ""), other.replace(" ", "")
    slips = OSA.distance(ours, theirs, score_cutoff=MOST_SLIPS)
    if not slips:
        return True
    if slips > MOST_SLIPS or _numbers(one) != _numbers(other):
        return False
    our_words, their_words = one.split(), other.split()
    if len(our_words) != len(their_words):
        return slips == 1 and OSA.distance(one, other) == 2 and misprinted(ours, theirs)
    return all(map(misprinted, map(arabic, our_words), map(arabic, their_words)))


def related(one: str, other: str) -> bool:
    return fuzz.partial_ratio(one, other, score_cutoff=RELATED) > 0


def common_start(one: str, other: str) -> int:
    """The number of words with which both titles begin."""
    pairs = zip(one.split(), other.split(), strict=False)
    return sum(takewhile(bool, (misprinted(ours, theirs) for ours, theirs in pairs)))


def prints_words(raw: str, wanted: list[str]) -> bool:
    found = _phrases(raw)[0]
    return all(any(misprinted(word, each) for each in found) for word in wanted)


def names_other_part(rest: list[str], raw: str) -> bool:
    """Whether the rest of a title opens with a number, as in "Part 2", that `raw` lacks."""
    parts = _numbers(" ".join(rest[:2]))
    return bool(parts) and not set(parts) <= set(_numbers(" ".join(_phrases(raw)[0])))


def prints_title(raw: str, title: str) -> bool:
    """Whether `title` stands in the reference from one punctuation mark to another."""
    found, breaks = _phrases(raw)
    wanted = title.split()
    for start in breaks:
        if start < len(found) - 1 and found[start] in _ARTICLES:
            start += 1
        end = start + len(wanted)
        fitting = end in breaks and found[start][0] == title[0]
        if fitting and same(title, " ".join(found[start:end])):
            return True
    return False


def prints_name(raw: str, surname: str) -> bool:
    found = _phrases(raw)[0]
    return surname in found or surname in map("".join, zip(found, found[1:], strict=False))


def shared_words(one: str, other: str) -> set[str]:
    return set(_phrases(one)[0]).intersection(_phrases(other)[0])


@lru_cache(maxsize=1 << 15)
def _phrases(raw: str) -> tuple[tuple[str, ...], frozenset[int]]:
    """The folded words, and the places between them at which there is punctuation."""
    parts = [[word for word in words(part) if word not in _AND] for part in _BREAK.split(raw)]
    return tuple(chain(*parts)), frozenset(accumulate(map(len, parts), initial=0))


def _numbers(title: str) -> list[str]:
    return [arabic(number) for number in _NUMBER.findall(title)]
