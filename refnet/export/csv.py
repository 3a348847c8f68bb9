"""CSV for spreadsheets: one row for each work that a document cites."""

from __future__ import annotations

import csv
import dataclasses
from collections.abc import Iterable
from typing import TextIO

from refnet.export.entries import ROLES, Entry, entries, inverted, where
from refnet.record import Fields, Result

_FIELDS = [field.name for field in dataclasses.fields(Fields) if field.name != "locator"]
_COLUMNS = ["source", "key", *_FIELDS, "citations", "cited_at", "confidence", "raw"]
_FORMULA_STARTS = ("=", "+", "-", "@")


def write(results: Iterable[Result], stream: TextIO) -> None:
    writer = csv.DictWriter(stream, _COLUMNS)
    writer.writeheader()
    for entry in entries(results):
        writer.writerow({column: as_text(cell or "") for column, cell in _row(entry).items()})


def _row(entry: Entry) -> dict[str, str | None]:
    row = {field: getattr(entry.fields, field) for field in _FIELDS}
    row |= {role: "; ".join(map(inverted, row[role])) for role in ROLES}
    return row | {
        "source": entry.source,
        "key": entry.key,
        "type": entry.type,
        "citations": str(len(entry.citations)),
        "cited_at": "; ".join(map(where, entry.citations)),
        "confidence": f"{entry.confidence:.2f}",
        "raw": entry.raw,
    }


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    return "'" + cell if cell.startswith(_FORMULA_STARTS) else cell
