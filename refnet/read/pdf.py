"""From a PDF's bytes to a `Document`, through either PDF library."""

from __future__ import annotations

import importlib
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

from refnet.document import Document
from refnet.errors import RefnetError
from refnet.read.glyphs import CrowdedError, LockedError, Pdf
from refnet.read.kinds import HEADER_REACH
from refnet.read.numbering import LineNumbers
from refnet.read.options import ReadOptions
from refnet.read.pages import DAMAGED, GARBLED, IMAGE, Leaf, build_document, listed, read_leaf
from refnet.read.streams import check_streams

_MODULES = {"pdfplumber": "refnet.read.plumber", "pdfium": "refnet.read.pdfium"}


def read_pdf(data: bytes, name: str, reader: str, options: ReadOptions) -> Document:
    """`name` stands for the file in messages; `reader` is "pdfplumber" or "pdfium"."""
    if _cut_off(data):
        raise RefnetError("damaged", f"{name}: the PDF is damaged: its end is cut off")
    data = data[max(data.find(b"%PDF-", 0, HEADER_REACH + 16), 0) :]
    check_streams(data, name, options.limits)
    if b"/Encrypt" in data:
        options = _unlocked(data, name, options)
    count, leaves = _read_pages(data, name, reader, options)
    warnings = []
    if options.ocr == "always" or any(leaf.flaw in (IMAGE, GARBLED) for leaf in leaves.values()):
        from refnet.read.scans import read_scans  # which needs PDFium under either reader

        warnings = read_scans(data, name, options, leaves)
    if damaged := [number for number, leaf in leaves.items() if leaf.flaw == DAMAGED]:
        if len(damaged) == len(leaves):
            raise RefnetError("damaged", f"{name}: the PDF is damaged: no page can be read")
        warnings.append(f"{listed(damaged)}: {DAMAGED}")
    return build_document(leaves, count, warnings)


def _cut_off(data: bytes) -> bool:
    """Whether the end mark is missing, or objects follow the last one."""
    end = max(data.rfind(b"%%EOF"), data.rfind(b"startxref"))
    return end < 0 or data.find(b" 0 obj", end) >= 0


def _unlocked(data: bytes, name: str, options: ReadOptions) -> ReadOptions:
    """Check an encrypted file's streams too. One that needs no password opens whatever is given."""
    from refnet.read import plumber  # PDFium does not lend its cipher

    for password in dict.fromkeys((options.password, None)):
        try:
            with _parsing(name, options):
                decipher = plumber.Pdf(data, password).decipher
        except RefnetError:
            continue  # the chosen reader will say what is wrong
        check_streams(data, name, options.limits, decipher)
        return replace(options, password=password)
    return options


def _read_pages(
    data: bytes, name: str, reader: str, options: ReadOptions
) -> tuple[int, dict[int, Leaf]]:
    """The number of pages, and the chosen ones by their number."""
    library, limits = importlib.import_module(_MODULES[reader]), options.limits
    with _parsing(name, options):
        pdf: Pdf = library.Pdf(data, options.password)
    with closing(pdf):
        with _parsing(name, options):
            count = pdf.count(limits.pages)
        limits.check("pages", count, name)
        if not count:
            raise RefnetError("damaged", f"{name}: the PDF is damaged: it has no pages")
        if not (chosen := options.selected(count)):
            wanted = f"--pages {options.pages}"
            raise RefnetError("pages", f"{name}: ends with page {count}, before {wanted}")
        leaves, line_numbers = {}, LineNumbers()
        for number in chosen:
            try:
                sheet = pdf.sheet(number, limits.page_characters)
            except CrowdedError:
                limits.check("page_characters", math.inf, name, f"page {number}")
                raise
            leaves[number] = read_leaf(sheet, number, line_numbers)
    return count, leaves


@contextmanager
def _parsing(name: str, options: ReadOptions) -> Iterator[None]:
    try:
        yield
    except LockedError as error:
        cause = "the password is wrong" if options.password else "it needs a password (--password)"
        raise RefnetError("encrypted", f"{name}: the PDF is encrypted, and {cause}") from error
    except MemoryError:
        raise
    except Exception as error:  # a parser meets a damaged file with any kind of error
        raise RefnetError("damaged", f"{name}: the PDF is damaged and cannot be read") from error
