"""From a PDF's bytes to a `Document`, through either PDF library."""

from __future__ import annotations

import importlib
from collections.abc import Iterator

from refnet.document import Document
from refnet.errors import RefnetError
from refnet.read.glyphs import LockedError, Sheet
from refnet.read.options import ReadOptions
from refnet.read.pages import build_document

HEADER_REACH = 1024  # bytes of junk that viewers allow before the header
_MODULES = {"pdfplumber": "refnet.read.plumber", "pdfium": "refnet.read.pdfium"}


def read_pdf(data: bytes, name: str, reader: str, options: ReadOptions) -> Document:
    """`name` stands for the file in messages; `reader` is "pdfplumber" or "pdfium"."""
    header = data.find(b"%PDF-", 0, HEADER_REACH)
    if header < 0:
        raise RefnetError("not_pdf", f"{name}: not a PDF file")
    if _cut_off(data):
        raise RefnetError("damaged", f"{name}: the PDF is damaged: its end is cut off")
    return build_document(_sheets(data[header:], name, reader, options.password), name)


def _cut_off(data: bytes) -> bool:
    """Whether the end mark is missing, or objects follow the last one."""
    end = max(data.rfind(b"%%EOF"), data.rfind(b"startxref"))
    return end < 0 or data.find(b" 0 obj", end) >= 0


def _sheets(data: bytes, name: str, reader: str, password: str | None) -> Iterator[Sheet | None]:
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
