"""Pages from PDFium, through pypdfium2.

Two calls are made for each character: its box and its text object. Baseline, size and font are
asked once for each text object.
"""

from __future__ import annotations

import ctypes
from collections.abc import Iterable
from contextlib import closing
from itertools import compress, repeat
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as raw

from refnet.read.calls import LOCK, Table, bare
from refnet.read.glyphs import ITALIC, Array, CrowdedError, LockedError, Sheet, font_style

MADE_UP = 3  # PDFium's characters for one that is drawn, at most: it adds blanks and line ends
MAX_NESTING = 4  # of forms searched for rules and images
_LINE_END_HYPHENS = (0x2, 0xFFFE)  # what PDFium puts in the place of one
_OVERHANGING = np.isin(np.arange(0xFB02), [ord(letter) for letter in "fjJ\ufb00"])

_unicode = bare(raw.FPDFText_GetUnicode, ctypes.c_uint)
_loose_box = bare(raw.FPDFText_GetLooseCharBox)
_text_object = bare(raw.FPDFText_GetTextObject, ctypes.c_size_t)
_matrix = bare(raw.FPDFText_GetMatrix)
_origin = bare(raw.FPDFText_GetCharOrigin)
_font_size = bare(raw.FPDFText_GetFontSize, ctypes.c_double)
_font = bare(raw.FPDFTextObj_GetFont, ctypes.c_size_t)
_font_info = bare(raw.FPDFText_GetFontInfo, ctypes.c_ulong)
_page_object = bare(raw.FPDFPage_GetObject, ctypes.c_size_t)
_form_object = bare(raw.FPDFFormObj_GetObject, ctypes.c_size_t)
_form_length = bare(raw.FPDFFormObj_CountObjects)
_object_type = bare(raw.FPDFPageObj_GetType)
_object_matrix = bare(raw.FPDFPageObj_GetMatrix)
_bounds = bare(raw.FPDFPageObj_GetBounds)
_mark_count = bare(raw.FPDFPageObj_CountMarks)
_mark = bare(raw.FPDFPageObj_GetMark, ctypes.c_size_t)
_remove_parameter = bare(raw.FPDFPageObjMark_RemoveParam)


_BOXES, _MATRICES = Table(ctypes.c_float, 4), Table(ctypes.c_float, 6)
_ORIGINS, _BOUNDS = Table(ctypes.c_double, 2, by_cell=True), Table(ctypes.c_float, 4, by_cell=True)


class Pdf:
    def __init__(self, data: bytes, password: str | None) -> None:
        with LOCK:
            try:
                self._pdf = pypdfium2.PdfDocument(data, password=password)
            except pypdfium2.PdfiumError as error:
                if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                    raise LockedError from error
                raise

    def count(self, most: int) -> int:
        with LOCK:
            return len(self._pdf)

    def sheet(self, number: int, most: int) -> Sheet | None:
        try:
            with LOCK, closing(self._pdf[number - 1]) as page:
                return _sheet(page, most)
        except pypdfium2.PdfiumError:
            return None

    def close(self) -> None:
        with LOCK:
            self._pdf.close()


def _sheet(page: Any, most: int) -> Sheet:
    handle = ctypes.byref(page.raw.contents)
    objects = map(_page_object, repeat(handle), range(raw.FPDFPage_CountObjects(page.raw)))
    shapes, is_image = _survey(objects, most)
    with closing(page.get_textpage()) as textpage:
        if textpage.count_chars() > MADE_UP * most:
            raise CrowdedError
        code, box, origin, angle, size, style = _characters(textpage)
    if len(code) > most:
        raise CrowdedError
    left, bottom, right, top = page.get_bbox()
    corner = np.array([left, bottom, left, bottom])
    return Sheet(
        width=right - left,
        height=top - bottom,
        code=code,
        box=box - corner if left or bottom else box,
        origin=origin - corner[:2] if left or bottom else origin,
        angle=angle,
        size=size,
        style=style,
        strokes=shapes[~is_image] - corner,
        images=shapes[is_image] - corner,
    )


def _characters(textpage: Any) -> list[Array]:
    text, count = ctypes.byref(textpage.raw.contents), textpage.count_chars()
    code = _codes(textpage, text, count)
    box = _BOXES.fill(_loose_box, count, repeat(text), range(count))[:, [0, 3, 2, 1]]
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
    _share_ligatures(box, angle, owner[skipped:], drawn & (code != 32))

    # A box includes a letter's overhang, which can hide the gap to the next word.
    overhangs = _OVERHANGING.take(code, mode="clip") | (style & ITALIC != 0)
    keep = drawn.copy()
    keep[1:-1] |= (code[1:-1] == 32) & (overhangs[:-2] | overhangs[2:])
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
    a, b, c, d, _, _ = _MATRICES.fill(_matrix, count, repeat(text), firsts).T
    size = np.fromiter(map(_font_size, repeat(text), firsts), float, count)
    fonts = list(map(_font, map(ctypes.c_void_p, owners.tolist())))
    styles = {font: _style(text, i) for font, i in dict(zip(fonts, firsts, strict=True)).items()}
    return (
        _ORIGINS.fill(_origin, count, repeat(text), firsts),
        np.arctan2(b * np.sign(size), a * np.sign(size)),
        np.abs(size * (a * d - b * c)) / np.maximum(np.hypot(a, b), 1e-9),
        np.array([styles[font] for font in fonts], np.uint8),
    )


def _style(text: Any, char: int) -> int:
    name, flags = ctypes.create_string_buffer(256), ctypes.c_int()
    _font_info(text, char, name, ctypes.c_ulong(len(name)), ctypes.byref(flags))
    return font_style(name.value.decode("latin-1"), flags.value)


def _share_ligatures(box: Array, angle: Array, owner: Array, inked: Array) -> None:
    """The letters of a ligature all get its box; give each a part, lest "ff" seem overprinted."""
    same = (box[1:, 0] == box[:-1, 0]) & (box[1:, 1] == box[:-1, 1]) & (box[1:, 2] == box[:-1, 2])
    for i in np.flatnonzero(same & (owner[1:] == owner[:-1]) & inked[1:] & inked[:-1]).tolist():
        start = round(np.nan_to_num(angle[i]) / (np.pi / 2)) % 4  # the side where it begins
        end = (start + 2) % 4
        box[i, end] = box[i + 1, start] = (box[i, start] + box[i, end]) / 2


def _survey(addresses: Iterable[int], most: int, depth: int = 0) -> tuple[Array, Array]:
    """The boxes of the paths and images among these objects, and which of them are images."""
    objects = list(map(ctypes.c_void_p, addresses))
    kinds = np.fromiter(map(_object_type, objects), np.intp, len(objects))
    texts = list(compress(objects, (kinds == raw.FPDF_PAGEOBJ_TEXT).tolist()))
    if len(texts) > most:
        raise CrowdedError
    _drop_replacement_text(texts)
    wanted = (kinds == raw.FPDF_PAGEOBJ_PATH) | (kinds == raw.FPDF_PAGEOBJ_IMAGE)
    shapes = list(compress(objects, wanted.tolist()))
    boxes = [_BOUNDS.fill(_bounds, len(shapes), shapes)]
    is_image = [kinds[wanted] == raw.FPDF_PAGEOBJ_IMAGE]
    for i in np.flatnonzero(kinds == raw.FPDF_PAGEOBJ_FORM) if depth < MAX_NESTING else ():
        form, matrix = objects[i], (ctypes.c_float * 6)()
        members = map(_form_object, repeat(form), map(ctypes.c_ulong, range(_form_length(form))))
        inner, inner_images = _survey(members, most, depth + 1)
        _object_matrix(form, matrix)
        affine = np.reshape(matrix[:], (3, 2))
        corners = inner.reshape(-1, 2, 2) @ affine[:2] + affine[2]
        boxes.append(np.sort(corners, axis=1).reshape(-1, 4))
        is_image.append(inner_images)
    return np.concatenate(boxes), np.concatenate(is_image)


def _drop_replacement_text(objects: list[ctypes.c_void_p]) -> None:
    """Read what is drawn, as pdfplumber does: /ActualText can blank out a note's number."""
    for text, marks in zip(objects, map(_mark_count, objects), strict=True):
        for i in range(marks):
            mark = ctypes.c_void_p(_mark(text, ctypes.c_ulong(i)))
            _remove_parameter(text, mark, b"ActualText")
