"""Count the most cited works, authors and journals in a jsonl file or a batch's folder."""

from __future__ import annotations

import gc
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from refnet.cli.console import UsageError
from refnet.cli.options import whole_number
from refnet.cli.output import add_output, choose_format, open_output
from refnet.cli.stored import Stored, add_records

FORMATS = ("table", "jsonl", "csv", "html")


def configure(parser: ArgumentParser) -> None:
    add_records(parser)
    add_output(parser, FORMATS)
    parser.add_argument(
        "--top",
        type=whole_number,
        metavar="N",
        help="rows in each ranking (default: 20 in a table, 50 in html, else all)",
    )
    parser.add_argument(
        "--graph", type=Path, metavar="FILE", help="also write who cites what, as GraphML"
    )


def run(arguments: Namespace) -> int:
    from refnet.report import graph, page, rows, table
    from refnet.report.tally import Report

    stored, format = Stored(arguments.records), choose_format(arguments, FORMATS)
    _check_targets(arguments.output, arguments.graph, stored)
    writers = {
        "table": table.write_table,
        "jsonl": rows.write_jsonl,
        "csv": rows.write_csv,
        "html": page.write_page,
    }
    inputs = [stored.path]
    with open_output(arguments.output, format, inputs) as stream, _without_collection():
        with ExitStack() as stack:  # the graph is complete even if a pipe closes early
            if arguments.graph:
                graph_file = stack.enter_context(open_output(arguments.graph, "graphml", inputs))
            report = Report(stored)
            if arguments.graph:
                graph.write_graph(report, graph_file)
        writers[format](report, stream, arguments.top)
    return stored.status


@contextmanager
def _without_collection() -> Iterator[None]:
    """The report keeps millions of objects and makes no cycles, so looking for them is waste."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # or the first collection would still go through them all
        gc.enable()


def _check_targets(output: Path | None, graph: Path | None, stored: Stored) -> None:
    if graph and str(graph) == "-":
        raise UsageError("--graph needs a file's name")
    if output and graph and output.resolve() == graph.resolve():
        raise UsageError(f"{graph}: is named for both -o and --graph")
    stored.check_output(output)
    stored.check_output(graph)
