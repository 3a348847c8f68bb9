"""Extract from many documents, in parallel, into a folder. The same command resumes."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from pathlib import Path

from refnet.cli.console import FAILED, SUCCESS, UsageError
from refnet.cli.options import add_model, add_reader, add_reading, whole_number
from refnet.cli.workers import add_worker_limits, worker_settings
from refnet.errors import RefnetError


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("inputs", nargs="+", metavar="INPUT", help="a folder tree, a document, or a list of paths")
    add("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder of records")
    add("--workers", type=whole_number, metavar="N", help="processes (default: one for each core)")
    add_worker_limits(parser, timeout="300", max_memory="4G")
    add("--retry-failed", action="store_true", help="try the documents that failed before again")
    add(
        "--shared-tagger",
        action="store_true",
        help="the workers only read, and one more process tags for all (always so on a GPU)",
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    add_reader(parser)
    add_model(parser)
    add_reading(parser)


def run(arguments: Namespace) -> int:
    if arguments.scheduler and (arguments.workers or arguments.shared_tagger):
        raise UsageError("--workers and --shared-tagger do not go with --scheduler")

    from refnet.batch.folder import Folder
    from refnet.batch.run import run_batch

    settings = worker_settings(arguments)
    with ExitStack() as stack:
        try:
            folder = stack.enter_context(Folder.open(arguments.output, settings))
        except RefnetError as error:
            raise UsageError(str(error)) from error
        try:
            all_read = run_batch(
                arguments.inputs,
                folder,
                settings,
                workers=arguments.workers,
                shared_tagger=arguments.shared_tagger,
                scheduler=arguments.scheduler,
                retry_failed=arguments.retry_failed,
            )
        except KeyboardInterrupt:
            print("Interrupted. The same command resumes.", file=sys.stderr)
            raise
    return SUCCESS if all_read else FAILED
