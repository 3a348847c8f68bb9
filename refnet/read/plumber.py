"""Pages from pdfplumber.

Its character dictionaries cost more than the parsing and leave out the baseline, so each page is
run through its pdfminer interpreter into a device that keeps only what the line builder needs.
"""

from __future__ import annotations

import io
import logging
from collections.abc import Sequence
from itertools import islice
from typing import Any

import numpy as np
import pdfplumber
from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import Matrix, apply_matrix_pt, apply_matrix_rect
from pdfplumber.utils.exceptions import PdfminerException

from refnet.read.glyphs import CrowdedError, LockedError, Sheet, font_style

# Without a handler, their remarks on harmless flaws would land on standard error.
for _library in ("pdfminer", "pdfplumber"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
    logging.getLogger(_library).propagate = False


class Pdf:
    def __init__(self, data: bytes, password: str | None) -> None:
        try:
            self._pdf = pdfplumber.open(io.BytesIO(data), password=password)
        except PdfminerException as error:
            if error.args and isinstance(error.args[0], PDFEncryptionError | UnicodeEncodeError):
                raise LockedError from error
            raise
        self.decipher = self._pdf.doc.decipher
        self._pages: list[PDFPage] = []

    def count(self, most: int) -> int:
        self._pages = list(islice(PDFPage.create_pages(self._pdf.doc), most + 1))
        return len(self._pages)

    def sheet(self, number: int, most: int) -> Sheet | None:
        try:
            return _sheet(self._pdf.rsrcmgr, self._pages[number - 1], most)
        except (MemoryError, CrowdedError):
            raise
        except Exception:  # pdfminer meets a damaged page with any kind of error
            return None

    def close(self) -> None:
        self._pages = []


def _sheet(resources: PDFResourceManager, page: PDFPage, most: int) -> Sheet:
    media, crop = (np.sort(np.reshape(b, (2, 2)), axis=0) for b in (page.mediabox, page.cropbox))
    low, high = np.maximum(media[0], crop[0]), np.minimum(media[1], crop[1])
    (left, bottom), (right, top) = np.array([low, high] if (low < high).all() else media).tolist()
    device = _Collector(resources, most)
    PDFPageInterpreter(resources, device).render_contents(
        page.resources, page.contents, ctm=(1, 0, 0, 1, -left, -bottom)
    )
    table = np.array(device.chars, dtype=float).reshape(-1, 12)
    code, style, size, rise, start, end, a, b, c, d, e, f = table.T
    x, y = e + a * start + c * rise, f + b * start + d * rise
    x1, y1 = e + a * end + c * rise, f + b * end + d * rise
    sign = np.sign(size)
    return Sheet(
        width=right - left,
        height=top - bottom,
        code=code.astype(np.uint32),
        box=np.column_stack([np.fmin(x, x1), np.fmin(y, y1), np.fmax(x, x1), np.fmax(y, y1)]),
        origin=np.column_stack([x, y]),
        angle=np.arctan2(b * sign, a * sign),
        size=np.abs(size * (a * d - b * c)) / np.maximum(np.hypot(a, b), 1e-9),
        style=style.astype(np.uint8),
        strokes=np.array(device.strokes, dtype=float).reshape(-1, 4),
        images=np.array(device.images, dtype=float).reshape(-1, 4),
    )


class _Collector(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager, most: int) -> None:
        super().__init__(resources)
        self._most = most
        self.chars: list[tuple[float, ...]] = []
        self.strokes: list[tuple[float, float, float, float]] = []
        self.images: list[tuple[float, float, float, float]] = []
        self._known: dict[tuple[PDFFont, int], tuple[str, float, int]] = {}
        self._outer: list[Matrix | None] = []

    def begin_figure(self, *_: Any) -> None:
        self._outer.append(self.ctm)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()

    def render_image(self, *_: Any) -> None:
        if self.ctm:
            self.images.append(apply_matrix_rect(self.ctm, (0, 0, 1, 1)))

    def paint_path(
        self, graphicstate: Any, stroke: bool, fill: bool, evenodd: bool, path: Sequence[Any]
    ) -> None:
        points = [step[-2:] for step in path if len(step) > 2]
        if points and self.ctm:
            xs, ys = zip(*(apply_matrix_pt(self.ctm, point) for point in points), strict=True)
            self.strokes.append((min(xs), min(ys), max(xs), max(ys)))

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        *_: Any,
    ) -> float:
        text, width, style = self._known.get((font, cid)) or self._look_up(font, cid)
        advance = width * fontsize * scaling
        step = advance / len(text)
        for i, char in enumerate(text):
            self.chars.append((ord(char), style, fontsize, rise, i * step, (i + 1) * step, *matrix))
        if len(self.chars) > self._most:
            raise CrowdedError
        return advance

    def _look_up(self, font: PDFFont, cid: int) -> tuple[str, float, int]:
        try:
            text = font.to_unichr(cid) or "\0"
        except PDFUnicodeNotDefined:
            text = chr(cid)  # often right in a simple font, and what PDFium does
        name = font.fontname if font.fontname != "unknown" else getattr(font, "basefont", "")
        known = self._known[font, cid] = (
            text,
            font.char_width(cid),
            font_style(str(name), font.flags),
        )
        return known
