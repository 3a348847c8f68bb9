"""One run of a batch: see what is left to do, do it, and sum up."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import closing
from tempfile import SpooledTemporaryFile
from typing import IO

from refnet.batch import local
from refnet.batch.folder import Folder
from refnet.batch.jobs import Backlog, Job, documents
from refnet.batch.progress import Progress
from refnet.batch.settings import Settings
from refnet.batch.summary import Summary
from refnet.export.text import plain
from refnet.extras import needs_extra

# Longer lists move from memory to a temporary file.
SPOOL_BYTES = 1 << 20


def run_batch(
    inputs: Iterable[str],
    folder: Folder,
    settings: Settings,
    *,
    workers: int | None,
    shared_tagger: bool,
    scheduler: str | None,
    retry_failed: bool,
) -> bool:
    """Bring the folder up to date, and tell whether every document has been read."""
    unreadable = False

    def report(message: str) -> None:
        nonlocal unreadable
        unreadable = True
        print(f"refnet: {plain(message)}", file=sys.stderr)

    with _spool(folder) as jobs, _spool(folder) as findings:
        backlog, summary = Backlog(jobs), Summary(findings)
        for job in map(Job.of, documents(inputs, report)):
            result = folder.lookup(job)
            if result is None or (result.error and retry_failed):
                backlog.add(job)
            else:
                summary.add(result, earlier=True)
        skipped = summary.failures

        if backlog:
            with Progress(len(backlog)) as progress:
                if scheduler:
                    with needs_extra("dask"):
                        from refnet.batch import cluster
                    finished = cluster.run(backlog, settings, scheduler=scheduler, say=progress.say)
                else:
                    finished = local.run(backlog, settings, workers, shared_tagger=shared_tagger)
                with closing(finished):
                    for job, result in finished:
                        folder.store(job, result)
                        summary.add(result)
                        progress.advance(result)

        listing = folder.path / "summary.tsv"
        folder.write(listing, summary.rows())
        print(*summary.lines(listing), sep="\n", file=sys.stderr)
        if skipped:
            print(f"Skipped {skipped:,} that failed before; see --retry-failed.", file=sys.stderr)
    return not (unreadable or summary.failures)


def _spool(folder: Folder) -> IO[str]:
    return SpooledTemporaryFile(SPOOL_BYTES, "w+", encoding="utf-8", dir=str(folder.path))
