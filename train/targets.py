"""From an example's spans to the labels that each of its tokens may have."""

from __future__ import annotations

import bisect
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from refnet.labels import EXTENTS, FIELDS
from refnet.tag.tokens import tokenise
from refnet.train.example import Example, Span

_FIELD = {label: i for i, label in enumerate(FIELDS)}
_EXTENT = {label: i for i, label in enumerate(EXTENTS)}


class Target(NamedTuple):
    text: str
    offsets: list[tuple[int, int]]
    fields: NDArray[np.bool_]  # (tokens, FIELDS)
    extents: NDArray[np.bool_]  # (tokens, EXTENTS)
    references: list[tuple[int, int]]


def target(example: Example) -> Target:
    """Corpora differ on the punctuation at a span's edges, so it is left out of all of them."""
    text, offsets = example.text, tokenise(example.text)
    starts, ends = [start for start, _ in offsets], [end for _, end in offsets]

    def tokens(span: Span) -> tuple[int, int]:
        return bisect.bisect_right(ends, span.start), bisect.bisect_left(starts, span.end)

    dashes = {tokens(span)[0] for span in example.fields if span.labels == ("idem",)}

    def trimmed(span: Span) -> tuple[int, int]:
        kept = [i for i in range(*tokens(span)) if text[starts[i]].isalnum() or i in dashes]
        return (kept[0], kept[-1] + 1) if kept else (0, 0)

    fields = np.zeros((len(offsets), len(FIELDS)), bool)
    extents = np.zeros((len(offsets), len(EXTENTS)), bool)
    fields[:, 0] = extents[:, 0] = True
    for span in example.fields:
        start, end = trimmed(span)
        fields[start:end] = False
        fields[start:end, [_FIELD[label] for label in span.labels]] = True
    references = []
    for span in example.references:
        start, end = trimmed(span)
        if start < end:
            references.append((start, end))
            extents[start:end] = False
            for kind in span.labels:
                extents[start, _EXTENT[f"begin-{kind}"]] = True
                extents[start + 1 : end, _EXTENT[f"inside-{kind}"]] = True
    for span in example.unsure:
        start, end = tokens(span)
        if span.labels:
            fields[start:end, [_FIELD[label] for label in span.labels]] = True
        elif any(text[i].isalnum() for i in starts[start:end]):
            extents[start:end] = True
            if end < len(offsets) and extents[end, 1:].any():  # it may have begun earlier
                extents[end, 1:] = True
    return Target(text, offsets, fields, extents, references)
