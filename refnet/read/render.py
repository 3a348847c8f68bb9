"""Pictures of a PDF's pages, for people and for OCR."""

from __future__ import annotations

import ctypes
import io
import math
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from typing import Any

import pypdfium2
import pypdfium2.raw as raw

from refnet.errors import RefnetError
from refnet.read.calls import LOCK
from refnet.read.glyphs import Array

LONG_SIDE = 2000  # pixels: sharp at half a laptop's width, and bounded for a page of any size
QUALITY = 70  # of the WebP; small print stays clean
LARGEST_SHEET = 1_200  # points, as A3; a larger page is drawn as if it were this size
SAMPLE = 200  # characters whose direction is asked


def render(data: bytes, name: str, pages: Iterable[int]) -> list[bytes | None]:
    """A WebP for each page, counted from 1; None for one that is missing or damaged.

    They are turned as the reader turns them, so that boxes fit on them.
    """
    with LOCK, closing(_open(data, name, None)) as pdf:
        return [_picture(pdf, number) for number in pages]


class Camera:
    """Takes grey pictures of pages."""

    def __init__(self, data: bytes, name: str, password: str | None) -> None:
        with LOCK:
            self._pdf = _open(data, name, password)

    def picture(self, number: int, dpi: int) -> tuple[Array, float] | None:
        """A page's pixels, and their resolution, which is lower for a huge page."""
        try:
            with LOCK, closing(self._pdf[number - 1]) as page:
                scale = dpi / 72 * min(LARGEST_SHEET / max(*page.get_size(), 1), 1)
                with closing(page.render(scale, grayscale=True, draw_annots=False)) as bitmap:
                    pixels = bitmap.to_numpy().reshape(bitmap.height, bitmap.width).copy()
        except (pypdfium2.PdfiumError, ValueError):
            return None
        return pixels, 72 * scale

    def close(self) -> None:
        with LOCK:
            self._pdf.close()


def _open(data: bytes, name: str, password: str | None) -> Any:
    try:
        return pypdfium2.PdfDocument(data, password=password)
    except pypdfium2.PdfiumError as error:
        raise RefnetError("damaged", f"{name}: its pages cannot be drawn") from error


def _picture(pdf: Any, number: int) -> bytes | None:
    if not 1 <= number <= len(pdf):
        return None
    try:
        with closing(pdf[number - 1]) as page:
            if (turns := _turns(page)) is not None:
                page.set_rotation(90 * turns)
            with closing(page.render(scale=LONG_SIDE / max(*page.get_size(), 1))) as bitmap:
                file = io.BytesIO()
                bitmap.to_pil().save(file, "WEBP", quality=QUALITY, method=0)
    except (pypdfium2.PdfiumError, ValueError):
        return None
    return file.getvalue()


def _turns(page: Any) -> int | None:
    """The quarter turns after which most of the text reads left to right."""
    turns: Counter[int] = Counter()
    matrix = raw.FS_MATRIX()
    with closing(page.get_textpage()) as text:
        count = text.count_chars()
        for char in range(0, count, max(count // SAMPLE, 1)):
            drawn = not raw.FPDFText_IsGenerated(text.raw, char)
            if drawn and raw.FPDFText_GetMatrix(text.raw, char, ctypes.byref(matrix)):
                turns[round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4] += 1
    return turns.most_common(1)[0][0] if turns else None
