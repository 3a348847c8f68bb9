"""Lines that may open a note, each with the evidence for it, and the calls in the text."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass

from refnet.document import Line
from refnet.notes import words
from refnet.notes.layout import Layout

_SYMBOLS = r"[*∗†‡⁎]{1,3}"
_MARKER = re.compile(
    rf"\[(\d{{1,4}})\]\.? ?|\((\d{{1,3}})\) ?"
    r"|(\d{1,4})(?: ?\)\.? ?|\.(?!\d) ?| |(?=[^\d.,:;/%–-]))"
    rf"|({_SYMBOLS})\)? ?"
)
_RAISED_MARKER = re.compile(rf"[(\[]?(\d{{1,4}}|{_SYMBOLS}|[ivxl]{{1,7}}|[§¶#+])[.)\]]*")
_LABEL = re.compile(r"\d{1,4}|[*∗†‡⁎]+|^[ivxl]+$|[§¶#+]")
# Calls that are not raised, as OCR and some fonts give them: "word.12" and "word 12)".
_PLAIN_CALL = re.compile(
    r"(?:[^\W\d]{2}[.,;:!?]?[\"”“’»«)]?[.,;:]?|[\d)][.,]?[\"”“’»«)][.,]?)(\d{1,3}|[*∗†‡]+)(?![\w%/-]|[.,]\d)"
    r"|[^\W\d][.,\"]* \(?(\d{1,3})\)"
)
_MAY_CALL = re.compile(r"[\d*∗†‡]")
_BRACKETED_CALL = re.compile(r"\[(\d{1,3}(?:[,–-] ?\d{1,3})*)[\],]")
_ROMAN = {"i": 1, "v": 5, "x": 10, "l": 50}
_SIGNIFICANCE = re.compile(r"[=:]? ?(?:p ?[<≤=]|signifi|sig\.)", re.I)


@dataclass(slots=True, kw_only=True)
class Marker:
    line: int
    label: str
    number: int | None  # None for a symbol
    skip: int
    style: str  # "raised", or the punctuation around the number
    called: bool = False  # on its own page
    score: float = 0.0


class Calls:
    """The lines on which each label is called."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self.raised: dict[str, list[int]] = defaultdict(list)
        self.plain: dict[str, list[int]] = defaultdict(list)
        self.bracketed: dict[str, list[int]] = defaultdict(list)
        self._on_page: dict[tuple[int, str], int] = {}
        for i, line in enumerate(lines):
            for start, end in line.raised:
                if start:
                    self._add(self.raised, _LABEL.findall(line.text[start:end]), i)
            if "[" in line.text:
                for numbers in _BRACKETED_CALL.findall(line.text, 1):
                    for label in _LABEL.findall(numbers):
                        self.bracketed[label].append(i)
            if not line.raised and _MAY_CALL.search(line.text):
                self._add(self.plain, [a or b for a, b in _PLAIN_CALL.findall(line.text)], i)

    def _add(self, calls: dict[str, list[int]], labels: list[str], i: int) -> None:
        for label in labels:
            calls[label].append(i)
            self._on_page.setdefault((self._lines[i].page, label), i)

    def on_page(self, marker: Marker) -> bool:
        key = self._lines[marker.line].page, marker.label
        return self._on_page.get(key, marker.line) < marker.line


def find_markers(layout: Layout, calls: Calls) -> list[Marker]:
    markers = []
    for i, line in enumerate(layout.lines):
        if (marker := _parse(line, i)) and i not in layout.headings:
            marker.called = calls.on_page(marker)
            marker.score = _score(marker, layout)
            markers.append(marker)
    return markers


def _parse(line: Line, i: int) -> Marker | None:
    text = line.text
    if line.raised and line.raised[0][0] <= text.startswith(("(", "[")):
        end = line.raised[0][1]
        if match := _RAISED_MARKER.fullmatch(text, 0, end):
            skip = len(text) - len(text[end:].removeprefix(".").lstrip(")] "))
            return Marker(
                line=i, label=match[1], number=_value(match[1]), skip=skip, style="raised"
            )
    match = _MARKER.match(text)
    if not match or _SIGNIFICANCE.match(text, match.end()):
        return None
    label = next(filter(None, match.groups()))
    style = match[0].replace(label, "").strip()
    return Marker(line=i, label=label, number=_value(label), skip=match.end(), style=style)


def _value(label: str) -> int | None:
    if label.isdecimal():
        return int(label)
    if label[0] not in _ROMAN:
        return None
    values = [_ROMAN[char] for char in label]
    return sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True))


def _score(marker: Marker, layout: Layout) -> float:
    """Log odds, roughly, that a note starts here, before the numbering is considered."""
    i, lines = marker.line, layout.lines
    line, frame = lines[i], layout.frame(i)
    rest = line.text[marker.skip :]
    score = -1.5 + 2.0 * marker.called + 1.0 * layout.small(line.size)
    if line.size > 1.15 * layout.body_size or line.bold > 0.8:
        score -= 2.5
    if layout.headings.get(i - 1) == "notes":
        score += 2.0
    if marker.style == "raised":
        return score + 3.0
    if sum(map(str.isalpha, rest[:40])) < 0.25 * len(rest[:40]) or not rest:
        score -= 2.5  # a row of a table
    if words.SIGNAL.match(rest) or words.BACK_REFERENCE.match(rest):
        score += 1.5
    elif rest[:1].islower() and not rest.startswith(("http", "www")):
        score -= 1.0
    if i > frame.start and layout.gap(i) < 0.7 and not layout.larger(i - 1, line.size):
        if words.BEFORE_NUMBER.search(lines[i - 1].text[-8:]):
            score -= 2.0
        elif layout.full(i - 1) and not layout.ends_sentence(i - 1):
            score -= 1.0
    if _heads_section(layout, i):
        score -= 2.5
    if i + 1 in frame and abs(lines[i + 1].x0 - line.x0) > 0.4 * line.size:
        score += 0.5
    return score


def _heads_section(layout: Layout, i: int) -> bool:
    """Whether a line is a numbered heading in the body's own type, with its text below."""
    line = layout.lines[i]
    return (
        not layout.small(line.size)
        and (layout.gap(i) > 0.6 or i == layout.frame(i).start)
        and line.x1 - line.x0 < 0.8 * (line.right - line.left)
        and (line.text[-1].isalnum() or line.text[-1] in "?)")
        and i + 1 in layout.frame(i)
        and layout.full(i + 1)
        and layout.lines[i + 1].text[0].isupper() | (layout.lines[i + 1].text[0] in '“„«"')
    )
