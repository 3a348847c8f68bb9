"""Where results go, and in which format: `-o` and `--format`."""

from __future__ import annotations

import io
import os
import shutil
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TextIO

from refnet.cli.console import UsageError
from refnet.export import FORMATS

SUFFIXES = {
    ".txt": "table",
    ".jsonl": "jsonl",
    ".json": "csl",
    ".bib": "bibtex",
    ".biblatex": "biblatex",
    ".ris": "ris",
    ".tei": "tei",
    ".xml": "tei",
    ".csv": "csv",
    ".parquet": "parquet",
    ".html": "html",
}


def add_output(parser: ArgumentParser, formats: Sequence[str] = FORMATS) -> None:
    parser.add_argument(
        "-f", "--format", choices=formats, help="default: table on a terminal, jsonl in a pipe"
    )
    parser.add_argument(
        "-o", "--output", type=_file, metavar="FILE", help="write here; the suffix picks the format"
    )


def choose_format(arguments: Namespace, formats: Sequence[str] = FORMATS) -> str:
    path: Path | None = arguments.output
    if arguments.format:
        return str(arguments.format)
    if path is None:
        return "table" if sys.stdout.isatty() else "jsonl"
    format = SUFFIXES.get(path.suffix.lower() or ".jsonl")
    if format is None or format not in formats:
        known = " ".join(suffix for suffix, name in SUFFIXES.items() if name in formats)
        raise UsageError(f"{path}: no format for this suffix; give --format, or use one of {known}")
    return format


@contextmanager
def open_output(path: Path | None, format: str, inputs: Iterable[str | Path]) -> Iterator[TextIO]:
    """Standard output, or a file that takes the place of `path` once it is complete."""
    if path is None:
        yield standard_output(for_people=format == "table")
        return
    with ExitStack() as stack:
        try:
            target = path
            if path.is_file() or not path.exists():  # a device or a pipe is written directly
                _refuse_inputs(path, inputs)
                target = stack.enter_context(_replacing(Path(os.path.realpath(path))))
            stream = stack.enter_context(target.open("w", encoding="utf-8", newline=""))
        except OSError as error:
            raise UsageError(f"{path}: cannot be written: {error.strerror}") from error
        yield stream


def standard_output(*, for_people: bool) -> TextIO:
    """People get their console's encoding, and programs always get UTF-8."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        if for_people:
            sys.stdout.reconfigure(errors="replace")
        else:
            sys.stdout.reconfigure(encoding="utf-8", newline="")
    return sys.stdout


def _file(text: str) -> Path | None:
    return None if text in ("-", "/dev/stdout") else Path(text)


def _refuse_inputs(path: Path, inputs: Iterable[str | Path]) -> None:
    if not path.exists():
        return
    if any(os.access(source, os.F_OK) and path.samefile(source) for source in inputs):
        raise UsageError(f"{path}: is also an input; choose another name for -o")
    with path.open("r+b") as existing:  # also fails on a file that is write-protected
        if existing.read(5).startswith((b"%PDF-", b"PK\x03\x04")):  # as after `-o *.pdf`
            raise UsageError(f"{path}: is a document and would be lost; choose another name for -o")


@contextmanager
def _replacing(path: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=".refnet-", dir=path.parent) as folder:
        draft = Path(folder, "draft")
        yield draft
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
