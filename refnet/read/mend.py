"""Mend what typesetting does to text: ligatures, loose accents and line breaks."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from refnet.read.joints import join_lines, last_word

ACCENTS = {
    "`": "\u0300",
    "´": "\u0301",
    "^": "\u0302",
    "ˆ": "\u0302",
    "~": "\u0303",
    "˜": "\u0303",
    "¯": "\u0304",
    "˘": "\u0306",
    "˙": "\u0307",
    "¨": "\u0308",
    "˚": "\u030a",
    "˝": "\u030b",
    "ˇ": "\u030c",
    "¸": "\u0327",
    "˛": "\u0328",
}

# The letters that an accent is likely to belong to; for the others, any that can bear it.
_BEARERS = {"´": "aeiıouy", "`": "aeiıou", "¨": "aeiıou", "˜": "ano", "¸": "cst"}
_ELIDED = re.compile(r"[dlo]|(?:de|a|da|ne|su)ll|qu", re.I)

_ODD = re.compile(r"[^\x20-\x7e]")
_CID = re.compile(r"\(cid:\d+\)")
_LOOSE_ACCENT = re.compile(r"[´`ˆ˜¯˘˙¨˚˝ˇ¸˛]")
_ADDRESS = re.compile(r"https?:|www\.|\b10\.", re.I)
_AFTER_DASH = re.compile(r"(?<=\S[-–]) ")


def mend(text: str) -> str:
    """One pasted string as it was before it was typeset and copied."""
    text = _CID.sub("", re.sub(r"\xad\s*", "", text))
    text = _ODD.sub(lambda match: plain_char(match[0]), text)
    text = unicodedata.normalize("NFC", re.sub(r" (?=[\u0300-\u036f])", "", text))
    text = re.sub(r"ı([\u0300-\u030c])", lambda m: compose("ı", m[1]) or m[0], text)
    text = " ".join(_attach_accents(text).split())
    parts = text.split(" ") if _ADDRESS.search(text) else _AFTER_DASH.split(text)
    return join_lines(parts, pasted=True)


@lru_cache(maxsize=4096)
def plain_char(char: str) -> str:
    """A character's plain spelling: letters for a ligature, nothing for a control code."""
    if "\ufb00" <= char <= "\ufb06" or char in "ĳĲ":
        return unicodedata.normalize("NFKC", char)
    if char in "\u2010\u2011":
        return "-"
    if "\x82" <= char <= "\x9f" and char != "\x85":  # Windows-1252 taken for Latin-1
        return char.encode("latin-1").decode("cp1252", "ignore")
    if char.isspace() and not "\x1c" <= char <= "\x1f":
        return " "
    if "\uf730" <= char <= "\uf739" or "\uf761" <= char <= "\uf77a" or "\uf7e0" <= char <= "\uf7fe":
        return chr(ord(char) - 0xF700)  # Adobe's old-style figures and small capitals
    if char == "\uf02a":  # the Symbol font's asterisk
        return "*"
    if char == "\ufffd" or unicodedata.category(char) in ("Cc", "Cf", "Co", "Cs", "Cn"):
        return ""
    return unicodedata.normalize("NFC", char)


def compose(letter: str, mark: str) -> str | None:
    """The one character for a letter with a combining mark, if there is one."""
    composed = unicodedata.normalize("NFC", letter.replace("ı", "i") + mark)
    return composed if len(composed) == 1 and letter.isalpha() else None


def _attach_accents(text: str) -> str:
    """Mend "M¨uller" and "Mu¨ller" alike. An accent that serves as an apostrophe stays."""
    chars = list(text)
    for match in _LOOSE_ACCENT.finditer(text):
        i = match.start()
        if (bearer := _bearer(text, i)) is not None and chars[bearer]:
            chars[bearer] = compose(text[bearer], ACCENTS[text[i]]) or text[bearer]
            chars[bearer + 1 if bearer < i else i : i + 1] = [""] * max(i - bearer, 1)
    return "".join(chars)


def _bearer(text: str, i: int) -> int | None:
    accent = text[i]

    def bears(k: int) -> bool:
        letter = text[k] if 0 <= k < len(text) else " "
        likely = letter.lower() in _BEARERS.get(accent, letter.lower())
        return likely and compose(letter, ACCENTS[accent]) is not None

    if accent in "´`":
        word = last_word(text[max(i - 8, 0) : i])
        if not word or _ELIDED.fullmatch(word) or re.match(r"s\b", text[i + 1 : i + 3]):
            return None
    if bears(i + 1) and not (accent == "¨" and bears(i - 1) and text[i + 1] in "ei"):
        return i + 1
    before = i - 2 if text[i - 1 : i] == " " else i - 1
    return before if bears(before) else None
