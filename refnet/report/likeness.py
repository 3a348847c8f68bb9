"""Whether two references mean one work."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from refnet.report import titles
from refnet.report.spelling import misprinted
from refnet.report.variants import Marks

TELLING_TITLE = 25  # characters; "Introduction" and "Annual report" name many works
RELATED_CONTAINER = 90  # per cent alike


class Fit(IntEnum):
    NONE = 0
    SHORTENED = 1  # one leaves out the subtitle, or the whole title
    MISPRINTED = 2
    EXACT = 3


class Cited(NamedTuple):
    marks: Marks
    raw: str


def fit(ours: Cited, theirs: Cited) -> Fit:
    """The years, volumes and pages must not conflict, and the titles and the authors must agree."""
    one, other = ours.marks, theirs.marks
    if one.doi and other.doi:  # chapters may carry their book's
        related = not (one.title and other.title) or titles.related(one.title, other.title)
        return Fit.EXACT if one.doi == other.doi and related else Fit.NONE
    placed = _same_place(one, other)
    if not placed and _conflict(one, other):
        return Fit.NONE
    if not (one.title and other.title):
        if how := _fit_untitled(one, other, placed):
            return how
    elif titles.same(one.title, other.title):
        how = Fit.EXACT if one.title == other.title else Fit.MISPRINTED
        return how if _vouched(ours, theirs, placed) else Fit.NONE
    return _fit_other_titles(ours, theirs) if _dated(one, other) else Fit.NONE


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _dated(one: Marks, other: Marks) -> bool:
    return bool(one.year) and one.year == other.year


def _named(one: Marks, other: Marks) -> bool:
    return bool(one.surname and other.surname) and misprinted(one.surname, other.surname)


def _initials_differ(one: Marks, other: Marks) -> bool:
    ours, theirs = one.initials, other.initials
    return bool(ours and theirs) and ours[0] not in theirs and theirs[0] not in ours


def _same_range(one: Marks, other: Marks) -> bool:
    return bool(one.pages) and one.pages == other.pages and one.pages[0] < one.pages[1]


def _same_place(one: Marks, other: Marks) -> bool:
    """Whether both begin on the same page of the same volume."""
    if not (one.pages and other.pages and one.volume):
        return False
    first_of_many = one.pages[0] == 1 and one.pages != other.pages
    return one.volume == other.volume and one.pages[0] == other.pages[0] and not first_of_many


def _conflict(one: Marks, other: Marks) -> bool:
    if _differ(one.year, other.year) or _differ(one.shelf, other.shelf):
        return True
    if _holds(one, other) or _holds(other, one):
        return True
    if one.pages and other.pages and (one.container or other.container):
        if one.pages == other.pages:
            return False  # an issue's number is easily taken for the volume's
        ranges = one.pages[0] < one.pages[1] and other.pages[0] < other.pages[1]
        apart = one.pages[0] > other.pages[1] or other.pages[0] > one.pages[1]
        if apart and (ranges or min(len(one.title), len(other.title)) < TELLING_TITLE):
            return True
    if not _differ(one.volume, other.volume):
        return False
    first_pages = [str(each.pages[0]) for each in (one, other) if each.pages]
    return len(first_pages) != 1 or first_pages[0] not in (one.volume, other.volume)


def _holds(book: Marks, chapter: Marks) -> bool:
    if book.container or book.pages or not (chapter.container and chapter.title and book.title):
        return False
    return titles.same(book.title.replace(" ", ""), chapter.container)


def _fit_untitled(one: Marks, other: Marks, placed: bool) -> Fit:
    named = _named(one, other)
    if one.surname and other.surname and not named:
        return Fit.NONE
    if one.shelf and one.shelf == other.shelf:
        return Fit.EXACT
    if not placed or _differ(one.year, other.year):
        return Fit.NONE
    same_journal = one.container == other.container or (
        named and one.container[:1] == other.container[:1]
    )
    return Fit.SHORTENED if same_journal else Fit.NONE


def _vouched(ours: Cited, theirs: Cited, placed: bool) -> bool:
    """Whether enough agrees besides the title."""
    one, other = ours.marks, theirs.marks
    named, dated = _named(one, other), _dated(one, other)
    telling = min(len(one.title), len(other.title)) >= TELLING_TITLE
    if placed:
        return named or dated
    if named:
        if _initials_differ(one, other):
            return dated and telling
        return telling or _containers_agree(one, other)
    if not (one.surname or other.surname):
        return _containers_agree(one, other)
    if not dated:
        return False
    if _same_range(one, other):
        return True
    if not _containers_agree(one, other):
        return telling and _names_are_printed(ours, theirs)
    if not (one.surname and other.surname):
        return telling or _share_imprint(ours, theirs)
    slips = 2 if telling else 1  # each may have a misprint of its own
    if one.surname[0] == other.surname[0] and OSA.distance(one.surname, other.surname) <= slips:
        return not _initials_differ(one, other) and (telling or _share_imprint(ours, theirs))
    return _names_are_printed(ours, theirs)


def _fit_other_titles(ours: Cited, theirs: Cited) -> Fit:
    """One year's references whose titles were cut elsewhere, lack a subtitle, or were lost."""
    if len(ours.marks.title) > len(theirs.marks.title):
        ours, theirs = theirs, ours
    (short, short_raw), (long, long_raw) = ours, theirs
    if not long.title:
        return Fit.NONE
    if _named(short, long):
        if short.title and _initials_differ(short, long):
            return Fit.NONE
    elif short.surname and long.surname:
        if not (_same_range(short, long) or _names_are_printed(ours, theirs)):
            return Fit.NONE
    elif not titles.common_start(short.title, long.title) or not _share_imprint(ours, theirs):
        return Fit.NONE
    if not short.title:
        return Fit.SHORTENED if titles.prints_title(short_raw, long.title) else Fit.NONE
    if _same_range(short, long) and (short.pages[0] > 1 or _same_place(short, long)):
        alike = titles.related(short.title, long.title) or titles.prints_title(
            short_raw, long.title
        )
        if alike and not _differ(short.volume, long.volume):
            return Fit.MISPRINTED
    if titles.prints_title(long_raw, short.title) and titles.prints_title(short_raw, long.title):
        return Fit.MISPRINTED
    return Fit.SHORTENED if _share_main_title(ours, theirs) else Fit.NONE


def _share_main_title(ours: Cited, theirs: Cited) -> bool:
    """Whether the titles part at a mark, after which one adds nothing that the other lacks."""
    one, other = ours.marks.title, theirs.marks.title
    length = titles.common_start(one, other)
    main = " ".join(one.split()[:length])
    if not (main and titles.prints_title(ours.raw, main) and titles.prints_title(theirs.raw, main)):
        return False
    if len(main) < TELLING_TITLE and not _containers_agree(ours.marks, theirs.marks):
        return False
    rests = [(one.split()[length:], theirs.raw), (other.split()[length:], ours.raw)]
    if any(titles.names_other_part(rest, raw) for rest, raw in rests):
        return False
    return any(titles.prints_words(raw, rest) for rest, raw in rests)


def _containers_agree(one: Marks, other: Marks) -> bool:
    if not (one.container and other.container) or (one.pages and one.pages == other.pages):
        return True
    shorter, longer = sorted((one.container, other.container), key=len)
    rest = iter(longer)
    abbreviated = shorter[0] == longer[0] and all(letter in rest for letter in shorter)
    return abbreviated or fuzz.partial_ratio(shorter, longer) >= RELATED_CONTAINER


def _names_are_printed(ours: Cited, theirs: Cited) -> bool:
    """Whether the surnames may differ only because a name was split or ordered in another way."""
    return titles.prints_name(theirs.raw, ours.marks.surname) or titles.prints_name(
        ours.raw, theirs.marks.surname
    )


def _share_imprint(ours: Cited, theirs: Cited) -> bool:
    """Whether both print a word besides the title, such as a place or a publisher."""
    shared = titles.shared_words(ours.raw, theirs.raw).difference(ours.marks.title.split())
    return any(len(word) > 3 and word.isalpha() for word in shared)
