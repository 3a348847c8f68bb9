"""The command line. A command imports what it needs when it runs, so that --help is quick."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import version

from refnet.cli import (
    annotate,
    batch,
    evaluate,
    export,
    extract,
    finetune,
    parse,
    report,
    serve,
    train,
)
from refnet.cli.console import FAILED, WRONG_CALL, UsageError, complain
from refnet.errors import RefnetError

# What a shell reports for a command that SIGINT or SIGPIPE ended.
INTERRUPTED = 128 + signal.SIGINT
BROKEN_PIPE = 141

_COMMANDS = (extract, parse, batch, export, report, serve, annotate, finetune, train, evaluate)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except UsageError as error:
        complain(str(error))
        return WRONG_CALL
    except RefnetError as error:
        complain(str(error))
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _drop_pending_output()
        return BROKEN_PIPE
    except OSError as error:
        name = error.filename or getattr(arguments, "output", None) or "standard output"
        complain(f"{name}: {error.strerror or error}")
        _drop_pending_output()
        return FAILED
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="refnet",
        description="Find the references in scholarly documents and split them into fields.",
        epilog="Exit status: 0 all read, 1 some input failed, 2 wrong call.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"refnet {version('refnet')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def _drop_pending_output() -> None:
    """Python flushes standard output as it exits, and would report the same error again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
