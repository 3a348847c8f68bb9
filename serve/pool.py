"""The batch's killable workers behind one queue. Each is tended by a thread of the server."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from refnet.batch.settings import Settings
from refnet.batch.worker import Unusable, Worker
from refnet.serve.jobs import Job, load

T = TypeVar("T")

CHECK_SECONDS = 0.5  # how soon an idle worker's death is noticed
RESTART_SECONDS = 5.0  # between tries to start a worker that will not

log = logging.getLogger("uvicorn.error")


class Pool:
    def __init__(self, settings: Settings, size: int) -> None:
        self.settings, self.size = settings, size
        self._workers = [Worker(load, settings) for _ in range(size)]
        self._queue: SimpleQueue[tuple[Job[Any], Future[Any]]] = SimpleQueue()
        self._broken: set[Worker] = set()
        self._closed = threading.Event()

    @property
    def ready(self) -> int:
        """How many workers are alive and hold the model, whether busy or not."""
        return sum(worker.ready for worker in self._workers)

    def start(self) -> None:
        """Return when every worker holds the model. Raises Unusable if one cannot load it."""
        starts: list[Future[None]] = [Future() for _ in self._workers]
        for worker, started in zip(self._workers, starts, strict=True):
            threading.Thread(target=self._tend, args=(worker, started), daemon=True).start()
        for started in starts:
            started.result()

    def submit(self, job: Job[T]) -> Future[T]:
        future: Future[T] = Future()
        self._queue.put((job, future))
        return future

    def close(self) -> None:
        self._closed.set()
        for worker in self._workers:
            worker.close()

    def _tend(self, worker: Worker, started: Future[None]) -> None:
        _settle(started, worker.start)
        while not self._closed.is_set():
            try:
                worker.start()
            except Unusable as error:
                self._wait_out(worker, error)
            else:
                self._broken.discard(worker)
                self._do_next(worker.call)

    def _wait_out(self, worker: Worker, error: Unusable) -> None:
        """While no worker will start, requests are refused and not left to wait for ever."""

        def refuse(_: object) -> None:
            raise Unusable(error.code, error.message)

        if not self._closed.is_set():
            log.error("%s", error)
        self._broken.add(worker)
        for _ in range(int(RESTART_SECONDS / CHECK_SECONDS)):
            while len(self._broken) == self.size and not self._queue.empty():
                self._do_next(refuse)
            self._closed.wait(CHECK_SECONDS)

    def _do_next(self, do: Callable[[object], object]) -> None:
        with suppress(Empty):
            job, future = self._queue.get(timeout=CHECK_SECONDS)
            _settle(future, do, job)


def _settle(future: Future[Any], work: Callable[..., object], *arguments: object) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(work(*arguments))
        except Exception as error:
            future.set_exception(error.with_traceback(None))  # whose frames hold the upload
