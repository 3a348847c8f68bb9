"""Build a checkpoint from a corpus."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from refnet.cli.console import SUCCESS
from refnet.cli.options import add_device
from refnet.extras import needs_extra


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("corpus", type=Path, metavar="CORPUS", help="the folder of training data")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the checkpoint to write"
    )
    parser.add_argument(
        "--config", type=Path, metavar="FILE", help="settings in TOML (default: the shipped ones)"
    )
    add_device(parser)


def run(arguments: Namespace) -> int:
    with needs_extra("train"):
        from refnet.train.build import train

        train(arguments.corpus, arguments.config, arguments.output, arguments.device)
    return SUCCESS
