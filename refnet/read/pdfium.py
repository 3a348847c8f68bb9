"""Pages from PDFium, through pypdfium2.

Two calls are made for each character: its box and its text object. Baseline, size and font are
asked once for each text object.
"""

from __future__ import annotations

import ctypes
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as raw

from refnet.read.glyphs import ITALIC, Array, LockedError, Sheet, font_style

MAX_NESTING = 4  # of forms searched for rules and images
_LOCK = threading.RLock()  # PDFium is not thread-safe, so threads take turns
_LINE_END_HYPHENS = (0x2, 0xFFFE)  # what PDFium puts in the place of one
_OVERHANGING = np.array([ord(letter) for letter in "fjJ\ufb00"])


def _bare(function: Any, result: Any = ctypes.c_int) -> Callable[..., Any]:
    """The same C function without argument checks, which take most of a call's time."""
    bare = ctypes.CFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


_unicode = _bare(raw.FPDFText_GetUnicode, ctypes.c_uint)
_loose_box = _bare(raw.FPDFText_GetLooseCharBox)
_text_object = _bare(raw.FPDFText_GetTextObject, ctypes.c_size_t)
_matrix = _bare(raw.FPDFText_GetMatrix)
_origin = _bare(raw.FPDFText_GetCharOrigin)
_font_size = _bare(raw.FPDFText_GetFontSize, ctypes.c_double)
_font = _bare(raw.FPDFTextObj_GetFont, ctypes.c_size_t)
_font_info = _bare(raw.FPDFText_GetFontInfo, ctypes.c_ulong)
_page_object = _bare(raw.FPDFPage_GetObject, ctypes.c_size_t)
_form_object = _bare(raw.FPDFFormObj_GetObject, ctypes.c_size_t)
_form_length = _bare(raw.FPDFFormObj_CountObjects)
_object_type = _bare(raw.FPDFPageObj_GetType)
_object_matrix = _bare(raw.FPDFPageObj_GetMatrix)
_bounds = _bare(raw.FPDFPageObj_GetBounds)
_mark_count = _bare(raw.FPDFPageObj_CountMarks)
_mark = _bare(raw.FPDFPageObj_GetMark, ctypes.c_size_t)
_remove_parameter = _bare(raw.FPDFPageObjMark_RemoveParam)


class _Table:
    """Rows for a C function to fill. The pointers to them are made once and used again."""

    def __init__(self, kind: Any, columns: int) -> None:
        self._kind, self._columns = kind, columns
        self._rows: list[Any] = []
        self._buffer = (kind * 0)()

    def rows(self, count: int) -> list[Any]:
        if count > len(self._rows):
            self._buffer = (self._kind * (2 * count * self._columns))()
            stride = ctypes.sizeof(self._kind) * self._columns
            self._rows = [ctypes.byref(self._buffer, i * stride) for i in range(2 * count)]
        return self._rows

    def values(self, count: int) -> Array:
        flat = np.frombuffer(self._buffer, self._kind, count * self._columns)
        return flat.reshape(count, self._columns).astype(float)

    def fill(self, function: Callable[..., Any], text: Any, chars: Sequence[int]) -> Array:
        deque(map(function, repeat(text), chars, self.rows(len(chars))), maxlen=0)
        return self.values(len(chars))


_BOXES, _MATRICES = _Table(ctypes.c_float, 4), _Table(ctypes.c_float, 6)
_XS, _YS = _Table(ctypes.c_double, 1), _Table(ctypes.c_double, 1)


def sheets(data: bytes, password: str | None = None) -> Iterator[Sheet | None]:
    """Each page in turn; None for one that cannot be read."""
    with _LOCK:
        pdf = _open(data, password)
        count = len(pdf)
    try:
        for number in range(count):
            try:
                with _LOCK, closing(pdf[number]) as page:
                    sheet = _sheet(page)
            except pypdfium2.PdfiumError:
                sheet = None
            yield sheet
    finally:
        with _LOCK:
            pdf.close()


def _open(data: bytes, password: str | None) -> Any:
    try:
        return pypdfium2.PdfDocument(data, password=password)
    except pypdfium2.PdfiumError as error:
        if raw.FPDF_GetLastError() in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise LockedError from error
        raise


def _sheet(page: Any) -> Sheet:
    handle = ctypes.byref(page.raw.contents)
    objects = map(_page_object, repeat(handle), range(raw.FPDFPage_CountObjects(page.raw)))
    strokes, has_image = _survey(objects)
    with closing(page.get_textpage()) as textpage:
        code, box, origin, angle, size, style = _characters(textpage)
    left, bottom, right, top = page.get_bbox()
    corner = np.array([left, bottom, left, bottom])
    return Sheet(
        width=right - left,
        height=top - bottom,
        code=code,
        box=box - corner,
        origin=origin - corner[:2],
        angle=angle,
        size=size,
        style=style,
        strokes=strokes - corner,
        has_image=has_image,
    )


def _characters(textpage: Any) -> list[Array]:
    text, count = ctypes.byref(textpage.raw.contents), textpage.count_chars()
    code = _codes(textpage, text, count)
    box = _BOXES.fill(_loose_box, text, range(count))[:, [0, 3, 2, 1]]
    owner = np.fromiter(map(_text_object, repeat(text), range(count)), np.uintp, count)

    # Blanks that PDFium made up have no extent; they take the measures of the text before them.
    drawn = (box[:, 0] != box[:, 2]) | (box[:, 1] != box[:, 3]) | (code > 32)
    chars = np.flatnonzero(drawn & (owner != 0))
    firsts = chars[np.diff(owner[chars], prepend=np.uintp(0)) != 0]
    lengths = np.diff(firsts, append=count)
    skipped = count - int(lengths.sum())
    code, box, drawn = code[skipped:], box[skipped:], drawn[skipped:]
    origin, angle, size, style = (
        np.repeat(values, lengths, axis=0) for values in _runs(text, firsts.tolist(), owner[firsts])
    )
    _share_ligatures(box, owner[skipped:], drawn)

    # A box includes a letter's overhang, which can hide the gap to the next word.
    overhangs = np.isin(code, _OVERHANGING) | (style & ITALIC != 0)
    keep = drawn | ((code == 32) & (np.roll(overhangs, 1) | np.roll(overhangs, -1)))
    return [values.compress(keep, axis=0) for values in (code, box, origin, angle, size, style)]


def _codes(textpage: Any, text: Any, count: int) -> Array:
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    written = raw.FPDFText_GetText(textpage.raw, 0, count, buffer)
    code: Array = np.frombuffer(memoryview(buffer), np.uint16, count).astype(np.uint32)
    if written != count + 1:  # the string leaves some characters out
        code = np.fromiter(map(_unicode, repeat(text), range(count)), np.uint32, count)
    for i in np.flatnonzero((code == _LINE_END_HYPHENS[0]) | (code == _LINE_END_HYPHENS[1])):
        if raw.FPDFText_IsHyphen(textpage.raw, int(i)):
            code[i] = ord("-")
    return code


def _runs(text: Any, firsts: list[int], owners: Array) -> tuple[Array, Array, Array, Array]:
    """The origin, angle, size and style of each text object, given its first character."""
    count = len(firsts)
    a, b, c, d, _, _ = _MATRICES.fill(_matrix, text, firsts).T
    deque(map(_origin, repeat(text), firsts, _XS.rows(count), _YS.rows(count)), maxlen=0)
    size = np.fromiter(map(_font_size, repeat(text), firsts), float, count)
    fonts = list(map(_font, map(ctypes.c_void_p, owners.tolist())))
    styles = {font: _style(text, i) for font, i in dict(zip(fonts, firsts, strict=True)).items()}
    return (
        np.hstack([_XS.values(count), _YS.values(count)]),
        np.arctan2(b * np.sign(size), a * np.sign(size)),
        np.abs(size * (a * d - b * c)) / np.maximum(np.hypot(a, b), 1e-9),
        np.array([styles[font] for font in fonts], np.uint8),
    )


def _style(text: Any, char: int) -> int:
    name, flags = ctypes.create_string_buffer(256), ctypes.c_int()
    _font_info(text, char, name, ctypes.c_ulong(len(name)), ctypes.byref(flags))
    return font_style(name.value.decode("latin-1"), flags.value)


def _share_ligatures(box: Array, owner: Array, drawn: Array) -> None:
    """The letters of a ligature all get its box; give each a part, lest "ff" seem overprinted."""
    same = (box[1:, 0] == box[:-1, 0]) & (box[1:, 1] == box[:-1, 1]) & (box[1:, 2] == box[:-1, 2])
    for i in np.flatnonzero(same & (owner[1:] == owner[:-1]) & drawn[1:]).tolist():
        box[i, 2] = box[i + 1, 0] = (box[i, 0] + box[i, 2]) / 2


def _survey(addresses: Iterator[int], depth: int = 0) -> tuple[Array, bool]:
    """The boxes of the paths among these objects, and whether one is an image."""
    objects = list(map(ctypes.c_void_p, addresses))
    kinds = np.fromiter(map(_object_type, objects), np.intp, len(objects))
    _drop_replacement_text(
        [objects[i] for i in np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_TEXT).tolist()]
    )
    paths = [objects[i] for i in np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_PATH).tolist()]
    sides = [_Table(ctypes.c_float, 1) for _ in range(4)]
    deque(map(_bounds, paths, *(side.rows(len(paths)) for side in sides)), maxlen=0)
    boxes = [np.hstack([side.values(len(paths)) for side in sides])]
    has_image = bool((kinds == raw.FPDF_PAGEOBJ_IMAGE).any())
    for i in np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_FORM) if depth < MAX_NESTING else ():
        form, matrix = objects[i], (ctypes.c_float * 6)()
        members = map(_form_object, repeat(form), map(ctypes.c_ulong, range(_form_length(form))))
        inner, inner_image = _survey(members, depth + 1)
        _object_matrix(form, matrix)
        affine = np.reshape(matrix[:], (3, 2))
        corners = inner.reshape(-1, 2, 2) @ affine[:2] + affine[2]
        boxes.append(np.sort(corners, axis=1).reshape(-1, 4))
        has_image |= inner_image
    return np.vstack(boxes), has_image


def _drop_replacement_text(objects: list[ctypes.c_void_p]) -> None:
    """Read what is drawn, as pdfplumber does: /ActualText can blank out a note's number."""
    for text, marks in zip(objects, map(_mark_count, objects), strict=True):
        for i in range(marks):
            mark = ctypes.c_void_p(_mark(text, ctypes.c_ulong(i)))
            _remove_parameter(text, mark, b"ActualText")
