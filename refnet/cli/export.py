"""Convert a jsonl file or a batch's folder to another format."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import TextIO

from refnet import export
from refnet.cli.console import FAILED, SUCCESS, UsageError, complain
from refnet.cli.output import add_output, choose_format, open_output
from refnet.export import records
from refnet.extras import needs_extra
from refnet.record import Reference, Result

FORMATS = (*export.FORMATS, "parquet")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "records", metavar="RECORDS", help="a jsonl file, a batch's folder, or - for standard input"
    )
    add_output(parser, FORMATS)


def run(arguments: Namespace) -> int:
    format = choose_format(arguments, FORMATS)
    source, output = arguments.records, arguments.output
    if format == "parquet" and output is None and sys.stdout.isatty():
        raise UsageError("Parquet is not text; name a file with -o")
    if output and would_join_records(output, Path(source)):
        raise UsageError(f"{output}: would count as part of the batch; write it outside {source}")
    status = SUCCESS

    def report(message: str) -> None:
        nonlocal status
        status = FAILED
        complain(message)

    with open_output(output, format, ["/dev/stdin" if source == "-" else source]) as stream:
        if source == "-":
            _write(records.read_lines(sys.stdin.buffer, "standard input", report), format, stream)
        else:
            _write(records.read(Path(source), report), format, stream)
    return status


def would_join_records(output: Path, source: Path) -> bool:
    reserved = output.suffix == ".jsonl" or output.name == records.MANIFEST
    return reserved and source.resolve() in output.resolve().parents


def _write(found: Iterator[records.Record], format: str, stream: TextIO) -> None:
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


def _as_result(record: records.Record) -> Result:
    return record if isinstance(record, Result) else Result(source="", references=[record])
