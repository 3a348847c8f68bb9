"""Options that several commands share."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from refnet.errors import RefnetError
from refnet.read import READERS
from refnet.read.options import DEFAULTS, OCR_MODES, Limits, ReadOptions

_LIMITS = {
    "file_mb": "a file's size in MB",
    "unpacked_mb": "what a Word file, or one stream of a PDF, unpacks to, in MB",
    "pages": "a document's pages",
    "page_characters": "the characters on a page, or in a paragraph where there are no pages",
    "html_depth": "how deep markup is nested",
    "string_characters": "the characters of one reference string",
}
_DOCUMENT_LIMITS = tuple(name for name in _LIMITS if name != "string_characters")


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


def add_reading(parser: ArgumentParser) -> None:
    """--pages, --password, the OCR flags and the limits on documents; see `reading_options`."""
    group = parser.add_argument_group("reading PDFs")
    group.add_argument("--pages", type=_checked("pages"), help="only these pages, as in 1-3,7,20-")
    group.add_argument("--password", help="for an encrypted PDF; it is never stored")
    add_ocr(group.add_argument)
    add_limits(parser, _DOCUMENT_LIMITS)


def add_ocr(add: Callable[..., object]) -> None:
    add(
        "--ocr",
        choices=OCR_MODES,
        default=DEFAULTS.ocr,
        help="when Tesseract reads a page; auto: if it has no sound text (default: auto)",
    )
    add(
        "--ocr-language",
        type=_checked("ocr_language"),
        metavar="NAMES",
        help="Tesseract's languages, as in deu+eng",
    )


def add_limits(parser: ArgumentParser, names: Iterable[str] = tuple(_LIMITS)) -> None:
    group = parser.add_argument_group("limits, past which input is refused")
    for name in names:
        group.add_argument(
            f"--max-{name.replace('_', '-')}",
            type=whole_number,
            default=getattr(DEFAULTS.limits, name),
            metavar="N",
            help=f"{_LIMITS[name]} (default: %(default)s)",
        )


def reading_options(arguments: Namespace) -> ReadOptions:
    """What the flags say. Those that the command lacks keep their defaults."""
    given = vars(arguments)
    limits = Limits(**{name: given[f"max_{name}"] for name in _LIMITS if f"max_{name}" in given})
    chosen = {k: given[k] for k in ("pages", "password", "ocr", "ocr_language") if k in given}
    return ReadOptions(**chosen, limits=limits)


def whole_number(text: str) -> int:
    if not text.isdecimal() or len(text) > 18 or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _checked(option: str) -> Callable[[Any], str]:
    def check(text: Any) -> str:
        try:
            ReadOptions(**{option: text})
        except RefnetError as error:
            raise ArgumentTypeError(error.message) from error
        return text

    return check


def _device(text: str) -> str:
    if not re.fullmatch(r"auto|cpu|mps|cuda(:[0-9]+)?", text):
        raise ArgumentTypeError(f"{text!r} is not one of auto, cpu, cuda, cuda:N, mps")
    return text
