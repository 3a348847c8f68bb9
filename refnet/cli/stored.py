"""The RECORDS argument of `export` and `report`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path

from refnet.cli.console import FAILED, SUCCESS, UsageError, complain
from refnet.export import records


def add_records(parser: ArgumentParser) -> None:
    parser.add_argument(
        "records", metavar="RECORDS", help="a jsonl file, a batch's folder, or - for standard input"
    )


class Stored:
    """The sound records of a source. A damaged one is named, and makes `status` a failure."""

    def __init__(self, source: str) -> None:
        self._piped = source == "-"
        self.path = Path("/dev/stdin" if self._piped else source)
        self.status = SUCCESS

    def __iter__(self) -> Iterator[records.Record]:
        if self._piped:
            return records.read_lines(sys.stdin.buffer, "standard input", self._damaged)
        return records.read(self.path, self._damaged)

    def check_output(self, output: Path | None) -> None:
        """Refuse a file that would be read as part of the batch."""
        reserved = output and (output.suffix == ".jsonl" or output.name == records.MANIFEST)
        if output and reserved and self.path.resolve() in output.resolve().parents:
            advice = f"write it outside {self.path}"
            raise UsageError(f"{output}: would count as part of the batch; {advice}")

    def _damaged(self, message: str) -> None:
        self.status = FAILED
        complain(message)
