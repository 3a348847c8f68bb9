"""The bullets and numbers that people type before the entries of a list."""

from __future__ import annotations

import re
from collections.abc import Sequence

# U+F0B7 and U+F0A7 are Word's bullets, as they come out of its symbol fonts.
BULLET = re.compile(r"(?:[•◦▪▫■□●○‣⁃∙·►▶➢➤✓\uf0b7\uf0a7]\s*|[*+]\s+|o\t)(?=\S)")
DASH = re.compile(r"[-–—]\s+(?=\S)")
_NUMBER = re.compile(r"(?:\[\d{1,4}\]\.?\s*|\(?\d{1,3}\.?\)\s*|\d{1,3}\.\s+|\d{1,3}\.?\t\s*)(?=\S)")
# This may as well be a law report's volume or a year, so it counts only in a running count.
_BARE_NUMBER = re.compile(r"[\[(]?(\d{1,4})(?:(?:\]\.?|\.?\)|[.:](?!\d))\s*|\s+(?:[-–]\s+)?)(?=\S)")


def without_list_marks(lines: Sequence[str]) -> list[str]:
    bullets = [BULLET, DASH] if _dashed(lines) else [BULLET]
    counted = running_count(lines)

    def bare(position: int, line: str) -> str:
        marks = [*bullets, _BARE_NUMBER if position in counted else _NUMBER]
        return next((line[m.end() :] for mark in marks if (m := mark.match(line))), line)

    return [bare(position, line) for position, line in enumerate(lines)]


def _dashed(lines: Sequence[str]) -> bool:
    """A dash is a bullet if the first entry and most others have one, else a repeated author."""
    dashes = [DASH.match(line) for line in lines if any(map(str.isdigit, line))]
    if not dashes or not (first := dashes[0]) or first.string[first.end()] in "(0123456789":
        return False
    return 2 * sum(map(bool, dashes)) > len(dashes)


def running_count(lines: Sequence[str]) -> set[int]:
    """The lines whose numbers count up from 1."""
    counts: list[list[int]] = [[]]
    for position, line in enumerate(lines):
        number = int(match[1]) if (match := _BARE_NUMBER.match(line)) else 0
        if number == len(counts[-1]) + 1:
            counts[-1].append(position)
        elif number == 1:
            counts.append([position])
    return {position for count in counts if len(count) > 1 for position in count}
