"""A document's bytes, from a path or an open file, unless there are too many."""

from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from refnet.errors import RefnetError
from refnet.read.options import MEGABYTE, Limits

Source = str | os.PathLike[str] | bytes | BinaryIO
_CHUNK = 16 * MEGABYTE


def load(source: Source, limits: Limits) -> tuple[str, bytes]:
    """Its name for messages, and its content."""
    if isinstance(source, bytes | bytearray | memoryview):
        return "<bytes>", bytes(source)
    if not isinstance(source, str | os.PathLike):
        name = getattr(source, "name", None)
        name = name if isinstance(name, str) else "<file>"
        if hasattr(source, "encoding"):
            raise RefnetError("unreadable", f"{name}: opened as text; open it with mode 'rb'")
        return name, _read(source, name, limits)
    name = os.fspath(source)
    try:
        with Path(name).open("rb") as file:
            return name, _read(file, name, limits)
    except (FileNotFoundError, ValueError) as error:
        advice = "; nothing is fetched, so save the page first" * name.startswith(
            ("http:", "https:")
        )
        raise RefnetError("not_found", f"{name}: no such file{advice}") from error
    except IsADirectoryError as error:
        raise RefnetError("unreadable", f"{name}: is a folder; use `refnet batch`") from error
    except OSError as error:
        raise RefnetError("unreadable", f"{name}: cannot be read ({error.strerror})") from error


def _read(file: BinaryIO, name: str, limits: Limits) -> bytes:
    """A file on disk tells its size beforehand; a pipe is read no further than the limit."""
    with suppress(OSError, AttributeError):
        limits.check("file_mb", os.fstat(file.fileno()).st_size / MEGABYTE, name)
    chunks, size = [], 0
    while chunk := file.read(_CHUNK):
        size += len(chunk)
        limits.check("file_mb", size / MEGABYTE, name)
        chunks.append(chunk)
    return b"".join(chunks)
