"""One way in which a work is cited, reduced to what tells works apart."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from sys import intern
from typing import NamedTuple

from refnet.export.entries import inverted
from refnet.record import Fields, Name
from refnet.report.spelling import arabic, letters, name_words, words
from refnet.report.titles import fold_title

LONGEST_TITLE = 400  # characters compared; more is a paragraph taken for a title

_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")
_LETTERED = re.compile(r"\b([12][0-9]{3})([a-h])\b")
_NUMBER = re.compile(r"[0-9]{1,9}")


@dataclass(slots=True, eq=False)
class Person:
    """One spelling of a name. A corpus holds each once, so they compare by identity."""

    printed: str  # the family name first
    family: str
    surname: str  # folded, as are the given names
    given: tuple[str, ...]

    @classmethod
    def of(cls, name: Name) -> Person:
        family = intern(name.family or name.literal or name.given or "")
        return cls(inverted(name), family, *name_words(name))


class Marks(NamedTuple):
    """Folded values, empty where none is printed."""

    surname: str
    initials: str
    year: str
    letter: str  # the "b" of "1993b"
    title: str  # words with spaces between them
    container: str
    volume: str
    pages: tuple[int, ...]  # the first and the last
    doi: str
    shelf: str  # an archive's shelfmark, or what else names a work without a title


@dataclass(slots=True, eq=False)
class Variant:
    """References with the same marks. The values as printed are those of the first one."""

    marks: Marks
    raw: str
    title: str
    container: str
    type: str
    names: tuple[Person, ...]
    printed: list[str]  # each full citation
    lettered_in: set[int] | None = None  # the documents that print its year with the letter
    documents: int = 0
    citations: int = 0


def marks(fields: Fields, names: tuple[Person, ...], raw: str) -> Marks:
    surname, given = (names[0].surname, names[0].given) if names else ("", ())
    year = _YEAR.search(fields.year or "")
    title = fold_title((fields.title or "")[:LONGEST_TITLE])
    volume, pages = _volume(fields.volume), _pages(fields.pages)
    shelf = " ".join(words(fields.archive_location))
    if shelf:
        shelf = f"{letters(fields.archive)} {shelf}"
    elif not (title or fields.doi or (volume and pages and fields.container)):
        shelf = fields.url or letters(raw)
    elif not (surname or pages):
        shelf = fields.url or ""
    return Marks(
        surname=surname,
        initials=intern("".join(word[0] for word in given)),
        year=intern(year[0]) if year else "",
        letter=dict(_LETTERED.findall(raw)).get(year[0], "") if year else "",
        title=title,
        container=_container(fields.container or ""),
        volume=intern(volume),
        pages=pages,
        doi=(fields.doi or "").lower(),
        shelf=shelf,
    )


@lru_cache(maxsize=1 << 16)
def _container(text: str) -> str:
    return intern(fold_title(text[:LONGEST_TITLE]).replace(" ", ""))


def _volume(text: str | None) -> str:
    if number := _NUMBER.search(text or ""):
        return str(int(number[0]))
    return next(filter(str.isdigit, map(arabic, words(text))), "")


def _pages(text: str | None) -> tuple[int, ...]:
    numbers = [int(number) for number in _NUMBER.findall(text or "")]
    return (numbers[0], max(numbers)) if numbers else ()
