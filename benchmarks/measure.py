"""Time a command as a user would run it, and watch its memory."""

import contextlib
import subprocess
import sys
import time
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak, of the process and its children together


def python(*arguments: object) -> Cost:
    """Run Python with these arguments. Exit status 1, some input failed, is allowed."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, *map(str, arguments)]
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while True:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with contextlib.suppress(psutil.TimeoutExpired):
                status = process.wait(0.2)
                break
    if status not in (0, 1):
        sys.exit(f"{command} ended with status {status}")
    return Cost(time.perf_counter() - start, peak / 1e6)
