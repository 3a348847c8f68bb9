"""Split reference strings, one a line, into fields."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from refnet import export
from refnet.cli.console import FAILED, SUCCESS, complain
from refnet.cli.options import add_limits, add_model, reading_options
from refnet.cli.output import add_output, choose_format, open_output
from refnet.errors import RefnetError
from refnet.plaintext import split_lines
from refnet.read.options import Limits
from refnet.read.source import load


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", default="-", metavar="FILE", help="a text file (default: standard input)"
    )
    add_output(parser)
    add_model(parser)
    add_limits(parser, ("file_mb", "string_characters"))


def run(arguments: Namespace) -> int:
    format, limits = choose_format(arguments), reading_options(arguments).limits
    source = "" if arguments.file == "-" else arguments.file
    name = source or "standard input"
    with open_output(arguments.output, format, [source or "/dev/stdin"]) as stream:
        strings = split_lines(load(source or sys.stdin.buffer, limits)[1], name)
        # One line that is too long gets an empty record, and does not cost the others.
        allowed = [
            _allowed(text, f"{name}: entry {n}", limits) for n, text in enumerate(strings, 1)
        ]

        from refnet.pipeline import Extractor

        extractor = Extractor(arguments.model, device=arguments.device, limits=limits)
        references = extractor.parse_all(allowed)
        for reference, text in zip(references, strings, strict=True):
            reference.raw = reference.raw or text[: limits.string_characters]
        export.write_parsed(references, format, stream, source=source)
    return SUCCESS if all(allowed) else FAILED


def _allowed(text: str, name: str, limits: Limits) -> str:
    try:
        limits.check("string_characters", len(text), name)
    except RefnetError as error:
        complain(error.message)
        return ""
    return text
