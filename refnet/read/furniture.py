"""Running heads, running feet and page numbers."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from rapidfuzz.fuzz import ratio

from refnet.document import Line, Page

EDGE = 0.25  # of the page's height: how far in furniture can stand
MAX_ROWS = 4  # at each edge
NEIGHBOURS = 4  # pages before and after that a row is compared with
DRIFT = 14.0  # points that a row can move between scanned pages
OPENING, MIN_ECHO = 8, 4  # lines that hold a title and its author, and letters that repeat them
LIKENESS = 85  # percent; OCR never reads a head twice the same

_BARE_NUMBER = re.compile(
    r"[-–—\[(|•· ]*(?:(?:page|seite|pagina|página|p\.|s\.) ?)?(\d{1,4}|(?-i:[ivx]{1,6}))"
    r"(?: ?(?:/|of|von|de|di|sur) ?\d{1,4})?[-–—\])|•· ]*",
    re.I,
)
_OUTER_NUMBER = re.compile(r"^\[?(\d{1,4})(?![\d.,)])|(?<![\d.,/–-])(\d{1,4})\]?$")
_BACK_REFERENCE = re.compile(
    r"\W*\d*\W*(ibid|ebd|ebenda|id\.|idem|ivi\b|op\. ?cit|loc\. ?cit"
    r"|a\. ?a\. ?o|tamże|vgl|see\b|cf)",
    re.I,
)
_NOT_LETTERS = re.compile(r"[\W\d_]+")


@dataclass(slots=True)
class _Row:
    """A page's outermost lines."""

    lines: list[Line]
    page: int
    inset: float  # from the page's edge
    detached: bool
    key: str
    numbers: list[int]
    bare: str | None  # a page number that stands alone


def set_aside(pages: list[Page], lines: list[list[Line]]) -> list[Line]:
    """Remove the furniture from each page's `lines`, label the pages, and return what went."""
    removed: list[Line] = []
    numbers: dict[int, list[int]] = {}
    for at_top in (True, False):
        stacks = [
            sorted(own, key=lambda line: line.top if at_top else -line.bottom) for own in lines
        ]
        open_pages = list(range(len(pages)))
        for depth in range(MAX_ROWS):
            rows = {
                i: row for i in range(len(pages)) if (row := _outer(stacks[i], pages, i, at_top))
            }
            found = _furniture(rows, open_pages, at_top, depth)
            if at_top and not depth:
                found += _lone_heads(
                    [rows[i] for i in rows.keys() - {r.page for r in found}], stacks
                )
            for row in found:
                del stacks[row.page][: len(row.lines)]
                removed += row.lines
                numbers.setdefault(row.page, []).extend(row.numbers)
                pages[row.page].label = pages[row.page].label or row.bare
            open_pages = [row.page for row in found]
            if not found:
                break
    gone = set(map(id, removed))
    for own in lines:
        own[:] = [line for line in own if id(line) not in gone]
    _label(pages, numbers)
    return removed


def _outer(stack: list[Line], pages: list[Page], page: int, at_top: bool) -> _Row | None:
    if not stack:
        return None
    first, height = stack[0], pages[page].height
    inset = first.top if at_top else height - first.bottom
    lines = [line for line in stack[:6] if abs(line.bottom - first.bottom) < 0.5 * first.size]
    lines = sorted(stack[: len(lines) or 1], key=lambda line: line.x0)
    bare = next((m[1] for line in lines if (m := _BARE_NUMBER.fullmatch(line.text))), None)
    if inset > EDGE * height and not bare:
        return None
    inner = stack[len(lines)] if len(stack) > len(lines) else None
    white = max(inner.top - first.bottom, first.top - inner.bottom) if inner else height
    numbers = [int(a or b) for line in lines for a, b in _OUTER_NUMBER.findall(line.text)]
    if bare and bare.isdigit():
        numbers = [int(bare), *numbers]
    return _Row(lines, page, inset, white > 0.7 * min(first.size, 10), _key(lines), numbers, bare)


def _furniture(rows: dict[int, _Row], pages: list[int], at_top: bool, depth: int) -> list[_Row]:
    suspects = {i: row for i, row in rows.items() if _recurs(row, rows, at_top)}
    found = []
    for row in (rows[i] for i in pages if i in rows):
        level = [
            other for other in _near(row, rows, 2 * NEIGHBOURS) if abs(other.inset - row.inset) < 3
        ]
        # At the height of true furniture, other pages have furniture too, and not text.
        share = sum(other.page in suspects for other in level) / len(level) if level else 1.0
        if row.bare and len(row.lines) == 1:
            is_furniture = row.page in suspects or (row.detached and depth == 0)
        elif _note_like(row):
            is_furniture = False
        elif row.page in suspects:
            is_furniture = share >= (0.3 if at_top and row.detached else 0.6)
        else:
            is_furniture = at_top and row.detached and len(level) >= 3 and share >= 0.7
        if is_furniture:
            found.append(row)
    return found


def _lone_heads(rows: list[_Row], stacks: list[list[Line]]) -> list[_Row]:
    """Heads too rare to recur, as in a short paper or chapter: they echo its title or author."""
    found = []
    for row in rows:
        stack, line = stacks[row.page], row.lines[0]
        if not row.detached or len(row.key) < MIN_ECHO or len(stack) == len(row.lines):
            continue
        openings = (earlier[:OPENING] for earlier in stacks[max(row.page - 2, 0) : row.page])
        if any(
            row.inset < opening[0].top - line.size / 2 and row.key in _key(opening)
            for opening in openings
            if opening and max(other.size for other in opening) > line.size
        ):
            found.append(row)
    return found


def _key(lines: list[Line]) -> str:
    return _NOT_LETTERS.sub("", "".join(line.text for line in lines)).lower()


def _near(row: _Row, rows: dict[int, _Row], reach: int) -> list[_Row]:
    span = range(row.page - reach, row.page + reach + 1)
    return [rows[i] for i in span if i in rows and i != row.page]


def _recurs(row: _Row, rows: dict[int, _Row], at_top: bool) -> bool:
    """Whether nearby pages repeat the row's words or count on from its number."""
    others = _near(row, rows, NEIGHBOURS)
    counting = sum(
        any(
            b - a in (other.page - row.page, 2 * (other.page - row.page))
            for a in row.numbers
            for b in other.numbers
        )
        for other in others
    )
    if counting and row.bare:
        return True
    if counting >= 2 and at_top and row.detached:
        return True
    repeats = sum(
        abs(other.inset - row.inset) < DRIFT
        and ratio(row.key, other.key) >= LIKENESS
        and (row.detached or _inner_digits(row) == _inner_digits(other))
        for other in others
    )
    enough = 1 if (row.detached or len(row.key) > 25) and (at_top or len(rows) < 5) else 2
    return len(row.key) > 1 and repeats >= enough


def _inner_digits(row: _Row) -> list[str]:
    """The figures beside the page number, which tell like entries or table rows from a head."""
    return [c for line in row.lines for c in _OUTER_NUMBER.sub("", line.text) if c.isdigit()]


def _note_like(row: _Row) -> bool:
    return any(
        (line.raised and line.raised[0][0] == 0 and line.text[0].isdigit())
        or _BACK_REFERENCE.match(line.text)
        or (line.text[0].isdigit() and line.text.endswith(".") and not line.text.isupper())
        for line in row.lines
    )


def _label(pages: list[Page], numbers: dict[int, list[int]]) -> None:
    """Give each page the number that fits the sequence around it, printed there or not."""
    for i, page in enumerate(pages):
        near = [j for j in range(i - NEIGHBOURS, i + NEIGHBOURS + 1) if j in numbers]
        votes = Counter(
            guess
            for j in near
            for guess in sorted({(n + step * (i - j), step) for n in numbers[j] for step in (1, 2)})
        )
        agreed = [n for (n, _), count in votes.most_common() if count >= 2 and n > 0]
        printed = [n for n in agreed if n in numbers.get(i, ())]
        if printed:
            page.label = str(printed[0])
        elif agreed and page.label is None and len(set(agreed)) == 1:
            page.label = str(agreed[0])
