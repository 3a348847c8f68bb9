"""Options that several commands share."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

from refnet.read import READERS


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--model", type=Path, metavar="DIR", help="a checkpoint folder (default: the shipped model)"
    )
    add_device(parser)


def add_device(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--device",
        type=_device,
        default="auto",
        help="where the tagger runs: auto, cpu, cuda, cuda:N or mps (default: auto)",
    )


def add_reader(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--reader",
        choices=list(READERS),
        default="pdfplumber",
        help="the library that reads PDFs; pdfium is faster (default: pdfplumber)",
    )


def _device(text: str) -> str:
    if not re.fullmatch(r"auto|cpu|mps|cuda(:[0-9]+)?", text):
        raise ArgumentTypeError(f"{text!r} is not one of auto, cpu, cuda, cuda:N, mps")
    return text
