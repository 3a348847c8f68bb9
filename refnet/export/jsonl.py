"""The record itself, one line each."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TextIO

from refnet.export.text import to_json
from refnet.record import Reference, Result


def write(records: Iterable[Result | Reference], stream: TextIO) -> None:
    for record in records:
        stream.write(to_json(record.to_dict()) + "\n")
        stream.flush()
