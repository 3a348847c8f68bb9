"""The options of `batch` and `serve`, which read documents in worker processes."""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from refnet.batch.settings import Settings
from refnet.cli.options import reading_options


def add_worker_limits(parser: ArgumentParser, *, timeout: str, max_memory: str) -> None:
    parser.add_argument(
        "--timeout",
        type=_seconds,
        default=timeout,
        metavar="SECONDS",
        help="the time for one document (default: %(default)s)",
    )
    parser.add_argument(
        "--max-memory",
        type=_size,
        default=max_memory,
        metavar="SIZE",
        help="a worker's memory on top of the model, as in 500M or 2G (default: %(default)s)",
    )


def worker_settings(arguments: Namespace) -> Settings:
    from refnet.checkpoint import identify

    name, sha256 = identify(arguments.model)
    return Settings(
        model=arguments.model,
        model_name=name,
        model_sha256=sha256,
        reader=arguments.reader,
        options=reading_options(arguments),
        device=arguments.device,
        timeout=arguments.timeout,
        max_memory=arguments.max_memory,
        directory=Path.cwd(),
    )


def _seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number of seconds above 0")


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?) ?(?:([MG])(?:I?B)?)?", text.upper())
    if not match or not float(match[1]):
        raise ArgumentTypeError(f"{text!r} is not a size such as 500M or 2G")
    return int(float(match[1]) * (1 << 30 if match[2] == "G" else 1 << 20))
