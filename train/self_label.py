"""Turn the tagger's reading of an unlabelled note into an example, keeping what it is sure of."""

from __future__ import annotations

import itertools

from refnet.labels import FIELDS, OUTSIDE
from refnet.tag.tagging import Tagging
from refnet.train.example import Example, Span

_SURE = 0.85


def self_label(tagging: Tagging) -> Example:
    example = Example(tagging.text)

    def span(start: int, end: int, labels: tuple[str, ...]) -> Span:
        return Span(tagging.offsets[start][0], tagging.offsets[end - 1][1], labels)

    def runs(values: list[int]) -> list[tuple[int, int, int]]:
        lengths = [(value, len(list(run))) for value, run in itertools.groupby(values)]
        ends = itertools.accumulate(length for _, length in lengths)
        return [(end - n, end, value) for (value, n), end in zip(lengths, ends, strict=True)]

    sure = tagging.certainty(0, tagging.fields) >= _SURE
    labels = [label if known else -1 for label, known in zip(tagging.fields, sure, strict=True)]
    for start, end, label in runs(labels):
        if label < 0:
            example.unsure.append(span(start, end, FIELDS))
        elif FIELDS[label] != OUTSIDE:
            example.fields.append(span(start, end, (FIELDS[label],)))
    for start, end in tagging.references():
        shortness = tagging.shortness(start, end)
        kinds = [
            kind for kind, p in (("full", 1 - shortness), ("short", shortness)) if p > 1 - _SURE
        ]
        example.references.append(span(start, end, tuple(kinds)))
    if tagging.extent_marginals.max(1).min() < _SURE:
        example.unsure.append(span(0, len(tagging), ()))
    return example
