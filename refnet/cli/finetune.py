"""Adapt a checkpoint to your own field, and measure the gain."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from refnet.cli.console import SUCCESS, UsageError
from refnet.cli.options import add_model, add_reader, add_reading, reading_options
from refnet.cli.output import standard_output
from refnet.errors import RefnetError
from refnet.export.text import plain


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        metavar="DATA",
        help="a folder or file of labels: refnet's, EXCITE's, AnyStyle's or GROBID's",
    )
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the checkpoint to write"
    )
    parser.add_argument(
        "--unlabelled",
        action="append",
        default=[],
        type=Path,
        metavar="PATH",
        help="also learn from a document, a .txt file of references, or a folder of these",
    )
    parser.add_argument(
        "--library", type=Path, metavar="FILE", help="BibTeX records that help to label those"
    )
    parser.add_argument("--strict", action="store_true", help="stop if any label is bad")
    add_reader(parser)
    add_model(parser)
    add_reading(parser)


def run(arguments: Namespace) -> int:
    data, output, untagged = arguments.data, arguments.output, arguments.unlabelled
    if not data and not untagged:
        raise UsageError("give DATA, --unlabelled PATH, or both")
    if arguments.library and not untagged:
        raise UsageError("--library labels what --unlabelled names; give that too")
    for path in filter(None, [data, *untagged]):
        path.stat()  # a missing path fails before the model loads

    from refnet.checkpoint import Checkpoint
    from refnet.train.tune.output import objection

    start = Checkpoint(arguments.model)
    if cause := objection(output, start):
        raise UsageError(f"{output}: {cause}; choose another folder for -o")

    from refnet.finish import Finisher
    from refnet.prepare import Preparer
    from refnet.train.tune.run import Tuning, read_samples
    from refnet.train.tune.unlabelled import read_library, read_unlabelled

    model = Finisher(arguments.model, arguments.device)
    prepare = Preparer(arguments.model, arguments.reader, reading_options(arguments)).prepare
    values = read_library(arguments.library) if arguments.library else []
    samples = read_samples(data, prepare, strict=arguments.strict) if data else []
    unlabelled = read_unlabelled(untagged, {sample.key for sample in samples}, prepare, model)
    unlabelled.values = values
    if not (unlabelled.entries or unlabelled.notes or any(s.entries or s.notes for s in samples)):
        advice = "; correct some of its labels files first" if data else ""
        raise RefnetError("labels", f"{data or untagged[0]}: nothing to learn from{advice}")
    comparison = Tuning(start, samples, unlabelled, arguments.device).run(output)
    saved = f"Saved {Checkpoint(output).name}. To use it, add: --model {output}"
    print(*comparison.lines(), plain(saved), sep="\n", file=standard_output(for_people=True))
    return SUCCESS
