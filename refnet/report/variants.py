"""One way in which a work is cited, reduced to what tells works apart."""

from __future__ import annotations

import re
from dataclasses import dataclass
from sys import intern
from typing import NamedTuple

from refnet.record import Fields, Name
from refnet.report.spelling import letters, name_words, words

LONGEST_TITLE = 400  # characters compared; more is a paragraph taken for a title

_YEAR = re.compile(r"(?<![0-9])[12][0-9]{3}(?![0-9])")
_NUMBER = re.compile(r"[0-9]{1,9}")
_SUBTITLE = re.compile(r"(?<=\w{3})\.\s|[:?!;]\s|\s[-–—(\[]")
_ARTICLES = frozenset(("a", "an", "the"))
_AND = frozenset(("and", "und", "et"))  # as often printed as "&"
_ROMAN = re.compile(r"(?=.)c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})")
_NUMERALS = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}


class Marks(NamedTuple):
    """Folded values, empty where none is printed."""

    surname: str
    initials: str
    year: str
    title: str  # words with spaces between them
    main_title: str  # empty unless a subtitle follows
    container: str
    volume: str
    pages: tuple[int, ...]  # the first and the last
    identifier: str  # a DOI
    shelf: str  # an archive's shelfmark, or what else names a work without a title


@dataclass(slots=True, eq=False)
class Variant:
    """References with the same marks. The values as printed are those of the first one."""

    marks: Marks
    raw: str
    title: str
    container: str
    type: str
    names: tuple[Name, ...]
    documents: int = 0
    citations: int = 0


def marks(fields: Fields, raw: str) -> Marks:
    names = fields.author or fields.editor
    surname, given = name_words(names[0]) if names else ("", ())
    year = _YEAR.search(fields.year or "")
    printed = (fields.title or "")[:LONGEST_TITLE]
    title, cut = _title(printed), _SUBTITLE.search(printed)
    volume, pages = _volume(fields.volume), _pages(fields.pages)
    shelf = " ".join(words(fields.archive_location))
    if shelf:
        shelf = f"{letters(fields.archive)} {shelf}"
    elif not (title or fields.doi or (volume and pages and fields.container)):
        shelf = fields.url or letters(raw)
    elif not (surname or pages):
        shelf = fields.url or ""
    return Marks(
        surname=intern(surname),
        initials=intern("".join(word[0] for word in given)),
        year=intern(year[0]) if year else "",
        title=title,
        main_title=_title(printed[: cut.start()]) if cut else "",
        container=intern(letters(fields.container)),
        volume=intern(volume),
        pages=pages,
        identifier=(fields.doi or "").lower(),
        shelf=shelf,
    )


def _title(text: str) -> str:
    found = [word for word in words(text) if word not in _AND]
    if len(found) > 1 and found[0] in _ARTICLES:
        del found[0]
    return " ".join(found)


def _volume(text: str | None) -> str:
    if number := _NUMBER.search(text or ""):
        return str(int(number[0]))
    return next(filter(str.isdigit, map(arabic, words(text))), "")


def arabic(word: str) -> str:
    """A Roman number in digits, and any other word as it is."""
    if not _ROMAN.fullmatch(word):
        return word
    values = [_NUMERALS[letter] for letter in word]
    following = [*values[1:], 0]
    return str(sum(-a if a < b else a for a, b in zip(values, following, strict=True)))


def _pages(text: str | None) -> tuple[int, ...]:
    numbers = [int(number) for number in _NUMBER.findall(text or "")]
    return (numbers[0], max(numbers)) if numbers else ()
