"""Exit statuses, and messages on standard error."""

from __future__ import annotations

import sys

from refnet.export.text import plain

SUCCESS = 0
FAILED = 1
WRONG_CALL = 2


class UsageError(Exception):
    """A call that cannot work, found before any work is done."""


def complain(message: str) -> None:
    print(f"refnet: {plain(message)}", file=sys.stderr)
