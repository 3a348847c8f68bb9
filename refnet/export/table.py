"""A table for people: each work, and how often and where the document cites it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import TextIO

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from refnet.export.entries import printable, where
from refnet.export.text import count, plain
from refnet.record import Fields, Reference, Result
from refnet.resolve.works import works

FILE_WIDTH = 100
NAMES_SHOWN = 3
# A table is laid out in memory, so a long list of strings is printed in parts.
ROWS_AT_ONCE = 1000


def write(results: Iterable[Result], stream: TextIO) -> None:
    for number, result in enumerate(results):
        if number:
            stream.write("\n")
        _write_document(result, stream)
        stream.flush()


def write_parsed(references: Iterable[Reference], stream: TextIO) -> None:
    remaining = iter(references)
    while part := list(islice(remaining, ROWS_AT_ONCE)):
        table = _table(Column("Type", overflow="fold", width=17))
        for reference in part:
            kind = Text(plain(reference.fields.type or ""))
            table.add_row(*_cells(reference.fields, reference.raw), kind)
        show(table, stream)


def _write_document(result: Result, stream: TextIO) -> None:
    if result.error:
        show(Text(f"{plain(result.source)}: failed ({plain(result.error.code)})"), stream)
        return
    found = works(result.references)
    totals = [(result.pages, "page"), (len(found), "work"), (len(result.references), "citation")]
    summary = ", ".join(count(*total) for total in totals[not result.pages :])
    show(Text.assemble((plain(result.source), "bold"), ": ", summary), stream)
    if not result.references:
        return
    table = _table(Column("Cited", justify="right"), Column("Where", overflow="fold", ratio=5))
    with_page = _numbers_recur(result.references)
    for work in found:
        times, places = f"{len(work.citations)}×", _places(work.citations, with_page)
        table.add_row(*_cells(work.fields, work.reference.raw), times, places)
    linked = {citation.id for work in found for citation in work.citations}
    if loose := [reference for reference in result.references if reference.id not in linked]:
        table.add_row("", "", Text("(not linked to a work)", "dim"), "", _places(loose, with_page))
    stream.write("\n")
    show(table, stream)


def _table(*more: Column) -> Table:
    return Table(
        Column("Author", overflow="fold", ratio=3),
        Column("Year", overflow="fold", width=5),
        Column("Title", overflow="fold", ratio=6),
        *more,
        box=box.SIMPLE_HEAD,
        expand=True,
        padding=(0, 1, 0, 0),
        pad_edge=False,
        show_edge=False,
    )


def _cells(fields: Fields, raw: str) -> tuple[Text, Text, Text]:
    fields = printable(fields)
    lines = [Text(fields.title or plain(raw))]
    if fields.title and (source := _source(fields)):
        lines.append(Text(source, "dim"))
    return Text(_names(fields)), Text(fields.year or ""), Text("\n").join(lines)


def _names(fields: Fields) -> str:
    names = [
        name.family or name.literal or name.given or "" for name in fields.author or fields.editor
    ]
    text = f"{names[0]} et al." if len(names) > NAMES_SHOWN else ", ".join(names)
    return f"{text} (ed.)" if names and not fields.author else text


def _source(fields: Fields) -> str:
    if fields.container:
        numbers = _join("", fields.volume, fields.issue and f"({fields.issue})")
        return _join(", ", _join(" ", fields.container, numbers), fields.pages)
    imprint = _join(": ", fields.place, fields.publisher)
    return imprint or _join(", ", fields.archive, fields.archive_location)


def _numbers_recur(references: list[Reference]) -> bool:
    """Whether a number alone does not find a note, since the numbering restarts."""
    notes = {(each.location, each.marker, each.context) for each in references}
    return len({note[:2] for note in notes}) < len(notes)


def _places(citations: Iterable[Reference], with_page: bool) -> Text:
    """A line for each citation. A short one is quoted, so that its link can be checked."""
    lines = []
    for citation in citations:
        line = Text(where(citation, with_page=with_page))
        if citation.kind == "short":
            line.append(": ").append(plain(citation.raw), "cyan")
        elif citation.fields.locator:
            line.append(f", at {plain(citation.fields.locator)}")
        lines.append(line)
    return Text("\n").join(lines)


def _join(separator: str, *parts: str | None) -> str:
    return separator.join(filter(None, parts))


def show(content: Table | Text, stream: TextIO) -> None:
    console = Console(file=stream, width=None if stream.isatty() else FILE_WIDTH, highlight=False)
    with console.capture() as captured:
        console.print(content, soft_wrap=isinstance(content, Text))
    stream.writelines(line.rstrip(" ") + "\n" for line in captured.get().splitlines())
