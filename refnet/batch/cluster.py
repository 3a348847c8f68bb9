"""Run a batch on Dask. Each of its threads tends one killable worker, as a local batch does."""

from __future__ import annotations

import logging
import threading
import uuid
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import count, islice
from pathlib import Path
from typing import Any

from distributed import Client, KilledWorker, as_completed
from distributed.comm.addressing import get_address_host_port

from refnet.batch.failures import Ended, failed
from refnet.batch.jobs import Job
from refnet.batch.settings import Settings
from refnet.batch.worker import Worker
from refnet.errors import RefnetError
from refnet.record import Result

CONNECT_SECONDS = 10
# The scheduler holds only a few tasks for each thread, so memory is flat on both sides.
TASKS_PER_THREAD = 4
FEWEST_TASKS = 32
RECOUNT_EVERY = 32  # documents between two counts of the threads, which come and go

_workers: dict[int, tuple[str, Worker]] = {}  # on a Dask worker: by thread, with its batch


def run(
    jobs: Iterable[Job], settings: Settings, *, scheduler: str, say: Callable[[str], None]
) -> Generator[tuple[Job, Result]]:
    """Each job with its record, as they finish."""
    batch = uuid.uuid4().hex
    logging.disable(logging.ERROR)  # Dask logs, with tracebacks, what it also raises
    try:
        get_address_host_port(scheduler)  # a malformed address fails at once
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RefnetError("cluster", f"{scheduler}: cannot reach a scheduler: {error}") from error
    with client:
        try:
            if not client.nthreads():
                say(f"{scheduler}: waiting for workers")
            yield from _gather(client, jobs, settings, batch)
        except RefnetError:
            raise
        except Exception as error:
            cause = f"the cluster failed: {type(error).__name__}: {error}"
            raise RefnetError("cluster", f"{scheduler}: {cause}") from error
        finally:
            with suppress(Exception):  # the scheduler may be what has failed
                client.run(_release, batch, on_error="ignore", callback_timeout=CONNECT_SECONDS)


def _gather(
    client: Client, jobs: Iterable[Job], settings: Settings, batch: str
) -> Generator[tuple[Job, Result]]:
    remaining = iter(jobs)
    running: dict[Any, Job] = {}
    finished = as_completed(loop=client.loop)
    for turn in count():
        if turn % RECOUNT_EVERY == 0:
            most = max(FEWEST_TASKS, TASKS_PER_THREAD * sum(client.nthreads().values()))
        for job in islice(remaining, max(0, most - len(running))):
            future = client.submit(_extract, job.path, settings, batch, pure=False)
            running[future] = job
            finished.add(future)
        if not running:
            return
        future = next(finished)
        job = running.pop(future)
        yield job, _result(future, job, settings)
        future.release()


def _result(future: Any, job: Job, settings: Settings) -> Result:
    try:
        result: Result = future.result()
    except KilledWorker:
        ended = Ended("crash", "several Dask workers died while they held it")
        return failed(job.path, ended, model=settings.model_name)
    if result.error and result.error.code == "not_found" and Path(job.path).exists():
        advice = "the workers need the documents at the same paths as this machine"
        raise RefnetError("cluster", f"{job.path}: a Dask worker cannot see it; {advice}")
    return result


def _extract(path: str, settings: Settings, batch: str) -> Any:
    owner, worker = _workers.get(threading.get_ident(), (None, None))
    if worker is None or owner != batch:
        if worker:
            worker.close()
        worker = Worker("whole", settings)
        _workers[threading.get_ident()] = batch, worker
    return worker.attempt(path, path)


def _release(batch: str) -> None:
    for owner, worker in list(_workers.values()):
        if owner == batch:
            worker.close()
