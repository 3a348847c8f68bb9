"""Refuse a decompression bomb before a PDF library unpacks it, which neither does within bounds.

The streams are found by their keywords, without the file's index, and unpacked in pieces that are
counted and dropped.
"""

from __future__ import annotations

import base64
import contextlib
import io
import math
import re
import zlib
from collections.abc import Callable, Iterable, Iterator

from refnet.read.options import MEGABYTE, Limits

Decipher = Callable[[int, int, bytes], bytes]  # an object's number and generation, and its data
Chunks = Iterable[bytes]

MAX_FILTERS = 20
MAX_DICTIONARY = 4_096  # bytes before a stream that are searched for its filters

_STREAM = re.compile(rb"stream(?<!endstream)[ \t]*(?:\r\n|\n|\r)")
_OBJECT = re.compile(rb"(\d{1,9})\s+(\d{1,5})\s+\Z")
_FILTER = re.compile(rb"/(Fl|LZW|RL|RunLength|A85|ASCII85|AHx|ASCIIHex)(?:ate)?(?:Decode)?\b")
_ESCAPE = re.compile(rb"#([0-9A-Fa-f]{2})")
_NOT_DRAWING = re.compile(rb"/Length1|/Subtype\s*/(?!Form)|/Type\s*/(?:ObjStm|XRef)")
_IMAGE = re.compile(rb"/Subtype\s*/Image")
_SHOWN = re.compile(rb"\([^()]*\)\s*(?:Tj|')\s|<\w*>\s*Tj\s|\[[^\[\]]*\]\s*TJ\s")
_STRING = re.compile(rb"\(([^()]*)\)|<(\w*)>")


def check_streams(data: bytes, name: str, limits: Limits, decipher: Decipher | None = None) -> None:
    """Refuse a stream that unpacks to too much, or that plainly draws too many characters."""
    for opening, dictionary, start, end in _streams(data):
        filters = _FILTER.findall(dictionary)[:MAX_FILTERS]
        if not filters and b"/Filter" in dictionary:
            filters = [b"Fl"]  # the name may stand in another object
        drawing = not _NOT_DRAWING.search(dictionary)
        most = (end - start) * math.prod(_DECODERS[kind][1] for kind in filters)
        if filters == [b"Fl"] and not decipher:  # so quick that a page's letters can be counted
            skip = most < limits.unpacked_mb * MEGABYTE and not drawing
        else:  # slow in Python, and no reader of text unpacks an image
            skip = most < limits.unpacked_mb * MEGABYTE or bool(_IMAGE.search(dictionary))
        if skip:
            continue
        chunks: Chunks = [data[start:end]]
        # A damaged stream ends where it fails; the libraries get no further.
        with contextlib.suppress(zlib.error, ValueError, IndexError):
            if decipher and (number := _OBJECT.search(data, max(opening - 24, 0), opening)):
                chunks = [decipher(int(number[1]), int(number[2]), _blocks(data[start:end]))]
            for kind in filters:
                chunks = _counted(_DECODERS[kind][0](chunks), name, limits)
            shown = 0
            for chunk in chunks:
                if drawing and len(chunk) >= MEGABYTE:
                    shown += _characters(chunk)
                    limits.check("page_characters", shown, name)


def _counted(chunks: Chunks, name: str, limits: Limits) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        limits.check("unpacked_mb", size / MEGABYTE, name)
        yield chunk


def _streams(data: bytes) -> Iterator[tuple[int, bytes, int, int]]:
    """Where each stream's "obj" stands, its dictionary, and where its data starts and ends."""
    end = 0
    while match := _STREAM.search(data, end):
        floor = max(match.start() - MAX_DICTIONARY, end)
        opening = max(data.rfind(b"obj", floor, match.start()), floor)
        dictionary = _ESCAPE.sub(lambda m: bytes([int(m[1], 16)]), data[opening : match.start()])
        end = data.find(b"endstream", match.end()) % (len(data) + 1)
        yield opening, dictionary, match.end(), end


def _blocks(body: bytes) -> bytes:
    """Whole blocks of a cipher, without the line end that follows them."""
    return body[: len(body) // 16 * 16]


def _characters(chunk: bytes) -> int:
    """The fewest characters that this drawing code shows: one may take four bytes to write."""
    if b"Tj" not in chunk and b"TJ" not in chunk:
        return 0
    strings = _STRING.findall(b"".join(_SHOWN.findall(chunk)))
    return sum((len(plain or coded) + 3) // 4 for plain, coded in strings)


def _inflate(chunks: Chunks) -> Iterator[bytes]:
    stream = zlib.decompressobj()
    for chunk in chunks:
        for start in range(0, len(chunk), MEGABYTE):
            rest = chunk[start : start + MEGABYTE]
            while rest and not stream.eof:
                yield stream.decompress(rest, MEGABYTE)
                rest = stream.unconsumed_tail


def _lzw(chunks: Chunks) -> Iterator[bytes]:
    from pdfminer.lzw import LZWDecoder

    return LZWDecoder(io.BytesIO(b"".join(chunks))).run()


def _run_length(chunks: Chunks) -> Iterator[bytes]:
    for chunk in chunks:
        source, unpacked = io.BytesIO(chunk), bytearray()
        while (code := source.read(1)) and code != b"\x80":
            run = code[0]
            unpacked += source.read(run + 1) if run < 128 else source.read(1) * (257 - run)
        yield bytes(unpacked)


def _ascii85(chunks: Chunks) -> Iterator[bytes]:
    yield base64.a85decode(b"".join(chunks).partition(b"~>")[0].removeprefix(b"<~"))


def _hexadecimal(chunks: Chunks) -> Iterator[bytes]:
    yield bytes.fromhex(b"".join(b"".join(chunks).partition(b">")[0].split()).decode())


# Each filter's decoder, and by how much it can swell its data.
_DECODERS: dict[bytes, tuple[Callable[[Chunks], Chunks], int]] = {
    b"Fl": (_inflate, 1_032),
    b"LZW": (_lzw, 2_560),
    **dict.fromkeys((b"RL", b"RunLength"), (_run_length, 64)),
    **dict.fromkeys((b"A85", b"ASCII85"), (_ascii85, 4)),
    **dict.fromkeys((b"AHx", b"ASCIIHex"), (_hexadecimal, 1)),
}
