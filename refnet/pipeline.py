"""The way from a file or a string to references."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from refnet.checkpoint import Folder
from refnet.prepare import Preparer, Source
from refnet.record import Reference, Result


class Extractor:
    """A loaded model, to be used for many documents.

    `model` is a checkpoint folder, by default the one that ships with refnet. `device` is "auto",
    "cpu", "cuda" or "mps", and `reader` "pdfplumber" or "pdfium".
    """

    def __init__(
        self, model: Folder | None = None, *, device: str = "auto", reader: str = "pdfplumber"
    ) -> None:
        from refnet.finish import Finisher  # imports torch, which takes a second

        self._preparer = Preparer(model, reader)
        self._finisher = Finisher(model, device)

    def extract(self, source: Source) -> Result:
        """The references of a PDF, given as a path, as bytes or as a file open in binary mode.

        Raises RefnetError if it cannot be read.
        """
        return self._finisher.finish([self._preparer.prepare(source)])[0]

    def parse(self, string: str) -> Reference:
        """Split one reference string into fields."""
        return self._finisher.parse([string])[0]

    def parse_all(self, strings: Iterable[str]) -> list[Reference]:
        """Split a list's entries, one reference for each, with repeated authors filled in."""
        return self._finisher.parse(strings)


def extract(source: Source) -> Result:
    """`Extractor.extract` with the default model, which is loaded once."""
    return _default().extract(source)


def parse(string: str) -> Reference:
    """`Extractor.parse` with the default model, which is loaded once."""
    return _default().parse(string)


@functools.cache
def _default() -> Extractor:
    return Extractor()
