"""Keep a document's text, and a file's name, harmless in every output."""

from __future__ import annotations

import json
import re

_BREAKS = re.compile("[\t-\r\x85\u2028\u2029]+")
# Controls drive terminals, overrides reverse what is shown, and XML forbids the last two.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202d\u202e\ufffe\uffff]")
_SURROGATES = re.compile("[\ud800-\udfff]")


def plain(text: str) -> str:
    r"""One printable line: breaks become spaces, and controls are spelt out as in `\x1b`."""
    if text.isprintable():  # as nearly all is
        return text.strip()
    return _CONTROLS.sub(_spell, encodable(_BREAKS.sub(" ", text))).strip()


def encodable(text: str) -> str:
    r"""Spell out what UTF-8 cannot hold, such as the byte `\xe9` of a Latin-1 file name."""
    return _SURROGATES.sub(_spell, text)


def to_json(value: object) -> str:
    """One line of JSON that keeps letters as they are and escapes every control."""
    line = json.dumps(value, ensure_ascii=False)
    line = _SURROGATES.sub(lambda match: "\\" + _spell(match), line)
    return _CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", line)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _spell(match: re.Match[str]) -> str:
    code = ord(match[0])
    if 0xDC80 <= code <= 0xDCFF:  # Python's stand-in for an undecodable byte of a file name
        code -= 0xDC00
    return f"\\x{code:02x}" if code <= 0xFF else f"\\u{code:04x}"
