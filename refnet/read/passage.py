"""Several lines read as one string, with the way back to the page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from refnet.document import Document
from refnet.read.joints import joint
from refnet.record import Box

_PUNCTUATION = ".,;:!?()[]\"'“”„‘’‚«»"
_MAY_JOIN = re.compile(r"[-–—/¬]$|[/:]|www\.|10\.")


class Passage:
    """The `lines` of a document joined and mended, less `skip` characters of the first."""

    __slots__ = ("_document", "_parts", "text")

    def __init__(self, document: Document, lines: Sequence[int], skip: int = 0) -> None:
        self._document = document
        self._parts: list[tuple[int, int, int]] = []  # line, its start in the text, its skip
        text = ""
        for number in lines:
            own = document.lines[number].text[skip:]
            if text and own:
                cut, glue = 0, " "
                if _MAY_JOIN.search(text, text.rfind(" ") + 1):
                    cut, glue = joint(text, own, _vocabulary(document))
                text = text[: len(text) - cut] + glue
            self._parts.append((number, len(text), skip))
            text, skip = text + own, 0
        self.text = text

    def boxes(self, start: int, end: int) -> list[Box]:
        """One box for each line that `text[start:end]` touches."""
        boxes = []
        limits = [offset for _, offset, _ in self._parts[1:]] + [len(self.text)]
        for (number, offset, skip), limit in zip(self._parts, limits, strict=False):
            line = self._document.lines[number]
            first, last = max(start, offset), min(end, limit)
            if self.text[first:last].strip():
                stop = len(line.text) if last == limit else last - offset + skip
                boxes.append(line.box(first - offset + skip, stop))
        return boxes


_latest: tuple[Document, Counter[str]] | None = None


def _vocabulary(document: Document) -> Mapping[str, int]:
    """How often each word is printed unbroken. Only the latest document's counts are kept."""
    global _latest
    latest = _latest
    if latest is None or latest[0] is not document:
        printed = Counter(" ".join([line.text for line in document.lines]).lower().split())
        counts: Counter[str] = Counter()
        for word, count in printed.items():
            word = word.strip(_PUNCTUATION)
            counts[word] = counts.get(word, 0) + count
        latest = _latest = document, counts
    return latest[1]
