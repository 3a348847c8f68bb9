"""The report for a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TextIO

from rich import box
from rich.table import Column, Table
from rich.text import Text

from refnet.export.table import show
from refnet.export.text import plain
from refnet.report.periods import Period, periods
from refnet.report.tally import UNDATED, Report, Row

TOP = 20
MOST_PERIODS = 15
BAR_WIDTH = 30


def write_table(report: Report, stream: TextIO, top: int | None) -> None:
    for sentence in report.summary():
        show(Text(sentence), stream)
    top = top or TOP
    tables = [
        _ranking("Work", report.works[:top], with_works=False),
        _ranking("Author", report.authors[:top]),
        _ranking("Journal", report.journals[:top]),
        _ranking("Type", report.types),
        _years(report.years),
    ]
    for table in tables:
        if table.row_count:
            stream.write("\n")
            show(table, stream)


def _ranking(noun: str, rows: Sequence[Row], *, with_works: bool = True) -> Table:
    counts = ["Documents", "Citations", "Works"][: 2 + with_works]
    table = _table(*_numbers("#"), Column(noun, overflow="fold"), *_numbers(*counts))
    for rank, row in enumerate(rows, 1):
        numbers = (row.documents, row.citations, row.works)[: len(counts)]
        table.add_row(str(rank), Text(plain(row.name)), *(f"{number:,}" for number in numbers))
    return table


def _years(years: list[Row]) -> Table:
    found = periods(years, MOST_PERIODS)
    found += [Period(row.name, row.citations, row.works) for row in years if row.name == UNDATED]
    table = _table(Column("Published"), *_numbers("Citations", "Works"), Column(no_wrap=True))
    for name, citations, works in found:
        bar = "#" * round(BAR_WIDTH * citations / max(period.citations for period in found))
        table.add_row(name, f"{citations:,}", f"{works:,}", Text(bar, "cyan"))
    return table


def _numbers(*headers: str) -> list[Column]:
    return [Column(header, justify="right", no_wrap=True) for header in headers]


def _table(*columns: Column) -> Table:
    return Table(
        *columns, box=box.SIMPLE_HEAD, padding=(0, 1, 0, 0), pad_edge=False, show_edge=False
    )
