"""Write results in the formats that other programs read. Every writer streams."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TextIO

from refnet.export import bibtex, csl, csv, jsonl, ris, table, tei
from refnet.record import Reference, Result

__all__ = ["FORMATS", "write", "write_parsed"]

_WRITERS: dict[str, Callable[[Iterable[Result], TextIO], None]] = {
    "table": table.write,
    "jsonl": jsonl.write,
    "csl": csl.write,
    "bibtex": bibtex.write,
    "biblatex": bibtex.write_biblatex,
    "ris": ris.write,
    "tei": tei.write,
    "csv": csv.write,
}

FORMATS = tuple(_WRITERS)


def write(results: Iterable[Result], format: str, stream: TextIO) -> None:
    """Write documents' references to a text stream, which should not translate line ends."""
    if format not in _WRITERS:
        raise ValueError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")
    _WRITERS[format](results, stream)


def write_parsed(
    references: Iterable[Reference], format: str, stream: TextIO, *, source: str = ""
) -> None:
    """Write references that were parsed from strings: each stands alone, and none is merged."""
    if format == "jsonl":
        jsonl.write(references, stream)
    elif format == "table":
        table.write_parsed(references, stream)
    else:
        write((Result(source=source, references=[each]) for each in references), format, stream)
