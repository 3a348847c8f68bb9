"""Measure a checkpoint against labelled documents."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from refnet.cli.console import FAILED, SUCCESS
from refnet.cli.options import add_model, add_reader
from refnet.cli.output import standard_output
from refnet.export.text import plain, to_json

if TYPE_CHECKING:
    from refnet.train.evaluate import Report

_RATES = ("precision", "recall", "f1")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "gold", type=Path, metavar="GOLD", help="a jsonl file of labels, or a folder like EXCITE's"
    )
    parser.add_argument(
        "--strings", action="store_true", help="parse the gold strings and leave the PDFs unread"
    )
    parser.add_argument("--errors", action="store_true", help="list every error too")
    parser.add_argument("--json", action="store_true", help="print JSON in place of tables")
    add_reader(parser)
    add_model(parser)


def run(arguments: Namespace) -> int:
    arguments.gold.stat()  # a missing path fails before the model loads

    from refnet.pipeline import Extractor
    from refnet.train.evaluate import evaluate

    extractor = Extractor(arguments.model, device=arguments.device, reader=arguments.reader)
    report = evaluate(arguments.gold, extractor, strings=arguments.strings)
    stream = standard_output(for_people=not arguments.json)
    if arguments.json:
        errors = {"errors": report.errors} if arguments.errors else {}
        print(to_json({"figures": report.figures} | errors), file=stream)
    else:
        if arguments.errors:
            stream.writelines(f"{plain(error)}\n" for error in [*report.errors, ""])
        _print_figures(report, stream)
    return FAILED if report.unread else SUCCESS


def _print_figures(report: Report, stream: TextIO) -> None:
    for group, measures in report.figures.items():
        heads = "".join(f"{head:>11}" for head in (*_RATES, "gold"))
        print(f"{plain(group):<24}{heads}", file=stream)
        for measure, figures in measures.items():
            rates = "".join(f"{figures[rate]:>11.3f}" for rate in _RATES)
            print(f"  {measure:<22}{rates}{figures['gold']:>11,.0f}", file=stream)
        print(file=stream)
