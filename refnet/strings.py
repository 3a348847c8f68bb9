"""Strings that are given as one reference each."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable

import numpy as np

from refnet.labels import Citation
from refnet.read.mend import mend
from refnet.read.options import Limits
from refnet.record import Reference
from refnet.resolve import resolve_list
from refnet.tag.tagging import Tag, Tagging

_AT_ONCE = 2_000  # strings; their marginals would fill the memory otherwise


def parse_strings(strings: Iterable[str], tag: Tag, limits: Limits) -> list[Reference]:
    printed = [string.strip() for string in strings]
    for number, text in enumerate(printed, 1):
        limits.check("string_characters", len(text), f"string {number}")
    citations = [
        _whole(tagging)
        for start in range(0, len(printed), _AT_ONCE)
        for tagging in tag([mend(text) for text in printed[start : start + _AT_ONCE]])
    ]
    references = zip(resolve_list(citations), printed, strict=True)
    return [dataclasses.replace(reference, raw=text) for reference, text in references]


def _whole(tagging: Tagging) -> Citation:
    """A string that is given as one reference. Its confidence is that of its fields."""
    if not len(tagging):
        return Citation(text=tagging.text, segments=[], confidence=0.0)
    path = tagging.path(0, len(tagging))
    segments = tagging.segments(0, path)
    labels = {segment.label for segment in segments}
    points_back = bool(labels & {"ibid", "backref"}) or "title" not in labels
    cited = 1 - tagging.extent_marginals[:, 0].min()
    return Citation(
        text=tagging.text,
        segments=segments,
        short=points_back and tagging.shortness(0, len(tagging)) > 0.5,
        confidence=round(float(cited * np.mean(tagging.certainty(0, path))), 3),
    )
