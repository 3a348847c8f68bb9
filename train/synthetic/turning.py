"""Pages that lie on their side or stand on their head."""

from __future__ import annotations

import io
import re
from contextlib import closing
from random import Random

import pypdfium2

_STAMPS = re.compile(rb"(?<=/ID\[)[^\]]*|(?<=/CreationDate\(D:)\d+")  # PDFium's differ each time


def turn_pages(pdf: bytes, rng: Random) -> bytes:
    """Draw each page turned. Half of them ask the viewer to turn them back, as scans do."""
    file = io.BytesIO()
    with closing(pypdfium2.PdfDocument(pdf)) as source, closing(pypdfium2.PdfDocument.new()) as new:
        for number in range(len(source)):
            degrees = rng.choice((0, 90, 90, 180, 270, 270))
            matrix = pypdfium2.PdfMatrix().rotate(degrees, ccw=True)
            left, bottom, right, top = matrix.on_rect(0, 0, *source.get_page_size(number))
            drawing = source.page_as_xobject(number, new).as_pageobject()
            drawing.transform(matrix.translate(-left, -bottom))
            page = new.new_page(right - left, top - bottom)
            page.insert_obj(drawing)
            page.gen_content()
            page.set_rotation(rng.choice((0, degrees)))
        new.save(file)
    return _STAMPS.sub(lambda match: re.sub(rb"\w", b"1", match[0]), file.getvalue())
