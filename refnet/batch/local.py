"""Run a batch on this machine. Each worker process is tended by a thread of the parent."""

from __future__ import annotations

import os
import platform
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Iterable
from itertools import islice
from pathlib import Path
from queue import SimpleQueue
from typing import NamedTuple

from refnet.batch.failures import Ended
from refnet.batch.jobs import Job
from refnet.batch.settings import Settings
from refnet.batch.worker import Unusable, Worker
from refnet.errors import RefnetError
from refnet.record import Result

# What the shared tagger takes at once: enough to fill a GPU, and little to redo after a failure.
GROUP_TOKENS = 200_000
GROUP_DOCUMENTS = 64

_GPU_DRIVERS = ("/dev/nvidiactl", "/dev/kfd", "/dev/dxg")  # NVIDIA, AMD, and either under WSL
_GPU_PROBE = "import torch; print(torch.cuda.is_available() or torch.backends.mps.is_available())"


class _Waiting(NamedTuple):
    job: Job
    tokens: int
    prepared: bytes


def run(
    jobs: Iterable[Job], settings: Settings, workers: int | None, *, shared_tagger: bool
) -> Generator[tuple[Job, Result]]:
    """Each job with its record, as they finish. Closing the generator ends the workers."""
    workers = workers or usable_cores()
    shared_tagger = shared_tagger or _uses_gpu(settings.device)
    pool = _Pool()
    remaining = iter(jobs)
    running = 0
    most = 2 * workers + (2 * GROUP_DOCUMENTS if shared_tagger else 0)
    try:
        for _ in range(workers):
            pool.add(pool.read, Worker("prepare" if shared_tagger else "whole", settings))
        if shared_tagger:
            pool.add(pool.tag, Worker("finish", settings))
        while True:
            for job in islice(remaining, most - running):
                pool.unread.put(job)
                running += 1
            if not running:
                return
            outcome = pool.finished.get()
            if isinstance(outcome, Exception):
                raise outcome
            running -= 1
            yield outcome
    finally:
        pool.close()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _uses_gpu(device: str) -> bool:
    """Without importing torch here, and without starting it where no GPU can be."""
    if device != "auto":
        return device != "cpu"
    apple = (sys.platform, platform.machine()) == ("darwin", "arm64")
    if not apple and not any(Path(driver).exists() for driver in _GPU_DRIVERS):
        return False
    probe = subprocess.run([sys.executable, "-P", "-c", _GPU_PROBE], capture_output=True)
    return probe.stdout.strip() == b"True"


class _Pool:
    """Jobs go from `unread` to `finished`, by way of `untagged` if the tagger is shared."""

    def __init__(self) -> None:
        self.unread: SimpleQueue[Job | None] = SimpleQueue()
        self.untagged: SimpleQueue[_Waiting | None] = SimpleQueue()
        self.finished: SimpleQueue[tuple[Job, Result] | Exception] = SimpleQueue()
        self._workers: list[Worker] = []

    def add(self, loop: Callable[[Worker], None], worker: Worker) -> None:
        def tend() -> None:
            try:
                loop(worker)
            except Exception as error:
                self.finished.put(error)

        self._workers.append(worker)
        threading.Thread(target=tend, daemon=True).start()

    def close(self) -> None:
        for worker in self._workers:
            worker.close()
        for _ in self._workers:
            self.unread.put(None)
        self.untagged.put(None)

    def read(self, worker: Worker) -> None:
        while job := self.unread.get():
            answer = worker.attempt(job.path, job.path)
            if isinstance(answer, Result):
                self.finished.put((job, answer))
            else:
                self.untagged.put(_Waiting(job, *answer))

    def tag(self, worker: Worker) -> None:
        worker.start()
        while group := self._next_group():
            for waiting, result in zip(group, _finish(worker, group), strict=True):
                self.finished.put((waiting.job, result))

    def _next_group(self) -> list[_Waiting]:
        """Whatever is waiting, so that groups grow only when the tagger is the slower side."""
        group: list[_Waiting] = []
        while waiting := self.untagged.get():
            group.append(waiting)
            tokens = sum(each.tokens for each in group)
            if tokens >= GROUP_TOKENS or len(group) == GROUP_DOCUMENTS or self.untagged.empty():
                return group
        return []


def _finish(worker: Worker, group: list[_Waiting]) -> list[Result]:
    """If a group fails, its documents go one by one, so that only the culprit fails."""
    request = [waiting.prepared for waiting in group]
    if len(group) == 1:
        answer = worker.attempt(group[0].job.path, request)
        return [answer] if isinstance(answer, Result) else list(answer)
    try:
        return list(worker.call(request))
    except Unusable:
        raise
    except (Ended, RefnetError):
        return [result for waiting in group for result in _finish(worker, [waiting])]
