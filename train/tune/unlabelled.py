"""What `--unlabelled` and `--library` bring: untagged references and notes, and known values."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from refnet.errors import RefnetError
from refnet.finish import Finisher, find_citations
from refnet.plaintext import split_lines
from refnet.read.mend import mend
from refnet.train.progress import progress, say
from refnet.train.synthetic.records import read_bibtex
from refnet.train.tune.files import documents_in
from refnet.train.tune.samples import Prepare, note_texts

_CONFIDENT = 0.5  # an entry that the model doubts more may be no reference at all
_LONGEST = 2_000  # characters; a longer line is a paragraph


@dataclass
class Unlabelled:
    entries: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    values: list[tuple[str, str]] = field(default_factory=list)  # a label and a text


def read_unlabelled(
    paths: Sequence[Path], labelled: Collection[str], prepare: Prepare, model: Finisher
) -> Unlabelled:
    """A text file has one reference a line. Documents with a digest in `labelled` are left out."""
    found = Unlabelled()
    documents = documents_in(paths)
    for path in progress(documents, "Reading what has no labels") if documents else ():
        try:
            if path.suffix.lower() == ".txt":
                lines = split_lines(path.read_bytes(), str(path))
                found.entries += [mend(line) for line in lines if len(line) <= _LONGEST]
            elif (prepared := prepare(path)).sha256 not in labelled:
                cited = find_citations([prepared], model.tagger, model.scoring)[0]
                listed = (citation for citation in cited if citation.note is None)
                found.entries += [entry.text for entry in listed if entry.confidence >= _CONFIDENT]
                found.notes += note_texts(prepared)
        except RefnetError as error:
            say(f"{error}; left out")
    return found


def read_library(path: Path) -> list[tuple[str, str]]:
    """The titles, journals, publishers, places and authors' names in a BibTeX file."""
    if not path.is_file():
        raise RefnetError("not_found", f"{path}: no such BibTeX file")
    values: list[tuple[str, str]] = []
    for record in read_bibtex(path):
        values += record.values.items()
        values += [("author", name.family) for name in record.authors if name.family]
    if not values:
        raise RefnetError("empty", f"{path}: holds no BibTeX records")
    return values
