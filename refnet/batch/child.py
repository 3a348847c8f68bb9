"""The program of a worker process: load a stage, then answer requests until the input ends.

Requests and answers are pickles on the standard streams, which only the parent holds.
"""

from __future__ import annotations

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, BinaryIO

from refnet.batch.failures import Ended
from refnet.batch.settings import Settings
from refnet.batch.worker import Stage
from refnet.errors import RefnetError

_PR_SET_PDEATHSIG = 1
PARENT_CHECK_SECONDS = 0.5


def main() -> None:
    _die_with_parent()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a library's print cannot garble an answer
    requests = os.fdopen(0, "rb")
    try:
        stage, settings = pickle.load(requests)
        work = _load(stage, settings)
    except Exception as error:
        _send(_portable(error), answers)
        return
    _send(None, answers)
    while requests.peek(1):
        try:
            answer = work(pickle.load(requests))
        except Exception as error:
            answer = _portable(error)
        _send(answer, answers)


def _load(stage: Stage, settings: Settings) -> Callable[[Any], object]:
    from refnet.checkpoint import identify

    if identify(settings.model)[1] != settings.model_sha256:
        model = settings.model or "the shipped model"
        raise RefnetError("other_model", f"{model}: a worker sees other files than the batch did")
    if callable(stage):
        return stage(settings)
    if stage == "whole":
        return _whole(settings)
    return _prepare(settings) if stage == "prepare" else _finish(settings)


def _whole(settings: Settings) -> Callable[[str], object]:
    from refnet.finish import Finisher
    from refnet.prepare import Preparer

    preparer = Preparer(settings.model, settings.reader, settings.options)
    finisher = Finisher(settings.model, settings.device)
    return lambda path: finisher.finish([preparer.prepare(path)])[0]


def _prepare(settings: Settings) -> Callable[[str], object]:
    from refnet.prepare import Preparer

    preparer = Preparer(settings.model, settings.reader, settings.options)

    def work(path: str) -> tuple[int, bytes]:
        prepared = preparer.prepare(path)
        return prepared.tokens, pickle.dumps(prepared)  # the parent only passes it on

    return work


def _finish(settings: Settings) -> Callable[[list[bytes]], object]:
    from refnet.finish import Finisher

    finisher = Finisher(settings.model, settings.device)
    return lambda pickles: finisher.finish([pickle.loads(each) for each in pickles])


def _portable(error: Exception) -> Exception:
    """An error that the parent can unpickle without importing the library that raised it."""
    return (
        RefnetError(error.code, error.message)
        if isinstance(error, RefnetError)
        else Ended.by(error)
    )


def _send(answer: object, stream: BinaryIO) -> None:
    stream.write(pickle.dumps(answer))
    stream.flush()


def _die_with_parent() -> None:
    """A parent ended by `kill -9` cannot stop a worker that hangs."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    else:
        threading.Thread(target=_exit_when_orphaned, args=(os.getppid(),), daemon=True).start()


def _exit_when_orphaned(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(PARENT_CHECK_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    try:
        main()
    except BrokenPipeError:  # the parent is gone
        os._exit(1)
