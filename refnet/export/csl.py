"""CSL-JSON, which Zotero, pandoc and citeproc read."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TextIO

from refnet.export.entries import ROLES, Entry, entries
from refnet.export.text import to_json
from refnet.record import Json, Result

_VARIABLES = {role: role for role in ROLES} | {
    "title": "title",
    "container": "container-title",
    "series": "collection-title",
    "edition": "edition",
    "volume": "volume",
    "issue": "issue",
    "pages": "page",
    "publisher": "publisher",
    "place": "publisher-place",
    "url": "URL",
    "doi": "DOI",
    "isbn": "ISBN",
    "archive": "archive",
    "archive_location": "archive_location",
    "note": "note",
}


def write(results: Iterable[Result], stream: TextIO) -> None:
    stream.write("[")
    for number, entry in enumerate(entries(results)):
        stream.write((",\n" if number else "\n") + to_json(_item(entry)))
    stream.write("\n]\n")


def _item(entry: Entry) -> Json:
    values = entry.fields.to_dict()
    item: Json = {"id": entry.key, "type": entry.type}
    item |= {variable: values[key] for key, variable in _VARIABLES.items() if key in values}
    if entry.year:
        item["issued"] = {"date-parts": [[int(entry.year)]]}
    elif entry.fields.year:
        item["issued"] = {"literal": entry.fields.year}
    return item | {"custom": {"cited-in": entry.source, "raw": entry.raw}}
