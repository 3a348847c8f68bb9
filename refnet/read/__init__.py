"""From a PDF's bytes to a `Document`: lines in reading order, with their layout."""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

from refnet.document import Document
from refnet.errors import RefnetError

if TYPE_CHECKING:
    from refnet.read.glyphs import Sheet

__all__ = ["READERS", "read"]

_MODULES = {"pdfplumber": "refnet.read.plumber", "pdfium": "refnet.read.pdfium"}
READERS = tuple(_MODULES)

HEADER_REACH = 1024  # bytes of junk that viewers allow before the header


def read(
    data: bytes, name: str, reader: str = "pdfplumber", *, password: str | None = None
) -> Document:
    """Read a PDF. `name` stands for it in messages; `reader` is one of `READERS`."""
    from refnet.read.pages import build_document  # numpy is slow to import

    if reader not in READERS:
        raise RefnetError("reader", f"unknown reader {reader!r}: use {' or '.join(READERS)}")
    if not data:
        raise RefnetError("empty", f"{name}: the file is empty")
    header = data.find(b"%PDF-", 0, HEADER_REACH)
    if header < 0:
        raise RefnetError("not_pdf", f"{name}: not a PDF file")
    if _cut_off(data):
        raise RefnetError("damaged", f"{name}: the PDF is damaged: its end is cut off")
    return build_document(_sheets(data[header:], name, reader, password), name)


def _cut_off(data: bytes) -> bool:
    """Whether the end mark is missing, or objects follow the last one."""
    end = max(data.rfind(b"%%EOF"), data.rfind(b"startxref"))
    return end < 0 or data.find(b" 0 obj", end) >= 0


def _sheets(data: bytes, name: str, reader: str, password: str | None) -> Iterator[Sheet | None]:
    from refnet.read.glyphs import LockedError

    library = importlib.import_module(_MODULES[reader])
    try:
        yield from library.sheets(data, password)
    except LockedError as error:
        cause = "the password is wrong" if password else "it needs a password"
        raise RefnetError("encrypted", f"{name}: the PDF is encrypted, and {cause}") from error
    except MemoryError:
        raise
    except Exception as error:  # a parser meets a damaged file with any kind of error
        raise RefnetError("damaged", f"{name}: the PDF is damaged and cannot be read") from error
