"""Find labelled strings in a document's own text, which the corpora do not point into."""

from __future__ import annotations

import bisect
import itertools
import re
import unicodedata
from collections.abc import Sequence

from rapidfuzz import fuzz
from rapidfuzz.distance import Indel

from refnet.train.example import Example, Span, concatenate

ALIKE = 90  # percent; two strings this alike are the same reference
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_SLACK = 12  # letters by which an entry may miss the start of its first line


def fold(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFKD", text).casefold())


def alike(one: str, other: str) -> bool:
    return fuzz.ratio(fold(one), fold(other)) >= ALIKE


class Haystack:
    """Lines or notes, searched as one folded text."""

    def __init__(self, parts: Sequence[str]) -> None:
        folded = [fold(part) for part in parts]
        self._text = "".join(folded)
        self._edges = [0, *itertools.accumulate(map(len, folded))]

    def find(self, string: str) -> tuple[range, bool] | None:
        """The parts that hold the string, and whether it fills them."""
        needle = fold(string)
        if not needle or not self._text:
            return None
        places = [match.span() for match in re.finditer(re.escape(needle), self._text)]
        if not places:
            near = fuzz.partial_ratio_alignment(needle, self._text, score_cutoff=ALIKE - 10)
            if near is None:
                return None
            places = [(near.dest_start, near.dest_end)]
        start, end = min(reversed(places), key=lambda place: sum(map(self._off_edge, place)))
        first, last = self._nearest(start), self._nearest(end)
        text = self._text[self._edges[first] : self._edges[last]]
        if fuzz.ratio(needle, text) >= ALIKE - 5 and self._off_edge(start) <= _SLACK:
            return range(first, last), True
        first = bisect.bisect_right(self._edges, start + 2) - 1
        return range(first, max(bisect.bisect_left(self._edges, end - 2), first + 1)), False

    def _nearest(self, offset: int) -> int:
        after = min(bisect.bisect_left(self._edges, offset), len(self._edges) - 1)
        before = bisect.bisect_left(self._edges, self._edges[max(after - 1, 0)])
        return min(after, before, key=lambda i: abs(self._edges[i] - offset))

    def _off_edge(self, offset: int) -> int:
        return abs(self._edges[self._nearest(offset)] - offset)


def moved(example: Example, text: str) -> Example:
    """The same labels on a text that is spelt or spaced a little differently."""
    places = {
        block.a + i: block.b + i
        for block in Indel.editops(example.text, text).as_matching_blocks()
        for i in range(block.size)
    }

    def move(spans: list[Span]) -> list[Span]:
        kept = [([places[i] for i in range(a, b) if i in places], labels) for a, b, labels in spans]
        return [Span(found[0], found[-1] + 1, labels) for found, labels in kept if found]

    fields, references, unsure = map(move, (example.fields, example.references, example.unsure))
    return Example(text, fields, references, example.document, unsure)


def labelled_note(text: str, references: Sequence[Example], document: str) -> Example:
    """A note with the labels of those references that stand in it."""
    found = []
    for reference in references:
        near = fuzz.partial_ratio_alignment(reference.text, text, score_cutoff=ALIKE - 10)
        if near:
            found.append((near.dest_start, near.dest_end, reference))
    parts: list[Example | str] = [Example("", document=document)]
    position = 0
    for start, end, reference in sorted(found, key=lambda place: place[:2]):
        if (start := max(start, position)) < end:
            parts += [text[position:start], moved(reference, text[start:end])]
            position = end
    return concatenate([*parts, text[position:]])
