"""Convert a jsonl file or a batch's folder to another format."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain
from typing import TextIO

from refnet import export
from refnet.cli.console import UsageError
from refnet.cli.output import add_output, choose_format, open_output
from refnet.cli.stored import Stored, add_records
from refnet.export.records import Record
from refnet.extras import needs_extra
from refnet.record import Reference, Result

FORMATS = (*export.FORMATS, "parquet")


def configure(parser: ArgumentParser) -> None:
    add_records(parser)
    add_output(parser, FORMATS)


def run(arguments: Namespace) -> int:
    format = choose_format(arguments, FORMATS)
    stored, output = Stored(arguments.records), arguments.output
    if format == "parquet" and output is None and sys.stdout.isatty():
        raise UsageError("Parquet is not text; name a file with -o")
    stored.check_output(output)
    with open_output(output, format, [stored.path]) as stream:
        _write(iter(stored), format, stream)
    return stored.status


def _write(found: Iterator[Record], format: str, stream: TextIO) -> None:
    first = next(found, None)  # an unreadable input fails before anything is written
    found = chain([first] if first else [], found)
    if format == "parquet":
        with needs_extra("parquet"):
            from refnet.export import parquet

        parquet.write(map(_as_result, found), stream.buffer)
    elif isinstance(first, Reference) and format in ("jsonl", "table"):
        references = (each for record in found for each in _as_result(record).references)
        export.write_parsed(references, format, stream)
    else:
        export.write(map(_as_result, found), format, stream)


def _as_result(record: Record) -> Result:
    return record if isinstance(record, Result) else Result(source="", references=[record])
