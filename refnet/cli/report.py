"""Count the most cited works, authors and journals in a jsonl file or a batch's folder."""

from __future__ import annotations

import gc
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from refnet.cli.console import FAILED, SUCCESS, UsageError, complain
from refnet.cli.export import would_join_records
from refnet.cli.output import add_output, choose_format, open_output
from refnet.export import records

FORMATS = ("table", "jsonl", "csv", "html")
SUFFIXES = {".txt": "table", ".jsonl": "jsonl", ".csv": "csv", ".html": "html"}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "records", metavar="RECORDS", help="a jsonl file, a batch's folder, or - for standard input"
    )
    add_output(parser, FORMATS)
    parser.add_argument(
        "--top",
        type=_positive,
        metavar="N",
        help="rows in each ranking (default: 20 in a table, 50 in html, else all)",
    )
    parser.add_argument(
        "--graph", type=Path, metavar="FILE", help="also write who cites what, as GraphML"
    )


def run(arguments: Namespace) -> int:
    from refnet.report import graph, page, rows, table
    from refnet.report.tally import Report

    source, output, format = arguments.records, arguments.output, _format(arguments)
    _check_targets(output, arguments.graph, Path(source))
    writers = {
        "table": table.write_table,
        "jsonl": rows.write_jsonl,
        "csv": rows.write_csv,
        "html": page.write_page,
    }
    status = SUCCESS

    def damaged(message: str) -> None:
        nonlocal status
        status = FAILED
        complain(message)

    inputs = ["/dev/stdin" if source == "-" else source]
    if source == "-":
        found = records.read_lines(sys.stdin.buffer, "standard input", damaged)
    else:
        found = records.read(Path(source), damaged)
    with open_output(output, format, inputs) as stream, _without_collection():
        with ExitStack() as stack:  # the graph is complete even if a pipe closes early
            if arguments.graph:
                graph_file = stack.enter_context(open_output(arguments.graph, "graphml", inputs))
            report = Report(found)
            if arguments.graph:
                graph.write_graph(report, graph_file)
        writers[format](report, stream, arguments.top)
    return status


@contextmanager
def _without_collection() -> Iterator[None]:
    """The report keeps millions of objects and makes no cycles, so looking for them is waste."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # or the first collection would still go through them all
        gc.enable()


def _format(arguments: Namespace) -> str:
    output: Path | None = arguments.output
    if arguments.format or output is None:
        return choose_format(arguments, FORMATS)
    if format := SUFFIXES.get(output.suffix.lower() or ".jsonl"):
        return format
    known = " ".join(SUFFIXES)
    raise UsageError(f"{output}: no format for this suffix; give --format, or use one of {known}")


def _check_targets(output: Path | None, graph: Path | None, source: Path) -> None:
    if graph and str(graph) == "-":
        raise UsageError("--graph needs a file's name")
    if output and graph and output.resolve() == graph.resolve():
        raise UsageError(f"{graph}: is named for both -o and --graph")
    for path in filter(None, (output, graph)):
        if would_join_records(path, source):
            raise UsageError(f"{path}: would count as part of the batch; write it outside {source}")


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)
