"""Find the references in documents."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from refnet import export
from refnet.batch.failures import failed
from refnet.cli.console import FAILED, SUCCESS, complain
from refnet.cli.options import add_model, add_reader, add_reading, reading_options
from refnet.cli.output import add_output, choose_format, open_output
from refnet.record import Result


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="+",
        metavar="PATH",
        help="a PDF, a web page, a Word file or text; - for standard input",
    )
    add_output(parser)
    add_reader(parser)
    add_model(parser)
    add_reading(parser)


def run(arguments: Namespace) -> int:
    format = choose_format(arguments)
    status = SUCCESS
    with open_output(arguments.output, format, arguments.paths) as stream:
        from refnet.finish import Finisher
        from refnet.prepare import Preparer

        preparer = Preparer(arguments.model, arguments.reader, reading_options(arguments))
        finisher = Finisher(arguments.model, arguments.device)

        def results() -> Iterator[Result]:
            nonlocal status
            for path in arguments.paths:
                try:
                    prepared = preparer.prepare(sys.stdin.buffer if path == "-" else path)
                    (result,) = finisher.finish([prepared])
                except Exception as error:  # one document must not cost the others
                    result = failed(path, error, model=finisher.name)
                if result.error:
                    status = FAILED
                    complain(result.error.message)
                for warning in result.warnings:
                    complain(f"{path}: warning: {warning}")
                yield result

        export.write(results(), format, stream)
    return status
