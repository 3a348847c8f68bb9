"""A batch's progress on standard error: a bar on a terminal, and a line now and then in a log."""

from __future__ import annotations

import sys
import time
from datetime import timedelta

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table

from refnet.export.text import plain
from refnet.record import Result

LOG_SECONDS = 30
BAR_WIDTH = 20


class Progress:
    def __init__(self, total: int) -> None:
        self._total = total
        self._done = self._failed = 0
        self._start = self._logged = time.monotonic()
        self._on_terminal = sys.stderr.isatty()
        self._live = Live(
            console=Console(stderr=True),
            get_renderable=self._bar,
            refresh_per_second=2,
            redirect_stdout=False,
        )

    def __enter__(self) -> Progress:
        if self._on_terminal:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal:
            self._live.stop()

    def advance(self, result: Result) -> None:
        self._done += 1
        if result.error:
            self._failed += 1
            self.say(f"refnet: {result.error.message}")
        due = time.monotonic() - self._logged >= LOG_SECONDS or self._done == self._total
        if due and not self._on_terminal:
            self._logged = time.monotonic()
            self.say(self._status())

    def say(self, line: str) -> None:
        if self._on_terminal:
            self._live.console.out(plain(line), highlight=False)
        else:
            print(plain(line), file=sys.stderr)

    def _status(self) -> str:
        rate = self._done / max(time.monotonic() - self._start, 1e-3)
        left = timedelta(seconds=round((self._total - self._done) / rate)) if rate else "-:--:--"
        return f"{self._done:,}/{self._total:,}, {rate:.2f}/s, {left} left, {self._failed:,} failed"

    def _bar(self) -> Table:
        row = Table.grid(padding=(0, 1))
        row.add_row(ProgressBar(self._total, self._done, width=BAR_WIDTH), self._status())
        return row
