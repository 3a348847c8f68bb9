"""Full or short: the tagger's verdict, corrected where the printed evidence is plain."""

from __future__ import annotations

from enum import Enum, auto

from refnet.resolve import lexicon
from refnet.resolve.reading import TITLES, Reading


class Kind(Enum):
    FULL = auto()
    SHORT = auto()
    SHORT_IF_KNOWN = auto()  # short where it matches a work cited in full, and else a new work


def kind_of(reading: Reading) -> Kind:
    fields = reading.fields
    signed = bool(fields.author or fields.editor or reading.first("idem"))
    published = bool(fields.year and (fields.place or fields.publisher))
    in_periodical = bool(fields.container and fields.year and (fields.volume or fields.pages))
    complete = bool(fields.title) and (published or (signed and in_periodical))
    if means_previous(reading):
        return Kind.FULL if complete else Kind.SHORT
    if reading.first("ibid", "backref"):
        return Kind.SHORT_IF_KNOWN if complete or is_new_part(reading) else Kind.SHORT
    if reading.citation.short:
        if complete:
            return Kind.FULL
        unsigned_work = fields.title and fields.year and not signed
        new = unsigned_work or (fields.archive and fields.archive_location)
        return Kind.SHORT_IF_KNOWN if new else Kind.SHORT
    own = fields.place or fields.publisher or fields.url or fields.doi or fields.archive
    if own or reading.first("case", "statute") or reading.citation.location == "bibliography":
        return Kind.FULL
    if fields.year and fields.container:
        return Kind.FULL
    cites_page = fields.locator or fields.pages
    return Kind.FULL if fields.year and fields.title and not cites_page else Kind.SHORT_IF_KNOWN


def means_previous(reading: Reading) -> bool:
    """Whether it opens with "ibid.", or is an "Id." or "loc. cit." that names no work."""
    fields, ibid = reading.fields, reading.first("ibid")
    if ibid:
        named = reading.first("author", "organisation", "editor", *TITLES)
        return not named or ibid.start < named.start and not (fields.author and fields.title)
    named = reading.first("author", "organisation", "editor", "container", "archive", *TITLES)
    if named or fields.year or fields.url or reading.note_number:
        return False
    return bool(reading.first("idem", "backref"))


def is_new_part(reading: Reading) -> bool:
    """A chapter "in X, op. cit." or an article "ibid.": only its host was cited before."""
    title, cue = reading.first("title"), reading.first("ibid", "backref")
    if not title or not cue or cue.start < title.start:
        return False
    if cue.label == "ibid":
        return bool(reading.fields.author or reading.first("idem"))
    hosts = [s for s in reading.segments if title.end <= s.start < cue.start]
    text = reading.citation.text
    return any(s.label == "container" or lexicon.IN.search(text, 0, s.start) for s in hosts)
