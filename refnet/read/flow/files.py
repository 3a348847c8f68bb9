"""Decode a source without pages, and hand it to its reader."""

from __future__ import annotations

import codecs
import email
import re

from refnet.document import Document
from refnet.errors import RefnetError
from refnet.plaintext import decode, wide_encoding
from refnet.read.flow.html import read_html
from refnet.read.flow.text import read_text
from refnet.read.kinds import Kind
from refnet.read.options import Limits

_DECLARED = re.compile(
    rb"(?i)<(?:meta\b[^<>]{0,200}?charset|\?xml\b[^<>]{0,50}?encoding)\s*=\s*[\"']?([\w-]{2,20})"
)
_DECLARATION_REACH = 65_536  # bytes; browsers look past the 1,024 that the standard asks for
_OF_THE_WEB = re.compile(r"cp\d+|iso8859-(?!1$)|iso2022|koi8|mac-|gb|big5|euc_|shift_jis|tis-")
# Pages that name the first mean the second, its superset.
_MEANT = {"gb2312": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949", "iso8859-9": "cp1254"}


def read_flow(data: bytes, name: str, kind: Kind, limits: Limits) -> Document:
    if kind == "Word file":
        from refnet.read.flow.word import read_word

        return read_word(data, name, limits)
    if kind == "web archive":
        data = _page_in_archive(data, name)
    text = decode(data) if kind == "text file" else _decode_page(data)
    if text is None:
        known = "a PDF, a web page, a Word file or text"
        raise RefnetError("unknown_type", f"{name}: is binary data, and not {known}")
    if not text.strip():
        raise RefnetError("empty", f"{name}: the file holds nothing but blank lines")
    return (read_text if kind == "text file" else read_html)(text, name, limits)


def _decode_page(data: bytes) -> str | None:
    """Sound UTF-8 beats the declaration, which editors leave as it was when they save a page."""
    if wide_encoding(data):
        return decode(data)
    encoding = _declared(data)
    if encoding and (data.isascii() or not _is_utf8(data)):
        return data.decode(encoding, "replace")
    return decode(data.replace(b"\0", b""))


def _declared(data: bytes) -> str | None:
    """None for UTF-8 and Windows-1252, which `decode` tells apart by itself."""
    if not (match := _DECLARED.search(data, 0, _DECLARATION_REACH)):
        return None
    label = match[1].decode().lower().removeprefix("x-").replace("windows-", "cp")
    try:
        encoding = codecs.lookup(label).name
    except LookupError:
        return None
    return _MEANT.get(encoding, encoding) if _OF_THE_WEB.match(encoding) else None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _page_in_archive(data: bytes, name: str) -> bytes:
    """A browser's "single file" (MHTML) begins with the page itself."""
    try:
        parts = email.message_from_bytes(data).walk()
        page = next(part for part in parts if part.get_content_type() == "text/html")
    except (StopIteration, RecursionError) as error:
        raise RefnetError("damaged", f"{name}: the web archive holds no page") from error
    content = page.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""
