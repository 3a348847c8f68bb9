"""Split reference strings, one a line, into fields."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from refnet import export
from refnet.cli.console import SUCCESS
from refnet.cli.options import add_model
from refnet.cli.output import add_output, choose_format, open_output
from refnet.plaintext import split_lines


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", default="-", metavar="FILE", help="a text file (default: standard input)"
    )
    add_output(parser)
    add_model(parser)


def run(arguments: Namespace) -> int:
    format = choose_format(arguments)
    source = "" if arguments.file == "-" else arguments.file
    with open_output(arguments.output, format, [source or "/dev/stdin"]) as stream:
        data = Path(source).read_bytes() if source else sys.stdin.buffer.read()
        strings = split_lines(data, source or "standard input")

        from refnet.pipeline import Extractor

        references = Extractor(arguments.model, device=arguments.device).parse_all(strings)
        export.write_parsed(references, format, stream, source=source)
    return SUCCESS
