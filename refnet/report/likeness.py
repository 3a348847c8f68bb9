"""Whether two references mean one work."""

from __future__ import annotations

import re
from enum import IntEnum

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from refnet.report.spelling import letters, misprinted, words
from refnet.report.variants import Marks, arabic

LETTERS_PER_SLIP = 20  # a title may hold one misprint, and one more for each of these
MOST_SLIPS = 3
TELLING_TITLE = 25  # characters; "Introduction" and "Annual report" name many works
FOUND_IN_TEXT = 94  # per cent alike, for a title that is sought in a whole reference
RELATED_TITLE = 70  # per cent alike; chapters may share their book's DOI
RELATED_CONTAINER = 90  # per cent alike

_PART = re.compile(r"\b(?:\d+|[ivx]+)\b")


class Fit(IntEnum):
    NONE = 0
    SHORTENED = 1  # one leaves out the subtitle, or the whole title
    MISPRINTED = 2
    EXACT = 3


def fit(one: Marks, one_raw: str, other: Marks, other_raw: str) -> Fit:
    """The references as printed show where a title was only cut at another place."""
    if one.identifier and other.identifier:
        related = fuzz.partial_ratio(one.title, other.title) >= RELATED_TITLE
        same = one.identifier == other.identifier and (related or not (one.title and other.title))
        return Fit.EXACT if same else Fit.NONE
    placed = _same_place(one, other)
    if not placed and _conflict(one, other):
        return Fit.NONE
    if not (one.title and other.title):
        return _fit_untitled(one, other, placed)
    dated = bool(one.year) and one.year == other.year
    named = _same_surname(one, other)
    if not (named or dated or one.title == other.title):
        return Fit.NONE
    titles = _fit_titles(one.title, other.title)
    if titles:
        vouched = _vouched(one, other, named, dated, placed) or (
            dated and _names_are_printed(one, one_raw, other, other_raw)
        )
        return (
            titles
            if vouched and (dated or not _differ(one.year, other.year) or named)
            else Fit.NONE
        )
    if not (named and dated) or _initials_differ(one, other):
        return Fit.NONE
    if _cut_elsewhere(one, one_raw, other, other_raw):
        return Fit.MISPRINTED
    if _lacks_subtitle(one, other) or _lacks_subtitle(other, one):
        return Fit.SHORTENED
    whole_range = placed and one.pages == other.pages and one.pages[0] < one.pages[1]
    related = whole_range and fuzz.partial_ratio(one.title, other.title) >= RELATED_TITLE
    return Fit.MISPRINTED if related else Fit.NONE


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _same_place(one: Marks, other: Marks) -> bool:
    """Whether both begin on the same page of the same volume."""
    if not (one.pages and other.pages and one.volume):
        return False
    first_of_many = one.pages[0] == 1 and one.pages != other.pages
    return one.volume == other.volume and one.pages[0] == other.pages[0] and not first_of_many


def _conflict(one: Marks, other: Marks) -> bool:
    if _differ(one.year, other.year) or _differ(one.shelf, other.shelf):
        return True
    if one.pages and other.pages and one.container and other.container:
        if one.pages == other.pages:
            return False  # an issue's number is easily taken for the volume's
        ranges = one.pages[0] < one.pages[1] and other.pages[0] < other.pages[1]
        apart = one.pages[0] > other.pages[1] or other.pages[0] > one.pages[1]
        if apart and (ranges or len(one.title) < TELLING_TITLE):
            return True
    return _differ(one.volume, other.volume)


def _fit_untitled(one: Marks, other: Marks, placed: bool) -> Fit:
    named = _same_surname(one, other)
    if _differ(one.surname, other.surname) and not named:
        return Fit.NONE
    if one.shelf and one.shelf == other.shelf:
        return Fit.EXACT
    if not placed or _differ(one.year, other.year):
        return Fit.NONE
    same_journal = one.container == other.container or (
        named and one.container[:1] == other.container[:1]
    )
    return Fit.SHORTENED if same_journal else Fit.NONE


def _same_surname(one: Marks, other: Marks) -> bool:
    return bool(one.surname and other.surname) and misprinted(one.surname, other.surname)


def _initials_differ(one: Marks, other: Marks) -> bool:
    ours, theirs = one.initials, other.initials
    return bool(ours and theirs) and ours[0] not in theirs and theirs[0] not in ours


def _vouched(one: Marks, other: Marks, named: bool, dated: bool, placed: bool) -> bool:
    """Whether enough besides the title agrees."""
    telling = len(one.title) >= TELLING_TITLE
    if placed:
        return named or dated
    if named:
        if _initials_differ(one, other):
            return dated and telling
        return telling or _containers_agree(one, other)
    if one.surname and other.surname:
        return False
    unsigned = not (one.surname or other.surname)
    return (unsigned or (dated and telling)) and _containers_agree(one, other)


def _containers_agree(one: Marks, other: Marks) -> bool:
    if not (one.container and other.container) or (one.pages and one.pages == other.pages):
        return True
    shorter, longer = sorted((one.container, other.container), key=len)
    rest = iter(longer)
    abbreviated = shorter[0] == longer[0] and all(letter in rest for letter in shorter)
    return abbreviated or fuzz.partial_ratio(shorter, longer) >= RELATED_CONTAINER


def _names_are_printed(one: Marks, one_raw: str, other: Marks, other_raw: str) -> bool:
    """Whether the surnames differ only because a name was split or ordered in another way."""
    if not _differ(one.surname, other.surname) or _same_surname(one, other):
        return False
    if len(one.title) < TELLING_TITLE and not _containers_agree(one, other):
        return False
    return _prints(other_raw, one.surname) or _prints(one_raw, other.surname)


def _prints(raw: str, surname: str) -> bool:
    found = words(raw)
    return surname in found or surname in map("".join, zip(found, found[1:], strict=False))


def _fit_titles(one: str, other: str) -> Fit:
    if one == other:
        return Fit.EXACT
    ours, theirs = one.replace(" ", ""), other.replace(" ", "")
    if ours == theirs:
        return Fit.EXACT
    slips = min(1 + len(ours) // LETTERS_PER_SLIP, MOST_SLIPS)
    if OSA.distance(ours, theirs, score_cutoff=slips) > slips or _parts(one) != _parts(other):
        return Fit.NONE
    our_words, their_words = one.split(), other.split()
    if len(our_words) != len(their_words):
        return Fit.MISPRINTED if OSA.distance(ours, theirs) == 1 else Fit.NONE
    pairs = zip(map(arabic, our_words), map(arabic, their_words), strict=True)
    return Fit.MISPRINTED if all(misprinted(*pair) for pair in pairs) else Fit.NONE


def _parts(title: str) -> list[str]:
    """The numbers that tell "Part II" from "Part III", and one year's report from the next."""
    return [arabic(number) for number in _PART.findall(title)]


def _cut_elsewhere(one: Marks, one_raw: str, other: Marks, other_raw: str) -> bool:
    """Whether one title runs on into words that the other reference prints in another field."""
    (shorter, raw), (longer, _) = sorted(
        ((one.title, one_raw), (other.title, other_raw)), key=lambda pair: len(pair[0])
    )
    if fuzz.partial_ratio(shorter, longer, score_cutoff=FOUND_IN_TEXT) == 0:
        return False
    known = shorter.split()
    rest = [word for word in longer.split() if not any(misprinted(word, k) for k in known)]
    printed = words(raw)
    if len(longer.split()) == len(known) or not rest:
        return False
    return all(word in printed or (len(word) > 4 and word in letters(raw)) for word in rest)


def _lacks_subtitle(short: Marks, full: Marks) -> bool:
    """Whether `short` is the start of `full`, up to a break in it or for a telling length."""
    if len(short.title) >= len(full.title):
        return False
    rest = full.title.split()[short.title.count(" ") + 1 :]
    if rest and _PART.fullmatch(rest[0]):
        return False
    if full.main_title and _fit_titles(short.title, full.main_title):
        return True
    return bool(short.main_title) and full.title.startswith(short.title + " ")
