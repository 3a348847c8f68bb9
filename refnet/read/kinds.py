"""What a file is, by its content."""

from __future__ import annotations

import re
from typing import Literal

from refnet.errors import RefnetError

Kind = Literal["PDF", "Word file", "web page", "web archive", "text file"]

HEADER_REACH = 1024  # bytes of junk that viewers allow before a PDF's header
_SAMPLE = 16_384  # bytes

_AS_DOCX, _AS_PDF = "save it as .docx", "convert it to PDF"
_UNREAD = (
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Office file", f"{_AS_DOCX} without a password"),
    (rb"\{\\rtf", "an RTF file", _AS_DOCX),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", "an OpenDocument file", _AS_DOCX),
    (rb"PK\x03\x04.{26}mimetypeapplication/epub", "an EPUB file", _AS_PDF),
    (rb"%!PS", "a PostScript file", _AS_PDF),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|AT&TFORM", "an image", _AS_PDF),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a", "an archive", "unpack it"),
)
_PDF_HEADER = re.compile(rb"%PDF-\d\.\d\s*[\r\n%]")
_TAGS = rb"(?:p|div|span|a|li|[dou]l|i|b|em|h[1-6]|td|table|title|section|article|pre|script|style)"
_OPENS_PAGE = re.compile(
    rb"(?i)<(?:!doctype\s+html|html|head|body)[\s>]|\A\W{0,99}?<(?:meta|br|%s)[\s>]" % _TAGS
)
_BLOCK_TAG = re.compile(rb"(?i)</(?:p|div|li|td|dd|h[1-6])>|<(?:p|li|br ?/?)>")
_COMMENT = re.compile(rb"(?s)\A\s*<!--.*?-->")
_ARCHIVE = re.compile(rb"(?im)^content-type: *multipart/related")


def kind_of(data: bytes, name: str) -> Kind:
    """Whatever is of no other kind is tried as text."""
    if not data:
        raise RefnetError("empty", f"{name}: the file is empty")
    for mark, what, advice in _UNREAD:
        if re.match(mark, data, re.DOTALL):
            raise RefnetError("unknown_type", f"{name}: is {what}, which is not read; {advice}")
    if data.startswith(b"PK\x03\x04"):
        return "Word file"
    if data.startswith(b"%PDF-") or _PDF_HEADER.search(data, 0, HEADER_REACH + 16):
        return "PDF"
    start = data[:_SAMPLE].replace(b"\0", b"")  # so that UTF-16 reads as ASCII
    if _ARCHIVE.search(start, 0, HEADER_REACH):
        return "web archive"
    start = _COMMENT.sub(b"", start)
    if _OPENS_PAGE.search(start) and start.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] == b"<":
        return "web page"
    if start.removeprefix(b"\xef\xbb\xbf").startswith(b"<?xml"):
        raise RefnetError("unknown_type", f"{name}: is XML, and no web page; give its PDF or HTML")
    return "web page" if len(_BLOCK_TAG.findall(start)) > 2 else "text file"
