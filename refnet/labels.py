"""What the tagger says about a token, and the tagged citation that it hands on.

A field covers its value alone, from its first letter or digit to its last. The words and marks
around it ("In:", "pp.", "(Hrsg.)", "vol.", quotes, a closing full stop) are OUTSIDE.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from refnet.record import Box, Location

OUTSIDE = "outside"

FIELDS = (
    OUTSIDE,
    "number",  # an entry's list number or label
    "author",  # a whole list of persons, with its separators and "et al."
    "organisation",  # a corporate author
    "idem",  # stands for the previous author: a dash, "ders.", "Id."
    "editor",
    "translator",
    "title",
    "case",  # a court case's name, or its court where it has no name
    "statute",  # the name of a law, decree or treaty
    "container",  # journal, collected volume, newspaper or law reporter
    "series",
    "edition",
    "year",
    "volume",
    "issue",
    "pages",  # the work's own first page, or its first and last
    "locator",  # the page, paragraph or section cited, with any "ff."
    "publisher",
    "place",
    "url",
    "doi",
    "isbn",
    "archive",
    "archive_location",
    "note",  # kind of thesis or report, date of access, docket number
    "ibid",  # points to the previous citation: "ibid.", "ebd.", "ivi", "Id." in "Id. at 5"
    "backref",  # points further back: "op. cit.", "a.a.O.", "supra note 4", "wie Anm. 4"
    "alias",  # the short name in "hereafter cited as ..."
)

# The second layer: where each reference begins, and whether it is a full or a short one.
EXTENTS = (OUTSIDE, "begin-full", "inside-full", "begin-short", "inside-short")


class Segment(NamedTuple):
    """A run of one label, as character offsets."""

    label: str
    start: int
    end: int


@dataclass(kw_only=True)
class Citation:
    """A reference that is found and tagged, but whose values are not yet read."""

    text: str
    segments: list[Segment]  # offsets into `text`, in order, without OUTSIDE
    short: bool = False
    confidence: float = 1.0
    location: Location = "bibliography"
    marker: str | None = None
    chapter: int = 0
    note: int | None = None  # which of the document's notes holds it, counting prose notes too
    context: str | None = None
    page_label: str | None = None
    boxes: list[Box] = field(default_factory=list)
