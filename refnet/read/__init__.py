"""From a file's bytes to a `Document`: lines in reading order, with their layout."""

from __future__ import annotations

import dataclasses

from refnet.document import Document
from refnet.errors import RefnetError
from refnet.read.kinds import kind_of
from refnet.read.options import DEFAULTS, MEGABYTE, ReadOptions

__all__ = ["READERS", "read"]

READERS = ("pdfplumber", "pdfium")


def read(
    data: bytes, name: str, reader: str = "pdfplumber", options: ReadOptions = DEFAULTS
) -> Document:
    """Read a PDF, a web page, a Word file or text, whichever `data` holds.

    `name` stands for it in messages, and `reader` is the library for PDFs.
    """
    if reader not in READERS:
        raise RefnetError("reader", f"unknown reader {reader!r}; use {' or '.join(READERS)}")
    options.limits.check("file_mb", len(data) / MEGABYTE, name)
    kind = kind_of(data, name)
    if kind == "PDF":
        from refnet.read.pdf import read_pdf  # each reader's libraries are slow to import

        return read_pdf(data, name, reader, options)
    from refnet.read.flow.files import read_flow

    document = read_flow(data, name, kind, options.limits)
    warnings = [f"is a {kind}, which has no pages to choose from"] if options.pages else []
    if name.lower().endswith(".pdf"):  # as when a download gave a login page
        warnings.append(f"is a {kind}, though its name says PDF")
    return dataclasses.replace(document, warnings=document.warnings + warnings)
