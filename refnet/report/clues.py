"""What the names, years, volumes and pages of two references say about them."""

from __future__ import annotations

from rapidfuzz import fuzz

from refnet.report import titles
from refnet.report.spelling import misprinted
from refnet.report.variants import Marks

TELLING_TITLE = 25  # characters; "Introduction" and "Annual report" name many works
RELATED_CONTAINER = 90  # per cent alike


def differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def same_year(one: Marks, other: Marks) -> bool:
    return bool(one.year) and one.year == other.year


def same_surname(one: Marks, other: Marks) -> bool:
    return bool(one.surname and other.surname) and misprinted(one.surname, other.surname)


def initials_differ(one: Marks, other: Marks) -> bool:
    ours, theirs = one.initials, other.initials
    return bool(ours and theirs) and ours[0] not in theirs and theirs[0] not in ours


def same_range(one: Marks, other: Marks) -> bool:
    return bool(one.pages) and one.pages == other.pages and one.pages[0] < one.pages[1]


def same_place(one: Marks, other: Marks) -> bool:
    """Whether both begin on the same page of the same volume."""
    if not (one.pages and other.pages and one.volume):
        return False
    first_of_many = one.pages[0] == 1 and one.pages != other.pages
    return one.volume == other.volume and one.pages[0] == other.pages[0] and not first_of_many


def conflict(one: Marks, other: Marks) -> bool:
    if differ(one.year, other.year) or differ(one.shelf, other.shelf):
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
    if not differ(one.volume, other.volume):
        return False
    first_pages = [str(each.pages[0]) for each in (one, other) if each.pages]
    return len(first_pages) != 1 or first_pages[0] not in (one.volume, other.volume)


def _holds(book: Marks, chapter: Marks) -> bool:
    if book.container or book.pages or not (chapter.container and chapter.title and book.title):
        return False
    return titles.same(book.title.replace(" ", ""), chapter.container)


def containers_agree(one: Marks, other: Marks) -> bool:
    if not (one.container and other.container) or (one.pages and one.pages == other.pages):
        return True
    shorter, longer = sorted((one.container, other.container), key=len)
    rest = iter(longer)
    abbreviated = shorter[0] == longer[0] and all(letter in rest for letter in shorter)
    return abbreviated or fuzz.partial_ratio(shorter, longer) >= RELATED_CONTAINER
