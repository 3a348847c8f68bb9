"""A full reference's CSL type, from the fields that it has and a few telling words."""

from __future__ import annotations

from collections.abc import Collection

from refnet.record import Fields
from refnet.resolve import lexicon


def infer_type(fields: Fields, text: str, labels: Collection[str] = ()) -> str:
    """`text` is the reference as printed, and `labels` are those that the tagger gave it."""
    # A title may speak of a thesis or a congress without being one.
    around = text.replace(fields.title, " ") if fields.title else text
    return _source_type(fields, text, labels) or _publication_type(fields, around)


def _source_type(fields: Fields, text: str, labels: Collection[str]) -> str | None:
    if "case" in labels:
        return "legal_case"
    if "statute" in labels:
        return "legislation"
    published = fields.publisher or (fields.place and fields.year)
    if (fields.archive or fields.archive_location) and not (fields.author and fields.publisher):
        return "manuscript"
    if lexicon.STATUTE.search(text) and not (fields.author or fields.editor or fields.publisher):
        return "legislation"
    if published or any(name.given for name in fields.author + fields.editor):
        return None
    if lexicon.CASE.search(text):
        return "legal_case"
    return "manuscript" if lexicon.ARCHIVE.match(text) and not fields.url else None


def _publication_type(fields: Fields, around: str) -> str:
    imprint = bool(fields.publisher or fields.place)
    if lexicon.THESIS.search(around) and not (fields.container and fields.pages):
        return "thesis"
    if fields.container:
        return _part_type(fields, fields.container, around, imprint)
    if lexicon.CONFERENCE.search(fields.note or ""):
        return "paper-conference"
    if lexicon.REPORT.search(around):
        return "report"
    if lexicon.UNPUBLISHED.search(around):
        return "manuscript"
    if fields.author and fields.editor and lexicon.HOSTED.search(around):
        return "chapter"
    if imprint or fields.isbn or fields.edition or fields.series:
        return "book"
    if fields.url:
        return "webpage"
    if fields.volume and fields.pages:
        return "article-journal"
    signed = fields.author or fields.editor
    return "book" if signed and fields.title and fields.year else "document"


def _part_type(fields: Fields, container: str, around: str, imprint: bool) -> str:
    periodical = bool(lexicon.JOURNAL.search(container) or (fields.volume and fields.issue))
    if lexicon.CONFERENCE.search(container) and not periodical:
        return "paper-conference"
    if fields.editor and not (periodical and not imprint):
        return "chapter"
    if periodical and not lexicon.NEWSPAPER.fullmatch(container):
        return "article-journal"
    if not fields.volume and lexicon.NEWSPAPER.search(container) and not fields.publisher:
        return "article-newspaper"
    if lexicon.REPORT.search(container) and not (fields.volume and fields.pages):
        return "report"
    if imprint or fields.isbn or lexicon.BACKREF.search(around) or lexicon.IBID.search(around):
        return "chapter"
    if fields.volume or fields.doi:
        return "article-journal"
    if f" In {container}" in around and fields.pages:
        return "chapter"
    if fields.url and not (fields.pages or fields.issue):
        return "webpage"
    return "article-newspaper" if lexicon.DAY_AND_MONTH.search(around) else "article-journal"
