"""How well a short citation fits a work that was cited in full."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from rapidfuzz import fuzz

from refnet.record import Name
from refnet.resolve import compare, lexicon
from refnet.resolve.compare import fold, words
from refnet.resolve.reading import Reading

ENOUGH = 0.6  # the share of a short title's letters that the full title has to hold
NEARLY_ALL = 0.8  # the same, where no name backs it up
ELSEWHERE = 0.85  # worth of words found outside the field where they should be
HINT = 0.1  # worth of a detail that only decides between works that both fit
LONG_TITLE = 12  # letters from which a title is told by its letters, whatever its spaces
SAME_LETTERS = 84  # per cent alike for that
MISREAD = 70  # per cent alike for a title's opening, where the names and a "cit." back it up


@dataclass(eq=False)
class Target:
    """A full reference that short citations may lead to."""

    id: str
    reading: Reading

    @cached_property
    def words(self) -> tuple[str, ...]:
        """All that it prints, with the initials by which its longer names may be cited."""
        fields = self.reading.fields
        names = [name.literal for name in compare.creators(fields)]
        long = (content(value) for value in (*names, fields.title, fields.archive))
        initials = ("".join(word[0] for word in value) for value in long if len(value) > 1)
        return (*words(self.reading.citation.text), *initials)


@dataclass
class Query:
    """A short citation, with the names that its "ders." stands for."""

    reading: Reading
    names: list[Name]

    @property
    def title(self) -> str | None:
        fields, text = self.reading.fields, self.reading.citation.text
        cue = self.reading.first("backref")
        if cue and self.names and lexicon.IN.search(text, 0, cue.start):
            return None  # an entry or chapter "in op. cit."
        return fields.title or fields.container or fields.series

    @cached_property
    def words(self) -> tuple[str, ...]:
        fields = self.reading.fields
        names = (word for name in self.names for word in compare.surname(name))
        shelf = (*content(fields.archive), *content(fields.archive_location))
        return (*names, *content(self.title), *shelf)


def content(text: str | None) -> tuple[str, ...]:
    every = words(text)
    return tuple(word for word in every if word not in lexicon.STOP_WORDS) or every


def fit(query: Query, target: Target) -> float:
    """0 where the citation cannot mean the work, and more the more of it agrees."""
    short, full = query.reading.fields, target.reading.fields
    if short.archive or (short.archive_location and not query.names):
        return _shelf_fit(query, target)
    names = _names_fit(query, target)
    title = _title_fit(query.title, target)
    if query.names and query.title:
        distinctive = title >= NEARLY_ALL and len(content(query.title)) > 1
        if names == 1 and query.reading.first("backref"):  # the work is there, however misread
            title = max(title, ENOUGH * (_opening(query.title, full.title) >= MISREAD))
        agrees = title >= ENOUGH if names else distinctive and not compare.creators(full)
    else:
        agrees = names > 0 or title >= NEARLY_ALL
    if not agrees or _contradicts(query, target, title):
        return 0
    return names + 2 * title + HINT * _hints(query, target)


def _names_fit(query: Query, target: Target) -> float:
    names, full = query.names, target.reading.fields
    may_lack_some = query.title or lexicon.OTHERS.search(target.reading.citation.text)
    if not names:
        return 0
    for listed, worth in ((compare.creators(full), 1), (full.editor, ENOUGH)):
        found = [any(compare.same_name(name, other) for other in listed) for name in names]
        if found[0] and (sum(found) > len(found) / 2 or may_lack_some):
            leads = compare.same_name(names[0], listed[0])
            return worth * sum(found) / len(found) * (1 if leads else ENOUGH)
    # Either side's name may have been taken for a title, or the reverse.
    wanted = tuple(word for name in names for word in compare.surname(name))
    if full.author and not full.author[0].literal:
        opening = (*words(target.reading.citation.text)[:5], *content(full.title)[:3])
        return ENOUGH / 2 * (share(wanted, opening, abridged=False) == 1)
    return ENOUGH * ELSEWHERE * (share(wanted, target.words, abridged=False) >= NEARLY_ALL)


def _title_fit(title: str | None, target: Target) -> float:
    if not title:
        return 0
    full, wanted, letters = target.reading.fields, content(title), fold(title)
    own = share(wanted, words(full.title))
    if own < 1 and LONG_TITLE <= len(letters) <= len(fold(full.title)) + 2:
        own = max(
            own, fuzz.partial_ratio(letters, fold(full.title), score_cutoff=SAME_LETTERS) / 100
        )
    if own < 1 and compare.same_title(title, full.container) and not full.author:
        return 1
    return own if own >= ELSEWHERE else max(own, ELSEWHERE * share(wanted, target.words))


def _opening(short: str | None, full: str | None) -> float:
    """How alike, in per cent, a short title is to the start of a full one."""
    return fuzz.ratio(fold(short), fold(full)[: len(fold(short))])


def _shelf_fit(query: Query, target: Target) -> float:
    """A shelfmark that differs in one number is another source."""
    short, full = query.reading.fields, target.reading.fields
    if not (full.archive or full.archive_location) or share(query.words, target.words) < NEARLY_ALL:
        return 0
    if not set(compare.numbers(short.archive_location)) <= set(target.words):
        return 0
    return 1 + HINT * (fold(short.archive_location) == fold(full.archive_location))


def share(wanted: tuple[str, ...], held: tuple[str, ...], abridged: bool = True) -> float:
    """The share of the letters of `wanted` whose word, or a longer form of it, is in `held`."""
    spaced = " " + " ".join(held)
    found = sum(
        len(word)
        for word in wanted
        if (abridged and len(word) > 2 and word.isalpha() and f" {word}" in spaced)
        or compare.among(word, held)
    )
    return found / max(sum(map(len, wanted)), 1)


def _contradicts(query: Query, target: Target, title_fit: float) -> bool:
    short, full = query.reading.fields, target.reading.fields
    letters = query.reading.year_letter, target.reading.year_letter
    if all(letters) and letters[0] != letters[1]:
        return True
    titled = bool(short.title) and title_fit > 0
    if short.year and short.year != full.year and not (titled and query.reading.first("backref")):
        return short.year not in target.words and bool(full.year or not titled)
    if titled:
        return False
    if short.container and short.volume and full.volume and fold(short.volume) != fold(full.volume):
        return True
    return bool(query.names) and _is_namesake(query.names[0], compare.creators(full))


def _is_namesake(name: Name, listed: list[Name]) -> bool:
    """Same surname, other initial. In "Roe, Poe" the seeming given name is a second author."""
    if any(compare.same_name(Name(family=name.given), other) for other in listed[1:]):
        return False
    same = [other for other in listed if compare.same_name(name, other)]
    return bool(same) and all(compare.initials_differ(name, other) for other in same)


def _hints(query: Query, target: Target) -> int:
    short, full = query.reading.fields, target.reading.fields
    text, listed = query.reading.citation.text, compare.creators(full)
    others = bool(lexicon.OTHERS.search(text))
    more = bool(lexicon.OTHERS.search(target.reading.citation.text))
    wanted = content(query.title)
    hints = (
        bool(query.names)
        and (len(listed) > 2 or more if others else len(listed) == len(query.names) and not more),
        others and len(listed) > len(query.names),
        bool(wanted) and share(wanted[:2], content(full.title)[: len(wanted[:2])]) == 1,
        bool(wanted) and wanted == content(full.title),
        bool(wanted) and _opening(query.title, full.title) >= SAME_LETTERS,
        bool(short.year) and short.year == full.year,
        bool(short.year) and query.reading.year_letter == target.reading.year_letter,
        bool(full.year or full.place or full.publisher or full.container or full.url),
        bool(short.volume) and fold(short.volume) == fold(full.volume),
        bool(lexicon.ARTICLE_CITED.search(text) and full.container),
        target.reading.citation.chapter == query.reading.citation.chapter
        or target.reading.citation.location == "bibliography",
    )
    return sum(hints) - _outside(
        short.locator or short.pages, full.pages if full.container else None
    )


def _outside(locator: str | None, pages: str | None) -> bool:
    """Whether the page cited lies outside an article's pages."""
    page = re.match(r"\d{1,6}", locator or "")
    span = re.fullmatch(r"(\d{1,6})-(\d{1,6})", pages or "")
    return bool(page and span and not int(span[1]) <= int(page[0]) <= int(span[2]))
