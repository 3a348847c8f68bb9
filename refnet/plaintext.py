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
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f\x7f\ue000-\uefff]")
_MOST_CONTROLS, _SAMPLE = 0.03, 65_536  # random bytes have 0.1; text copied from a PDF has a few
_MOST_NULS = 0.01  # exports from databases leave one here and there


def split_lines(data: bytes, name: str, *, paths: bool = False) -> list[str]:
    """The non-blank lines of UTF-8, UTF-16, UTF-32 or Windows-1252 text.

    In a list of `paths`, bytes that are not UTF-8 are kept as the file system has them.
    """
    if data.startswith((b"%PDF-", b"PK\x03\x04")):
        what = "a PDF" if data.startswith(b"%") else "a Word file or an archive"
        raise RefnetError("not_text", f"{name}: is {what}, not text; use `refnet extract`")
    text = decode(data, paths=paths)
    if text is None:
        raise RefnetError("not_text", f"{name}: is not a text file; save it as UTF-8 text")
    # Among ordinary line ends, Unicode's others are breaks within an entry.
    ends = r"[\r\n]" if re.search(r"[\r\n]", text.strip()) else r"[\v\f\x85\u2028\u2029]"
    lines = (_PADDING.sub("", line) for line in re.split(ends, text))
    return [line for line in lines if line]


def decode(data: bytes, *, paths: bool = False) -> str | None:
    """None for binary data."""
    try:
        text = data.decode(wide_encoding(data) or "utf-8")
    except UnicodeError:
        if wide_encoding(data):
            return None
        text = "".join(_decode(line, paths) for line in data.splitlines(keepends=True))
    start = text[:_SAMPLE]
    if len(_CONTROL.findall(start)) > 1 + _MOST_CONTROLS * len(start):
        return None
    if text.count("\0") > _MOST_NULS * len(text):
        return None
    return text.removeprefix("\ufeff").replace("\0", "")


def wide_encoding(data: bytes) -> str | None:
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
