"""The way from a file or a string to references."""

from __future__ import annotations

import functools
from collections.abc import Iterable

from refnet.checkpoint import Folder
from refnet.prepare import Preparer
from refnet.read.options import DEFAULTS, Limits, Ocr, ReadOptions
from refnet.read.source import Source
from refnet.record import Reference, Result


class Extractor:
    """A loaded model, to be used for many documents.

    `model` is a checkpoint folder, by default the one that ships with refnet. `device` is "auto",
    "cpu", "cuda" or "mps", and `reader` "pdfplumber" or "pdfium". Input past `limits` is refused.
    """

    def __init__(
        self,
        model: Folder | None = None,
        *,
        device: str = "auto",
        reader: str = "pdfplumber",
        limits: Limits = DEFAULTS.limits,
    ) -> None:
        from refnet.finish import Finisher  # imports torch, which takes a second

        self._preparer, self._limits = Preparer(model, reader), limits
        self._finisher = Finisher(model, device)

    def extract(
        self,
        source: Source,
        *,
        pages: str | None = None,
        password: str | None = None,
        ocr: Ocr = "auto",
        ocr_language: str | None = None,
    ) -> Result:
        """The references of a PDF, a web page, a Word file or a text file.

        `source` is a path, bytes, or a file open in binary mode. The other arguments concern PDFs:
        `pages` is as "1-3,7,20-", `ocr` is "auto", "never" or "always", and `ocr_language` is as
        "deu+eng". Raises RefnetError if the document cannot be read.
        """
        options = ReadOptions(
            pages=pages, password=password, ocr=ocr, ocr_language=ocr_language, limits=self._limits
        )
        return self._finisher.finish([self._preparer.prepare(source, options)])[0]

    def parse(self, string: str) -> Reference:
        """Split one reference string into fields. One that is no reference has none."""
        return self.parse_all([string])[0]

    def parse_all(self, strings: Iterable[str]) -> list[Reference]:
        """Split a list's entries, one reference for each, with repeated authors filled in."""
        if isinstance(strings, str):
            raise TypeError("parse_all takes a list of strings; for one string, use parse")
        return self._finisher.parse(strings, self._limits)


def extract(
    source: Source,
    *,
    pages: str | None = None,
    password: str | None = None,
    ocr: Ocr = "auto",
    ocr_language: str | None = None,
) -> Result:
    """`Extractor.extract` with the default model, which is loaded once."""
    return _default().extract(
        source, pages=pages, password=password, ocr=ocr, ocr_language=ocr_language
    )


def parse(string: str) -> Reference:
    """`Extractor.parse` with the default model, which is loaded once."""
    return _default().parse(string)


@functools.cache
def _default() -> Extractor:
    return Extractor()
