"""A document as the page sees it: one list of words, and references as runs of them.

A word is one of the tagger's tokens with the blank after it, so joining words gives the text
back. The lines outside notes come first, as one text, and then each note.
"""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from refnet.document import Document
from refnet.labels import OUTSIDE, Citation, Segment
from refnet.read.flow.linked import without_pages
from refnet.read.passage import Passage
from refnet.record import Json, Reference
from refnet.tag.tokens import tokenise

if TYPE_CHECKING:
    from refnet.prepare import Prepared

BROKEN = "\u00ad"  # stands for a hyphen that only breaks a word at a line's end
LONGEST_ENTRY = 40  # lines
RUN = 8  # other lines joined at once; a passage looks through all its lines for each box


@dataclass
class Words:
    words: list[str] = field(default_factory=list)
    boxes: list[list[list[float]]] = field(default_factory=list)  # two for a hyphenated word
    blocks: list[int] = field(default_factory=list)  # where each text that was added starts
    notes: list[Json] = field(default_factory=list)
    references: list[Json] = field(default_factory=list)

    def add(self, text: str, passage: Passage | None = None) -> list[int]:
        """Append a text's words, and return the character at which each starts."""
        tokens = tokenise(text)
        starts = [start for start, _ in tokens]
        self.blocks += [len(self.words)] if tokens else []
        self.words += [text[a:b] for a, b in zip(starts, [*starts[1:], None], strict=False)]
        for token in tokens:
            boxes = passage.boxes(*token) if passage else []
            self.boxes.append([[b.page, b.x0, b.top, b.x1, b.bottom] for b in boxes])
        if tokens:
            self.words[-1] = self.words[-1].rstrip() + " "
        return starts

    def cite(
        self, citation: Citation, starts: list[int], offset: int = 0, doi: str | None = None
    ) -> None:
        """Mark a citation that begins at character `offset` of the text that was added last."""
        first = bisect.bisect_left(starts, offset)
        last = bisect.bisect_left(starts, offset + len(citation.text))
        if first < last:
            own = [start - offset for start in starts[first:last]]
            self.references.append(
                {
                    "start": len(self.words) - len(starts) + first,
                    "labels": labels_at(own, citation.segments),
                    "short": citation.short,
                    "confidence": citation.confidence,
                    "doi": doi,
                }
            )


def labels_at(starts: Sequence[int], segments: Sequence[Segment]) -> list[str]:
    labels = [OUTSIDE] * len(starts)
    for label, start, end in segments:
        first, last = bisect.bisect_left(starts, start), bisect.bisect_left(starts, end)
        labels[first:last] = [label] * (last - first)
    return labels


def of_strings(citations: Sequence[Citation]) -> Words:
    words = Words()
    for citation in citations:
        words.cite(citation, words.add(citation.text))
    return words


def of_document(prepared: Prepared, citations: Sequence[Citation]) -> Words:
    document, words = prepared.document, Words()
    boxed, dois = document.paged, _linked_dois(document, citations)
    first_lines, first_words = [], []
    previous: Sequence[int] = ()
    for lines, entry in _runs(prepared, [c for c in citations if c.note is None]):
        if boxed and previous and lines and words.words:
            _join(words.words, document, previous[-1], lines[0])
        if previous := lines:
            first_lines.append(lines[0])
            first_words.append(len(words.words))
        passage = Passage(document, lines)
        text = entry.text if entry else passage.text
        starts = words.add(text, passage if boxed and lines else None)
        if entry:
            words.cite(entry, starts, doi=dois[id(entry)])
    first_words.append(len(words.words))

    held: list[list[Citation]] = [[] for _ in prepared.notes]
    for citation in citations:
        if citation.note is not None:
            held[citation.note].append(citation)
    for note, cited in zip(prepared.notes, held, strict=True):
        passage, start = Passage(document, note.lines, note.skip), len(words.words)
        starts, offset = words.add(passage.text, passage if boxed else None), 0
        for citation in cited:
            offset = _place(citation, passage, offset)
            words.cite(citation, starts, offset, dois[id(citation)])
            offset += len(citation.text)
        words.notes.append(
            {
                "start": start,
                "end": len(words.words),
                "before": first_words[bisect.bisect(first_lines, note.lines[0])],
                "location": note.location,
                "marker": note.marker,
                "chapter": note.chapter,
            }
        )
    return words


def _runs(
    prepared: Prepared, entries: Sequence[Citation]
) -> Iterator[tuple[list[int], Citation | None]]:
    """The lines outside notes, cut so that each entry is a run of its own."""
    lines, done = prepared.lines, 0
    for entry in [*entries, None]:
        start, end = _lines_of(entry, prepared, done) if entry else (len(lines), len(lines))
        cuts = [i for i in range(done, start) if i == done or _opens_run(prepared, i)]
        for first, last in itertools.pairwise([*cuts, start]):
            yield lines[first:last], None
        if entry:
            yield lines[start:end], entry
        done = end


def _opens_run(prepared: Prepared, position: int) -> bool:
    """A run stops at a note and at a page's end. Without pages, it is a paragraph."""
    document, (before, own) = prepared.document, prepared.lines[position - 1 : position + 1]
    if not document.paged:
        return not document.lines[own].wrapped
    turned = document.lines[before].page != document.lines[own].page
    return position % RUN == 0 or own != before + 1 or turned


def _linked_dois(document: Document, citations: Sequence[Citation]) -> dict[int, str | None]:
    """The DOI that a web page gives in a link and not in words, by each citation's `id`."""
    bare = [Reference(id="", confidence=0, raw="", boxes=citation.boxes) for citation in citations]
    linked = zip(citations, without_pages(document, bare), strict=True)
    return {id(citation): reference.fields.doi for citation, reference in linked}


def _lines_of(entry: Citation, prepared: Prepared, first: int) -> tuple[int, int]:
    """The entry's place in `prepared.lines`; empty if no whole lines spell it."""
    document, lines = prepared.document, prepared.lines
    for start in range(first, len(lines)):
        if not entry.text.startswith(document.lines[lines[start]].text[:-1]):
            continue
        for end in range(start + 1, min(start + LONGEST_ENTRY, len(lines)) + 1):
            passage = Passage(document, lines[start:end])
            if passage.text == entry.text and _has_boxes_of(entry, passage, 0):
                return start, end
    return first, first


def _place(citation: Citation, note: Passage, offset: int) -> int:
    """Where a citation stands in its note, which may hold the same words twice."""
    first = found = note.text.index(citation.text, offset)
    while found >= 0 and not _has_boxes_of(citation, note, found):
        found = note.text.find(citation.text, found + 1)
    return max(found, first)


def _has_boxes_of(citation: Citation, passage: Passage, offset: int) -> bool:
    boxes = citation.boxes
    return not boxes or boxes == passage.boxes(offset, offset + len(citation.text))


def _join(words: list[str], document: Document, above: int, below: int) -> None:
    """End a run as it would end if its last line and the next were read together."""
    upper, lower = document.lines[above].text, document.lines[below].text
    joined = Passage(document, [above, below]).text
    if joined == upper + lower:
        words[-1] = words[-1].rstrip()
    elif joined == upper[:-1] + lower:
        words[-1] = words[-1].rstrip()[:-1] + BROKEN
