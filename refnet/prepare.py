"""The first half of the way, which needs no torch: read, find the notes, classify the lines."""

from __future__ import annotations

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from refnet.checkpoint import Checkpoint, Folder
from refnet.classify.classifier import Classifier
from refnet.classify.forest import Floats
from refnet.document import Document, Note
from refnet.errors import RefnetError
from refnet.notes import find_notes
from refnet.read import READERS, read

Source = str | os.PathLike[str] | bytes | BinaryIO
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
    def __init__(self, model: Folder | None = None, reader: str = "pdfplumber") -> None:
        if reader not in READERS:
            raise RefnetError("reader", f"unknown reader {reader!r}; use {' or '.join(READERS)}")
        self._classifier, self._reader = Checkpoint(model).classifier(), reader

    def prepare(self, source: Source) -> Prepared:
        name, data = _load(source)
        document = read(data, name, self._reader)
        return prepare(name, hashlib.sha256(data).hexdigest(), document, self._classifier)


def prepare(name: str, sha256: str, document: Document, classifier: Classifier) -> Prepared:
    notes = find_notes(document)
    lines = outside(notes, document)
    probabilities = classifier([document.lines[i] for i in lines], document.pages)
    return Prepared(name, sha256, document, notes, lines, probabilities)


def outside(notes: list[Note], document: Document) -> list[int]:
    noted = {i for note in notes for i in note.lines}
    return [i for i in range(len(document.lines)) if i not in noted]


def _load(source: Source) -> tuple[str, bytes]:
    if isinstance(source, bytes | bytearray | memoryview):
        return "<bytes>", bytes(source)
    if not isinstance(source, str | os.PathLike):
        name = getattr(source, "name", None)
        name = name if isinstance(name, str) else "<file>"
        if hasattr(source, "encoding"):
            raise RefnetError("unreadable", f"{name}: opened as text; open it with mode 'rb'")
        return name, source.read()
    name = os.fspath(source)
    try:
        return name, Path(name).read_bytes()
    except FileNotFoundError as error:
        raise RefnetError("not_found", f"{name}: no such file") from error
    except IsADirectoryError as error:
        raise RefnetError("unreadable", f"{name}: is a folder; use `refnet batch`") from error
    except OSError as error:
        raise RefnetError("unreadable", f"{name}: cannot be read ({error.strerror})") from error
