"""Optional dependencies."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from refnet.errors import RefnetError


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Turn a failed import of another package into an error that says what to install."""
    try:
        yield
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] == "refnet":
            raise
        advice = f'in the refnet checkout, run: pip install ".[{extra}]"'
        raise RefnetError("missing_extra", f"{error.name} is not installed; {advice}") from error
