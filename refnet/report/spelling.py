"""Text without case, accents and punctuation, and the slips that a printer makes."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from rapidfuzz.distance import OSA

from refnet.record import Name
from refnet.resolve import compare, lexicon

SHORTEST_MISPRINTED = 5  # in a shorter word, one other letter makes another word: Iran, Iraq
FIRST_IDEOGRAPH = "\u2e80"  # from here on a character is a word or a syllable

_SPELT_UMLAUT = re.compile(r"(?<=[aou])e(?=[b-df-hj-np-tv-z])")
_OPPOSITES = ({"micro", "macro"}, {"mikro", "makro"})
_ROMAN = re.compile(r"(?=.)c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})")
_NUMERALS = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}


class _Letters(dict[int, str]):
    """`compare.words` as a table for `str.translate`, which is many times quicker."""

    def __missing__(self, code: int) -> str:
        silent = unicodedata.combining(chr(code)) or chr(code) in "'’\xad"
        self[code] = "" if silent else compare.fold(chr(code)) or " "
        return self[code]


_LETTERS = _Letters(str.maketrans(dict(zip("øØłŁđĐı", "oollddi", strict=True))))


def words(text: str | None) -> list[str]:
    """Folded words, in which "Müller", "Mueller" and "MULLER" are the same."""
    return _SPELT_UMLAUT.sub("", text.translate(_LETTERS)).split() if text else []


def letters(text: str | None) -> str:
    return "".join(words(text))


def misprinted(one: str, other: str) -> bool:
    """Whether two folded words differ by at most a letter changed, added, lost or moved.

    Another first letter makes another word ("typical", "atypical"), and so does "macro".
    """
    if one == other:
        return True
    if one[0] != other[0] or OSA.distance(one, other, score_cutoff=1) > 1:
        return False
    if max(one + other) >= FIRST_IDEOGRAPH or not (one.isalpha() or other.isalpha()):
        return False
    if len(one) != len(other):
        return len(one) + len(other) >= SHORTEST_MISPRINTED
    if len(one) < SHORTEST_MISPRINTED:
        return sorted(one) == sorted(other)
    return {one[:5], other[:5]} not in _OPPOSITES


def arabic(word: str) -> str:
    """A Roman number in digits, and any other word as it is."""
    if not _ROMAN.fullmatch(word):
        return word
    values = [_NUMERALS[letter] for letter in word]
    following = [*values[1:], 0]
    return str(sum(-a if a < b else a for a, b in zip(values, following, strict=True)))


def name_words(name: Name) -> tuple[str, tuple[str, ...]]:
    given = name.given if name.family and name.given else ""
    return _surname(name.family or name.literal or name.given), _given_names(given)


@lru_cache(maxsize=1 << 17)
def _surname(family: str | None) -> str:
    """The family name without particles."""
    found = words(family)
    return "".join(word for word in found if word not in lexicon.PARTICLES) or "".join(found)


@lru_cache(maxsize=1 << 16)
def _given_names(given: str) -> tuple[str, ...]:
    """The given names, with "JR" as two initials."""
    spaced = re.sub(r"\b[A-Z]{2,3}\b", lambda initials: " ".join(initials[0]), given)
    return tuple(word for word in words(spaced) if len(word) == 1 or word not in lexicon.PARTICLES)
