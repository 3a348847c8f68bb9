"""RIS, which EndNote, Citavi and Zotero read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TextIO

from refnet.export.entries import Entry, entries, inverted
from refnet.record import Result

_TYPES = {
    "article-journal": "JOUR",
    "article-magazine": "MGZN",
    "article-newspaper": "NEWS",
    "book": "BOOK",
    "chapter": "CHAP",
    "dataset": "DATA",
    "entry-dictionary": "DICT",
    "entry-encyclopedia": "ENCYC",
    "legal_case": "CASE",
    "legislation": "STAT",
    "manuscript": "MANSCPT",
    "paper-conference": "CPAPER",
    "report": "RPRT",
    "thesis": "THES",
    "webpage": "ELEC",
}


def write(results: Iterable[Result], stream: TextIO) -> None:
    for entry in entries(results):
        stream.writelines(f"{tag}  - {value}\r\n" for tag, value in _tags(entry) if value)
        stream.write("ER  - \r\n\r\n")


def _tags(entry: Entry) -> Iterator[tuple[str, str | None]]:
    fields = entry.fields
    first, last = entry.page_range or (fields.pages, None)
    yield "TY", _TYPES.get(entry.type, "GEN")
    yield "ID", entry.key
    # In a whole book, A2 is read as the editor of the series.
    editor = "A3" if entry.type == "book" else "A2"
    for tag, names in (("AU", fields.author), (editor, fields.editor), ("A4", fields.translator)):
        yield from ((tag, inverted(name)) for name in names)
    yield from {
        "TI": fields.title,
        "T2": fields.container,
        "T3": fields.series,
        "ET": fields.edition,
        "PY": entry.year or fields.year,
        "VL": fields.volume,
        "IS": fields.issue,
        "SP": first,
        "EP": last,
        "PB": fields.publisher,
        "CY": fields.place,
        "UR": fields.url,
        "DO": fields.doi,
        "SN": fields.isbn,
        "DB": fields.archive,
        "AN": fields.archive_location,
        "N1": fields.note,
    }.items()
    yield "N1", entry.source and f"Cited in: {entry.source}"
