"""The lines of a text file, however an editor saved it."""

from __future__ import annotations

import codecs
import os
import re

from refnet.errors import RefnetError

# Longest first: UTF-32's little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Invisible, and left at a line's ends by joined files, web pages and DOS editors.
_PADDING = re.compile(r"^[\s\ufeff\u200b\x1a]+|(?<![\s\ufeff\u200b\x1a])[\s\ufeff\u200b\x1a]+$")


def split_lines(data: bytes, name: str, *, paths: bool = False) -> list[str]:
    """The non-blank lines of UTF-8, UTF-16, UTF-32 or Windows-1252 text.

    In a list of `paths`, bytes that are not UTF-8 are kept as the file system has them.
    """
    if data.startswith(b"%PDF-"):
        raise RefnetError("not_text", f"{name}: is a PDF, not text; use `refnet extract`")
    if encoding := _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as error:
            cause = f"is neither text nor whole {encoding.upper()}"
            raise RefnetError("not_text", f"{name}: {cause}; save it as UTF-8 text") from error
    if b"\0" in data:
        raise RefnetError("not_text", f"{name}: is not a text file; save it as UTF-8 text")
    lines = (_PADDING.sub("", _decode(line, paths)) for line in data.splitlines())
    return [line for line in lines if line]


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of its spaces, digits and Latin letters.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) * 20 > len(data):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(line: bytes, path: bool) -> str:
    """Line by line, since a list may be pasted together from files in both encodings."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return os.fsdecode(line) if path else line.decode("cp1252", "replace")
