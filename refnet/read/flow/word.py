"""A Word file, by way of the HTML that mammoth makes of it, with its real notes."""

from __future__ import annotations

import io
import re
import zipfile

import mammoth

from refnet.document import Document, Note
from refnet.errors import RefnetError
from refnet.read.flow import links
from refnet.read.flow.blocks import ELEMENTS_A_PAGE, Block, check_amount, clean, set_blocks
from refnet.read.flow.dom import Element, Paragraph, parse
from refnet.read.flow.html import page_blocks
from refnet.read.flow.word_numbers import Marks, note_marks
from refnet.read.options import MEGABYTE, Limits

_BODY = re.compile(r"word/document\d*\.xml")
_RUN = re.compile(rb"<w:t(?: [^<>]*)?>([^<]*)")
_BYTES_A_CHARACTER = 3  # at most, in nearly any script
_NOTE_LINK = re.compile(r"#(foot|end)note-(ref-)?-?\d+")
_NOTE_REACH = 12  # elements between a note and a paragraph of a list or table in it


def read_word(data: bytes, name: str, limits: Limits) -> Document:
    try:
        html, marks = _convert(data, name, limits)
    except (RefnetError, MemoryError):
        raise
    except RecursionError as error:
        raise RefnetError("too_large", f"{name}: the markup is nested too deep") from error
    except Exception as error:  # a parser meets a damaged file with any kind of error
        cause = "the Word file is damaged and cannot be read"
        raise RefnetError("damaged", f"{name}: {cause}") from error
    body: list[Paragraph] = []
    held: dict[str, list[Paragraph]] = {}
    for paragraph in parse(html, name, limits).paragraphs:
        paragraph.runs = [run for run in paragraph.runs if not _links_a_note(run.element)]
        ids = (e.attributes.get("id") for e in paragraph.element.lineage(_NOTE_REACH))
        note = next((id for id in ids if id and id in marks), None)
        (held.setdefault(note, []) if note else body).append(paragraph)
    notes = [block for id in held for block in _note_blocks(held[id], marks[id])]
    return set_blocks(notes + page_blocks(body), name, limits)


def _convert(data: bytes, name: str, limits: Limits) -> tuple[str, Marks]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # No member is read past the size that it declares.
        size = sum(member.file_size for member in archive.infolist())
        limits.check("unpacked_mb", size / MEGABYTE, name)
        body = next(filter(_BODY.fullmatch, archive.namelist()), None)
        if body is None:
            cause = "is a zip archive, and no Word file; unpack it"
            raise RefnetError("unknown_type", f"{name}: {cause}")
        _check_markup(archive, name, limits)
        settings = "word/settings.xml"
        stated = archive.read(settings) if settings in archive.namelist() else None
        marks = note_marks(archive.read(body), stated, name, limits)
    converted = mammoth.convert_to_html(
        io.BytesIO(data), convert_image=lambda _: [], include_embedded_style_map=False
    )
    return converted.value, marks


def _check_markup(archive: zipfile.ZipFile, name: str, limits: Limits) -> None:
    """mammoth holds each part as a tree, at many times its size."""
    elements = characters = 0.0
    for member in archive.infolist():
        with archive.open(member) as file:
            start = file.read(64).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
        if not start.startswith(b"<"):
            continue
        part = archive.read(member).replace(b"\0", b"")
        if b"<!ENTITY" in part and not member.filename.endswith(".svg"):
            raise ValueError("Word declares no entities, and they could expand without end")
        elements += part.count(b"<") / 2
        limits.check("pages", elements / ELEMENTS_A_PAGE, name)
        runs = [(m.end() - m.start(1)) / _BYTES_A_CHARACTER for m in _RUN.finditer(part)]
        characters += sum(runs)
        check_amount(name, limits, characters=characters, longest=max(runs, default=0))


def _links_a_note(element: Element) -> bool:
    return bool(element.link and _NOTE_LINK.fullmatch(element.link.attributes["href"]))


def _note_blocks(paragraphs: list[Paragraph], note: Note) -> list[Block]:
    links.drop_clutter(paragraphs, None)
    texts = [(paragraph, clean(paragraph.text)) for paragraph in paragraphs]
    blocks = [Block(text=text, note=note) for _, text in texts if text]
    for block in blocks:
        block.markup.doi = next((paragraph.doi for paragraph in paragraphs if paragraph.doi), None)
    if blocks and note.marker and not note.marker.isalnum():  # a mark of one's own is typed twice
        note.skip = len(blocks[0].text) - len(blocks[0].text.removeprefix(note.marker).lstrip())
    return blocks
