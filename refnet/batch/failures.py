"""The record of a document that could not be read."""

from __future__ import annotations

import hashlib
from pathlib import Path

from refnet.errors import RefnetError
from refnet.export.text import plain
from refnet.record import Failure, Result


def failed(path: str, error: Exception, *, model: str) -> Result:
    failure = _explain(path, error)
    sha256 = None if failure.code == "too_large" else digest(path)  # a refusal must be quick
    return Result(source=path, sha256=sha256, model=model, error=failure)


class Ended(Exception):
    """Work on a document was cut short, for a cause that is told without the file's name."""

    def __init__(self, code: str, cause: str) -> None:
        super().__init__(code, cause)
        self.code = code
        self.cause = cause

    @classmethod
    def by(cls, error: Exception) -> Ended:
        if isinstance(error, Ended):
            return error
        if isinstance(error, MemoryError):
            return cls("memory", "ran out of memory")
        return cls(
            "internal", plain(f"unexpected error in refnet: {type(error).__name__}: {error}")
        )


def _explain(path: str, error: Exception) -> Failure:
    if isinstance(error, RefnetError):
        return Failure(code=error.code, message=error.message)
    ended = Ended.by(error)
    return Failure(code=ended.code, message=f"{path}: {ended.cause}")


def digest(path: str) -> str | None:
    """A file's SHA-256, if it can be read."""
    try:
        if not Path(path).is_file():  # a pipe would block
            return None
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None
