"""The report for programs: one row for each work, author, journal, year and type."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from typing import TextIO

from refnet.export.csv import as_text
from refnet.export.text import plain, to_json
from refnet.record import Json
from refnet.report.tally import Report, Row, Work

_COUNTS = ["section", "rank", "name", "documents", "citations", "works"]
_COLUMNS = [*_COUNTS, "authors", "year", "title", "journal", "type", "doi", "merged"]


def write_jsonl(report: Report, stream: TextIO, top: int | None) -> None:
    stream.writelines(to_json(row) + "\n" for row in _rows(report, top))


def write_csv(report: Report, stream: TextIO, top: int | None) -> None:
    writer = csv.DictWriter(stream, _COLUMNS)
    writer.writeheader()
    for row in _rows(report, top):
        row["authors"] = "; ".join(row.get("authors", ()))
        row["merged"] = " | ".join(form["text"] for form in row.get("merged", ()))
        writer.writerow(
            {
                column: as_text(plain(cell)) if isinstance(cell, str) else cell
                for column, cell in row.items()
            }
        )


def _rows(report: Report, top: int | None) -> Iterator[Json]:
    sections: dict[str, Sequence[Row]] = {
        "work": report.works[:top],
        "author": report.authors[:top],
        "journal": report.journals[:top],
        "year": report.years,
        "type": report.types,
    }
    for section, rows in sections.items():
        for rank, row in enumerate(rows, 1):
            values = {
                "section": section,
                "rank": None if section == "year" else rank,
                "name": row.name,
                "documents": row.documents,
                "citations": row.citations,
                "works": row.works,
                **(details(row) if isinstance(row, Work) else {}),
                "merged": [{"text": text, "citations": number} for text, number in row.forms],
            }
            yield {key: value for key, value in values.items() if value}


def details(work: Work) -> Json:
    return {
        "authors": [author.name for author in work.authors],
        "year": work.year,
        "title": work.title,
        "journal": work.journal.name if work.journal else "",
        "type": work.type,
        "doi": work.doi,
    }
