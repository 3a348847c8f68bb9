"""When a found value counts as the labelled one."""

from __future__ import annotations

import re
import unicodedata
from typing import Any, NamedTuple

from rapidfuzz import fuzz

from refnet.train.align import ALIKE, fold

_NAMES = ("author", "editor")
_MUST_EQUAL = ("year", "volume", "issue", "pages", "url", "doi")
_CONNECTIVES = ("and", "und", "et", "al")


class Count(NamedTuple):
    right: int = 0
    wrong: int = 0
    missed: int = 0


def compare(field: str, wanted: Any, found: Any, exact: bool = False) -> Count:
    """Names count one by one. Unless `exact`, case, accents and punctuation are ignored."""
    if field in _NAMES and isinstance(wanted, str):  # all the names, unsplit
        field, wanted, found = "editor", [wanted], [" ".join(map(_spelt, found or []))]
    left, offered = (_keys(field, value, exact) for value in (wanted, found))
    least = 100 if exact or field in _MUST_EQUAL else ALIKE
    total = len(left)
    for key in offered:
        if matches := [other for other in left if fuzz.ratio(key, other) >= least]:
            left.remove(matches[0])
    right = total - len(left)
    return Count(right, len(offered) - right, len(left))


def _keys(field: str, value: Any, exact: bool) -> list[str]:
    if not value:
        return []
    values = [_spelt(name) for name in value] if field in _NAMES else [str(value)]
    if exact:
        values = [re.sub(r"[\s,.]", "", v) for v in values] if field in _NAMES else values
        return [unicodedata.normalize("NFC", v) for v in values]
    return [key for text in values if (key := _loose(field, text))]


def _loose(field: str, text: str) -> str:
    if field in _NAMES:
        words = [w for w in map(fold, re.split(r"[\s,.]", text)) if w not in _CONNECTIVES]
        return "".join(words if field == "author" else sorted(words))  # editors are often unsplit
    if field == "year":
        return year[0] if (year := re.search(r"\d{4}", text)) else ""
    if field == "pages" and (numbers := re.findall(r"\d+", text)):
        first, last = numbers[0], numbers[:2][-1]
        return f"{first}-{first[: -len(last)]}{last}"
    return fold(text)


def _spelt(name: Any) -> str:
    return name if isinstance(name, str) else " ".join(name.values())
