"""Whether two references mean one work."""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

from rapidfuzz.distance import OSA

from refnet.report import titles
from refnet.report.clues import (
    TELLING_TITLE,
    conflict,
    containers_agree,
    differ,
    initials_differ,
    same_place,
    same_range,
    same_surname,
    same_year,
)
from refnet.report.variants import Marks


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
    placed = same_place(one, other)
    if not placed and conflict(one, other):
        return Fit.NONE
    if not (one.title and other.title):
        if how := _fit_untitled(one, other, placed):
            return how
    elif titles.same(one.title, other.title):
        how = Fit.EXACT if one.title == other.title else Fit.MISPRINTED
        return how if _vouched(ours, theirs, placed) else Fit.NONE
    return _fit_other_titles(ours, theirs) if same_year(one, other) else Fit.NONE


def _fit_untitled(one: Marks, other: Marks, placed: bool) -> Fit:
    named = same_surname(one, other)
    if one.surname and other.surname and not named:
        return Fit.NONE
    if one.shelf and one.shelf == other.shelf:
        return Fit.EXACT
    if not placed or differ(one.year, other.year):
        return Fit.NONE
    same_journal = one.container == other.container or (
        named and one.container[:1] == other.container[:1]
    )
    return Fit.SHORTENED if same_journal else Fit.NONE


def _vouched(ours: Cited, theirs: Cited, placed: bool) -> bool:
    """Whether enough agrees besides the title."""
    one, other = ours.marks, theirs.marks
    named, dated = same_surname(one, other), same_year(one, other)
    telling = min(len(one.title), len(other.title)) >= TELLING_TITLE
    if placed:
        return named or dated
    if named:
        if initials_differ(one, other):
            return dated and telling
        return telling or containers_agree(one, other)
    if not (one.surname or other.surname):
        return containers_agree(one, other)
    if not dated:
        return False
    if same_range(one, other):
        return True
    if not containers_agree(one, other):
        return telling and _names_are_printed(ours, theirs)
    if not (one.surname and other.surname):
        return telling or _share_imprint(ours, theirs)
    slips = 2 if telling else 1  # each may have a misprint of its own
    if one.surname[0] == other.surname[0] and OSA.distance(one.surname, other.surname) <= slips:
        return not initials_differ(one, other) and (telling or _share_imprint(ours, theirs))
    return _names_are_printed(ours, theirs)


def _fit_other_titles(ours: Cited, theirs: Cited) -> Fit:
    """One year's references whose titles were cut elsewhere, lack a subtitle, or were lost."""
    if len(ours.marks.title) > len(theirs.marks.title):
        ours, theirs = theirs, ours
    (short, short_raw), (long, long_raw) = ours, theirs
    if not (long.title and _may_share_author(ours, theirs)):
        return Fit.NONE
    if not short.title:
        return Fit.SHORTENED if titles.prints_title(short_raw, long.title) else Fit.NONE
    if same_range(short, long) and (short.pages[0] > 1 or same_place(short, long)):
        alike = titles.related(short.title, long.title) or titles.prints_title(
            short_raw, long.title
        )
        if alike and not differ(short.volume, long.volume):
            return Fit.MISPRINTED
    if titles.prints_title(long_raw, short.title) and titles.prints_title(short_raw, long.title):
        return Fit.MISPRINTED
    return Fit.SHORTENED if _share_main_title(ours, theirs) else Fit.NONE


def _may_share_author(ours: Cited, theirs: Cited) -> bool:
    one, other = ours.marks, theirs.marks
    if same_surname(one, other):
        return not (one.title and initials_differ(one, other))
    if one.surname and other.surname:
        return same_range(one, other) or _names_are_printed(ours, theirs)
    return titles.common_start(one.title, other.title) > 0 and _share_imprint(ours, theirs)


def _share_main_title(ours: Cited, theirs: Cited) -> bool:
    """Whether the titles part at a mark, after which one adds nothing that the other lacks."""
    one, other = ours.marks.title, theirs.marks.title
    length = titles.common_start(one, other)
    main = " ".join(one.split()[:length])
    if not (main and titles.prints_title(ours.raw, main) and titles.prints_title(theirs.raw, main)):
        return False
    if len(main) < TELLING_TITLE and not containers_agree(ours.marks, theirs.marks):
        return False
    rests = [(one.split()[length:], theirs.raw), (other.split()[length:], ours.raw)]
    if any(titles.names_other_part(rest, raw) for rest, raw in rests):
        return False
    return any(titles.prints_words(raw, rest) for rest, raw in rests)


def _names_are_printed(ours: Cited, theirs: Cited) -> bool:
    """Whether the surnames may differ only because a name was split or ordered in another way."""
    return titles.prints_name(theirs.raw, ours.marks.surname) or titles.prints_name(
        ours.raw, theirs.marks.surname
    )


def _share_imprint(ours: Cited, theirs: Cited) -> bool:
    """Whether both print a word besides the title, such as a place or a publisher."""
    shared = titles.shared_words(ours.raw, theirs.raw).difference(ours.marks.title.split())
    return any(len(word) > 3 and word.isalpha() for word in shared)
