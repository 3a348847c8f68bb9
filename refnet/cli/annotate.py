"""Write the model's guesses beside each document, for a person to correct."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from refnet.batch.failures import failed
from refnet.cli.console import FAILED, SUCCESS, UsageError, complain
from refnet.cli.options import add_model, add_reader, add_reading, reading_options
from refnet.cli.output import standard_output
from refnet.export.text import plain


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="a document, or a folder of them"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="DATA",
        help="the folder for the documents and their labels; corrected labels are kept",
    )
    add_reader(parser)
    add_model(parser)
    add_reading(parser)


def run(arguments: Namespace) -> int:
    if arguments.pages:
        raise UsageError("annotate takes no --pages: the rest would be learnt as citing nothing")

    from refnet.train.tune.files import documents_in

    folder: Path = arguments.output
    if not (documents := documents_in(arguments.paths)):
        raise UsageError(f"{arguments.paths[0]}: no documents here")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"{folder}: cannot be made a folder: {error.strerror}") from error

    from refnet.finish import Finisher
    from refnet.prepare import Preparer
    from refnet.train.progress import progress, say
    from refnet.train.tune.annotate import Guessed, annotate

    preparer = Preparer(arguments.model, arguments.reader, reading_options(arguments))
    model = Finisher(arguments.model, arguments.device)
    status, guessed = SUCCESS, set()
    for path in progress(documents, "Annotating"):
        try:
            outcome = annotate(path, folder, preparer, model)
        except OSError as error:
            status = FAILED
            complain(f"{error.filename or folder}: {error.strerror}")
        except Exception as error:  # one document must not cost the others
            status, failure = FAILED, failed(str(path), error, model=model.name).error
            complain(failure.message if failure else str(error))
        else:
            if isinstance(outcome, Guessed):
                guessed.add(outcome)
            else:
                say(plain(f"{outcome}: kept, since it has been edited"))
    if guessed:
        stream = standard_output(for_people=True)
        print("sure  references  doubtful  labels (correct the least sure first)", file=stream)
        for sure, labels, references, doubtful in sorted(guessed):
            print(f"{sure:4.0%}{references:12}{doubtful:10}  {plain(str(labels))}", file=stream)
    return status
