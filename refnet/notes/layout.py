"""What the note finder needs to know about each line's place on its page."""

from __future__ import annotations

import re
from collections import Counter
from typing import Literal

from refnet.document import Document, Line
from refnet.notes import words

Heading = Literal["notes", "bibliography", "other"]

SMALL = 0.955  # of the body's size; 9.5 against 10 points counts
SAME_SIZE = 0.055  # relative difference
BODY_SHARE = 0.17  # of all characters: in a law review, most are in the notes
MAX_HEADING = 60  # characters

_TYPED_RULE = re.compile(r"[_—–―─-]{5,}")
_ENDS_SENTENCE = re.compile(r"[.!?][\"'”’»«“)\]]*$")


class Layout:
    """A document's lines in frames. A frame is a column of a page, read from top to bottom."""

    def __init__(self, document: Document) -> None:
        self.lines = lines = document.lines
        self.pages = document.pages
        self.frames: list[range] = []
        self.white: list[float] = []  # above each line, in points; 0 at the top of a frame
        start = 0
        for i, line in enumerate(lines):
            above = lines[i - 1]
            if i and (line.page != above.page or line.bottom < above.bottom):
                self.frames.append(range(start, i))
                start = i
            self.white.append(0.0 if i == start else line.top - above.bottom)
        self.frames.append(range(start, len(lines)))
        self.frame_of = [k for k, frame in enumerate(self.frames) for _ in frame]
        self.body_size = _body_size(lines)
        # An OCR layer guesses each line's size anew.
        changes = sum(
            0.01 < abs(a.size - b.size) < 0.1 * a.size
            for a, b in zip(lines, lines[1:], strict=False)
        )
        self.tolerance = SAME_SIZE * (2.5 if changes > 0.2 * len(lines) else 1)
        self.headings = {
            i: kind
            for i, line in enumerate(lines)
            if len(line.text) <= MAX_HEADING
            and (
                not line.text[0].islower() or self.gap(i) > 0.8
            )  # small capitals read as lower case
            and (kind := _heading(line.text))
        }

    def frame(self, i: int) -> range:
        return self.frames[self.frame_of[i]]

    def small(self, size: float) -> bool:
        return size < SMALL * self.body_size

    def size_of(self, numbers: range | list[int]) -> float:
        """The usual size of some lines, which short ones do not sway."""
        sized = sorted((self.lines[i].size, len(self.lines[i].text)) for i in numbers)
        rest = sum(length for _, length in sized) / 2
        for size, length in sized:
            rest -= length
            if rest < 0:
                return size
        return self.body_size

    def larger(self, i: int, size: float) -> bool:
        """Whether a line is in larger type than a note of this size."""
        own = self.lines[i].size
        if self.tolerance == SAME_SIZE and self.small(size) and own > 0.99 * self.body_size:
            return True
        return own > size * (1 + self.tolerance)

    def typed_rule(self, i: int) -> bool:
        return _TYPED_RULE.fullmatch(self.lines[i].text) is not None

    def ruled(self, i: int) -> bool:
        """Whether a rule stands right above a line."""
        line, first = self.lines[i], i == self.frame(i).start
        if not first and self.typed_rule(i - 1):
            return True
        ceiling = line.top - 3 * line.size
        if not first:
            ceiling = max(ceiling, self.lines[i - 1].bottom + 0.5)  # lower than an underline
        return any(
            ceiling < rule.top < line.top + 0.25 * line.size
            and rule.x0 < line.x0 + 2 * line.size
            and rule.x1 > line.left + line.size
            for rule in self.pages[line.page - 1].rules
        )

    def gap(self, i: int) -> float:
        """The white above a line, in ems."""
        return self.white[i] / max(self.lines[i].size, 1.0)

    def ends_sentence(self, i: int) -> bool:
        return _ENDS_SENTENCE.search(self.lines[i].text[-6:]) is not None

    def full(self, i: int) -> bool:
        """Whether a line runs to its column's margin, or nearly, as ragged lines do."""
        line = self.lines[i]
        return line.x1 > line.right - 0.12 * (line.right - line.left)

    def low(self, i: int) -> bool:
        line = self.lines[i]
        return line.bottom > 0.66 * self.pages[line.page - 1].height


def _body_size(lines: list[Line]) -> float:
    """The largest size in which a good part of the document is set."""
    weights: Counter[float] = Counter()
    for line in lines:
        weights[round(line.size, 1)] += len(line.text)

    def near(size: float) -> list[float]:
        return [other for other in weights if abs(other - size) <= 0.03 * size]

    enough = BODY_SHARE * weights.total()
    for size in sorted(weights, reverse=True):
        if sum(weights[other] for other in near(size)) >= enough:
            return max(near(size), key=weights.__getitem__)
    return weights.most_common(1)[0][0] if weights else 10.0


def _heading(text: str) -> Heading | None:
    if text[-1] in ",;" or (text[0].islower() and text[-1] == "."):
        return None
    if words.NOTES_HEADING.fullmatch(text):
        return "notes"
    if words.BIBLIOGRAPHY_HEADING.fullmatch(text):
        return "bibliography"
    return "other" if words.OTHER_HEADING.fullmatch(text) else None
