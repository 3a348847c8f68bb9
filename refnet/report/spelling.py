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
    """Whether two folded words differ by at most a letter changed, added, lost or moved."""
    if one == other:
        return True
    both = one + other
    if max(len(one), len(other)) < SHORTEST_MISPRINTED or max(both) >= FIRST_IDEOGRAPH:
        return False
    return OSA.distance(one, other, score_cutoff=1) <= 1


@lru_cache(maxsize=1 << 16)
def name_words(name: Name) -> tuple[str, tuple[str, ...]]:
    """The family name without particles, and the given names, with "JR" as two initials."""
    family = words(name.family or name.literal or name.given)
    given = name.given if name.family and name.given else ""
    spaced = re.sub(r"\b[A-Z]{2,3}\b", lambda initials: " ".join(initials[0]), given)
    surname = "".join(word for word in family if word not in lexicon.PARTICLES)
    first_names = (
        word for word in words(spaced) if len(word) == 1 or word not in lexicon.PARTICLES
    )
    return surname or "".join(family), tuple(first_names)
