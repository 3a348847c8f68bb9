"""Names and titles compared without case, accents, punctuation or a scanner's slips."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from refnet.record import Fields, Name
from refnet.resolve import lexicon

SAME_TITLE = 92  # per cent alike: a misread letter or two, but not another word
LETTERS_PER_SLIP = 5  # a word may differ in one letter of this many
MOST_SLIPS = 2


@lru_cache(maxsize=1 << 14)
def words(text: str | None) -> tuple[str, ...]:
    """The words of `text` in lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text or "").casefold()
    if not letters.isascii():
        letters = "".join(c for c in letters if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+", letters))


def fold(text: str | None) -> str:
    return "".join(words(text))


def alike(one: str, other: str) -> bool:
    """Whether two folded words are one word. Numbers have to be equal."""
    if one == other:
        return True
    slips = min(max(len(one), len(other)) // LETTERS_PER_SLIP, MOST_SLIPS)
    if not slips or one.isdigit() or other.isdigit():
        return False
    return Levenshtein.distance(one, other, score_cutoff=slips) <= slips


def among(word: str, held: tuple[str, ...]) -> bool:
    """Whether any of `held` is `alike`."""
    if word in held:
        return True
    near = process.extract_iter(word, held, scorer=Levenshtein.distance, score_cutoff=MOST_SLIPS)
    return any(alike(word, other) for other, _, _ in near)


def surname(name: Name) -> tuple[str, ...]:
    """The words that identify a name: its family name without particles."""
    every = words(name.family or name.literal)
    return tuple(word for word in every if word not in lexicon.PARTICLES) or every


def same_name(one: Name, other: Name) -> bool:
    """Whether two names may be one person's, as "Roe" and "A. B. Roe" may."""
    ours, theirs = surname(one), surname(other)
    if alike("".join(ours), "".join(theirs)):
        return True
    if one.literal or other.literal:
        return False
    fewer, more = sorted((ours, theirs), key=len)
    return bool(fewer) and all(any(alike(a, b) for b in more) for a in fewer)


def initials_differ(one: Name, other: Name) -> bool:
    """Whether neither's first initial is among the other's, as "B." is among those of "Ada Bo"."""
    ours, theirs = ([word[0] for word in words(name.given)] for name in (one, other))
    return bool(ours and theirs) and ours[0] not in theirs and theirs[0] not in ours


def creators(fields: Fields) -> list[Name]:
    """The names that a work is cited by."""
    return fields.author or fields.editor


def numbers(text: str | None) -> list[str]:
    """Arabic and Roman numbers, which tell the parts of one title apart."""
    return [word for word in words(text) if word.isdigit() or re.fullmatch("[ivx]+", word)]


def same_title(one: str | None, other: str | None) -> bool:
    if numbers(one) != numbers(other):
        return False
    return bool(fold(one)) and fuzz.ratio(fold(one), fold(other)) >= SAME_TITLE


def same_main_title(one: str | None, other: str | None) -> bool:
    """Whether the titles are the same, or one is the other without its subtitle."""
    shorter, longer = sorted((one or "", other or ""), key=len)
    main = re.split(r"[.:?!;]\s|\s[-–—]\s", longer, maxsplit=1)[0]
    return same_title(shorter, longer) or same_title(shorter, main)
