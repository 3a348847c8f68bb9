"""Pictures of a PDF's pages, turned as the reader turns them, so that boxes fit on them."""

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

LONG_SIDE = 2000  # pixels: sharp at half a laptop's width, and bounded for a page of any size
QUALITY = 70  # of the WebP; small print stays clean
SAMPLE = 200  # characters whose direction is asked


def render(data: bytes, name: str, pages: Iterable[int]) -> list[bytes | None]:
    """A WebP for each page, counted from 1; None for one that is missing or damaged."""
    try:
        pdf = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        raise RefnetError("damaged", f"{name}: its pages cannot be drawn") from error
    with closing(pdf):
        return [_picture(pdf, number) for number in pages]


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
