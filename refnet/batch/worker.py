"""A process that holds the model, and that is ended when a document hangs or eats memory."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal

import psutil

from refnet.batch.failures import Ended, failed
from refnet.batch.settings import Settings
from refnet.errors import RefnetError

# One of the batch's own, or a function that loads the model and returns what answers requests.
Stage = Literal["whole", "prepare", "finish"] | Callable[[Settings], Callable[[Any], object]]

# Often enough that a runaway allocation overshoots by about 100 MB at most.
WATCH_SECONDS = 0.05
# A longer gap between two looks means that the batch itself was suspended.
LONGEST_GAP_SECONDS = 1.0
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Unusable(RefnetError):
    """A worker cannot start. No document is to blame, so the batch stops."""


class Worker:
    """Starts its process when first needed, and again after ending it.

    One thread makes the calls, and on Linux the process ends with that thread. Any may `close`.
    """

    def __init__(self, stage: Stage, settings: Settings) -> None:
        self.stage = stage
        self.settings = settings
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._closed = False
        self._used = False
        self._loaded_size = 0

    @property
    def ready(self) -> bool:
        """Whether the process is alive and holds the model, busy or not."""
        return bool(self._loaded_size and self._process and self._process.poll() is None)

    def attempt(self, path: str, request: object) -> Any:
        """The answer to a request about one document, or else its error record."""
        try:
            return self.call(request)
        except Unusable:
            raise
        except (Ended, RefnetError) as error:
            return failed(path, error, model=self.settings.model_name)

    def call(self, request: object) -> Any:
        """Try again in a new process where the fault may lie elsewhere than in the request:
        a kill from outside, or memory and damage that earlier documents left behind."""
        self.start()
        used = self._used
        try:
            return self._watched(request)
        except Ended as ended:
            if ended.code != "crash" and not (used and ended.code == "memory"):
                raise
        self.start()
        return self._watched(request)

    def start(self) -> None:
        if self._process and self._process.poll() is None:
            return
        try:
            try:
                self._launch()
            except Ended:
                self._launch()
        except RefnetError as error:
            raise Unusable(error.code, error.message) from error
        except (Ended, OSError, psutil.Error) as error:
            cause = error.cause if isinstance(error, Ended) else error
            raise Unusable("worker", f"a worker could not load the model: {cause}") from error

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._process:
                _kill(self._process)
                self._process.wait()

    def _launch(self) -> None:
        self._discard()
        self._loaded_size = 0
        directory = self.settings.directory
        with self._lock:
            if self._closed:
                raise RefnetError("closed", "the batch has stopped")
            self._process = process = subprocess.Popen(
                [sys.executable, "-P", "-m", "refnet.batch.child"],  # -P: no imports from `cwd`
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                cwd=directory if directory.is_dir() else None,
                env=os.environ | _ONE_THREAD,
                start_new_session=True,  # Ctrl-C is for the parent to handle
            )
        self._exchange(process, (self.stage, self.settings))
        self._loaded_size = psutil.Process(process.pid).memory_info().rss
        self._used = False

    def _watched(self, request: object) -> Any:
        process = self._process
        assert process
        self._used = True
        done = threading.Event()
        breaches: list[Ended] = []

        def watch() -> None:
            if breach := self._wait_for_breach(process.pid, done):
                breaches.append(breach)
                _kill(process)

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            try:
                return self._exchange(process, request)
            finally:
                done.set()
                watcher.join()
        except Ended as ended:
            if ended.code == "memory":
                self._discard()
            raise (breaches[0] if breaches else ended) from None
        finally:
            if breaches:
                self._discard()

    def _wait_for_breach(self, pid: int, done: threading.Event) -> Ended | None:
        timeout, allowed = self.settings.timeout, self.settings.max_memory
        elapsed, last = 0.0, time.monotonic()
        while not done.wait(WATCH_SECONDS):
            now = time.monotonic()
            elapsed, last = elapsed + min(now - last, LONGEST_GAP_SECONDS), now
            if elapsed > timeout:
                return Ended("timeout", f"took over {timeout:g} s; see --timeout")
            with suppress(psutil.Error):
                if psutil.Process(pid).memory_info().rss - self._loaded_size > allowed:
                    return Ended("memory", f"took over {allowed >> 20} MB; see --max-memory")
        return None

    def _exchange(self, process: subprocess.Popen[bytes], request: object) -> Any:
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps(request))
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self._discard()
            raise Ended("crash", f"the worker crashed ({_fate(process.returncode)})") from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _discard(self) -> None:
        if self._process:
            _kill(self._process)
            with suppress(OSError), self._process:  # closes the pipes and waits
                pass


def _kill(process: subprocess.Popen[bytes]) -> None:
    """With whatever it started, such as Tesseract. It leads a process group of its own."""
    if sys.platform != "win32" and process.returncode is None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _fate(status: int) -> str:
    return (signal.strsignal(-status) or f"signal {-status}") if status < 0 else f"status {status}"
