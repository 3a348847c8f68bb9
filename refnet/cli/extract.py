"""Find the references in documents."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from refnet import export
from refnet.batch.failures import failed
from refnet.cli.console import FAILED, SUCCESS, complain
from refnet.cli.options import add_model, add_reader
from refnet.cli.output import add_output, choose_format, open_output
from refnet.record import Result


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a PDF")
    add_output(parser)
    add_reader(parser)
    add_model(parser)


def run(arguments: Namespace) -> int:
    format = choose_format(arguments)
    status = SUCCESS
    with open_output(arguments.output, format, arguments.paths) as stream:
        from refnet.checkpoint import identify
        from refnet.pipeline import Extractor

        extractor = Extractor(arguments.model, device=arguments.device, reader=arguments.reader)

        def results() -> Iterator[Result]:
            nonlocal status
            for path in arguments.paths:
                try:
                    result = extractor.extract(path)
                except Exception as error:  # one document must not cost the others
                    result = failed(path, error, model=identify(arguments.model)[0])
                if result.error:
                    status = FAILED
                    complain(result.error.message)
                for warning in result.warnings:
                    complain(f"{path}: warning: {warning}")
                yield result

        export.write(results(), format, stream)
    return status
