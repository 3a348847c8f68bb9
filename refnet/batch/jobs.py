"""Which documents a batch is asked for, and which of them are still to do."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import IO, NamedTuple

from refnet.errors import RefnetError
from refnet.plaintext import decode, split_lines
from refnet.read.kinds import kind_of

SUFFIXES = (".pdf", ".html", ".htm", ".xhtml", ".mhtml", ".mht", ".docx", ".txt")
_SAMPLE = 16_384  # bytes that tell a list of paths from a document
_APPLE_DOUBLE = b"\x00\x05\x16\x07"

# Within so many jobs the largest go first, so that no worker is left alone with a book at the end.
SORT_WINDOW = 1000


class Job(NamedTuple):
    """A document as it was before anyone read it. `stamp` moves whenever the file changes."""

    path: str
    size: int
    stamp: int

    @classmethod
    def of(cls, path: str) -> Job:
        try:
            status = Path(path).stat()
        except OSError:
            return cls(path, 0, 0)
        return cls(path, status.st_size, max(status.st_mtime_ns, status.st_ctime_ns))


class Backlog:
    """Jobs that wait in a file, so that their number does not show in memory."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file
        self._length = 0

    def add(self, job: Job) -> None:
        self._file.write(json.dumps(job) + "\n")
        self._length += 1

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Job]:
        self._file.seek(0)
        while window := [Job(*json.loads(line)) for line in islice(self._file, SORT_WINDOW)]:
            yield from sorted(window, key=lambda job: -job.size)


def identity(path: str) -> Path:
    """One name for a document, from whichever folder and by whichever way it is reached."""
    return Path(os.path.realpath(Path(path).parent), Path(path).name)


def documents(inputs: Iterable[str], on_error: Callable[[str], None]) -> Iterator[str]:
    """The documents in folders, in lists of paths, or named themselves, each once."""
    folders: set[Path] = set()
    named: set[Path] = set()
    for entry in inputs:
        try:
            paths = _listed(entry)
        except (OSError, RefnetError) as error:
            on_error(f"{entry}: {error.strerror}" if isinstance(error, OSError) else str(error))
            continue
        for path in paths:
            if os.path.isdir(path):  # noqa: PTH112 (unlike Path's, it never raises)
                walked = _walk(path, folders, on_error)
                yield from (found for found in walked if not named or identity(found) not in named)
                continue
            name = identity(path)
            if name not in named and not (name.parent in folders and _was_walked(name)):
                named.add(name)
                yield path


def _listed(entry: str) -> list[str]:
    if entry == "-":
        return split_lines(sys.stdin.buffer.read(), "standard input", paths=True)
    path = Path(entry)
    suffix = path.suffix.lower()
    if (suffix in SUFFIXES and suffix != ".txt") or path.is_dir():
        return [entry]
    with path.open("rb") as file:
        start = file.read(_SAMPLE)
        if start and kind_of(start, entry) != "text file":
            return [entry]
        if suffix == ".txt" and start and not _names_files(path):
            return [entry]
        lines = split_lines(start + file.read(), entry, paths=True)
    return [_locate(line, path.parent) for line in lines]


def _names_files(path: Path) -> bool:
    """Whether a text file is a list of paths, and no document itself."""
    text = decode(_start(path), paths=True) or ""
    lines = [line.strip() for line in text.splitlines()]
    named = [
        os.access(_locate(line, path.parent), os.F_OK)
        or (line.lower().endswith(SUFFIXES) and "://" not in line)
        for line in lines
        if line
    ]
    return any(named) and 2 * sum(named) >= len(named)


def _locate(path: str, beside: Path) -> str:
    """A listed path starts at the current folder or, failing that, at the list's."""
    only_beside = not os.access(path, os.F_OK) and os.access(beside / path, os.F_OK)
    return str(beside / path) if only_beside else path


def _walk(top: str, seen: set[Path], on_error: Callable[[str], None]) -> Iterator[str]:
    def report(error: OSError) -> None:
        on_error(f"{error.filename}: {error.strerror}")

    for folder, subfolders, names in os.walk(top, onerror=report, followlinks=True):
        real = Path(folder).resolve()
        if real in seen:
            subfolders.clear()
            continue
        seen.add(real)
        subfolders.sort()
        paths = (Path(folder, name) for name in sorted(names))
        yield from (str(path) for path in paths if _is_document(path))


def _is_document(path: Path) -> bool:
    """Not Word's or macOS's companion file, a list of paths, or the text kept beside a PDF."""
    name = path.name.lower()
    if name.endswith(".txt"):
        pdf = path.with_name(path.name[:-4].removesuffix(".pdf") + ".pdf")
        if os.path.lexists(pdf) or _names_files(path):
            return False
    if name.startswith("._") and _start(path).startswith(_APPLE_DOUBLE):
        return False
    if name.endswith(SUFFIXES):
        return not (name.startswith("~$") and name.endswith(".docx"))
    return _start(path).startswith(b"%PDF-")  # repositories often store them under bare numbers


def _start(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():  # a pipe would block
            with path.open("rb") as file:
                return file.read(_SAMPLE)
    return b""


def _was_walked(path: Path) -> bool:
    return _is_document(path) and os.path.lexists(path)
