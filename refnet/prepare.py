"""The first half of the way, which needs no torch: read, find the notes, classify the lines."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass

from refnet.checkpoint import Checkpoint, Folder
from refnet.classify.classifier import Classifier
from refnet.classify.forest import Floats
from refnet.document import Document, Note
from refnet.errors import RefnetError
from refnet.notes import find_notes
from refnet.read import READERS, read
from refnet.read.options import DEFAULTS, ReadOptions
from refnet.read.source import Source, load

_CHARACTERS_A_TOKEN = 4


@dataclass
class Prepared:
    source: str
    sha256: str
    document: Document
    notes: list[Note]
    lines: list[int]  # those outside the notes
    probabilities: Floats  # for each of `lines`

    @property
    def tokens(self) -> int:
        """About how many tokens the tagger will read."""
        listed = (i for i, row in zip(self.lines, self.probabilities, strict=True) if row[0] > 0.5)
        lines = [*listed, *(i for note in self.notes for i in note.lines)]
        return sum(len(self.document.lines[i].text) for i in lines) // _CHARACTERS_A_TOKEN


class Preparer:
    def __init__(
        self,
        model: Folder | None = None,
        reader: str = "pdfplumber",
        options: ReadOptions = DEFAULTS,
    ) -> None:
        if reader not in READERS:
            raise RefnetError("reader", f"unknown reader {reader!r}; use {' or '.join(READERS)}")
        self._classifier, self._reader = Checkpoint(model).classifier(), reader
        self.options = options

    def prepare(self, source: Source, options: ReadOptions | None = None) -> Prepared:
        """`options` take the place of the preparer's own for this document."""
        options = options or self.options
        name, data = load(source, options.limits)
        document = read(data, name, self._reader, options)
        prepared = prepare(name, hashlib.sha256(data).hexdigest(), document, self._classifier)
        if name.lower().endswith(".pdf") and not document.paged and not prepared.tokens:
            cause = "is not a PDF and cites nothing, as when a download gives a login page"
            raise RefnetError("unknown_type", f"{name}: {cause}")
        return prepared


def prepare(name: str, sha256: str, document: Document, classifier: Classifier) -> Prepared:
    notes = notes_of(document)
    lines = outside(notes, document)
    probabilities = classifier([document.lines[i] for i in lines], document.pages)
    return Prepared(name, sha256, document, notes, lines, probabilities)


def notes_of(document: Document) -> list[Note]:
    return find_notes(document) if document.notes is None else document.notes


def outside(notes: list[Note], document: Document) -> list[int]:
    noted = {i for note in notes for i in note.lines}
    return [i for i in range(len(document.lines)) if i not in noted]
