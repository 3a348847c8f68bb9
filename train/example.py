"""A labelled string, and the tagged text that spells one out."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from refnet.labels import FIELDS

KINDS = {"ref": "full", "short": "short"}
_TAG = re.compile(rf"<(/?)({'|'.join([*KINDS, *FIELDS])})>")


class Span(NamedTuple):
    """Characters that carry one of `labels`. Several labels mean that the corpus doesn't say."""

    start: int
    end: int
    labels: tuple[str, ...]


@dataclass
class Example:
    """A reference string, a whole note, or prose."""

    text: str
    fields: list[Span] = field(default_factory=list)
    references: list[Span] = field(default_factory=list)  # labelled "full", "short" or both
    document: str = ""  # examples of one document stay on one side of the validation split
    # With no labels, these may or may not be part of a reference; with labels, those fit too.
    unsure: list[Span] = field(default_factory=list)

    def values(self, label: str) -> list[str]:
        """The text of each field that may carry `label`."""
        return [self.text[span.start : span.end] for span in self.fields if label in span.labels]


def from_markup(markup: str, document: str = "") -> Example:
    """Read `See <ref><author>A. Roe</author>, <title>Tides</title></ref>; <short>...</short>`."""
    example = Example("", document=document)
    opened: dict[str, int] = {}
    position = 0
    for tag in _TAG.finditer(markup):
        example.text += markup[position : tag.start()]
        position, name = tag.end(), tag[2]
        if bool(tag[1]) != (name in opened):
            raise ValueError(f"unmatched {tag[0]} in: {markup}")
        if not tag[1]:
            opened[name] = len(example.text)
            continue
        spans = example.references if name in KINDS else example.fields
        spans.append(Span(opened.pop(name), len(example.text), (KINDS.get(name, name),)))
    if opened:
        raise ValueError(f"unclosed <{next(iter(opened))}> in: {markup}")
    example.text += markup[position:]
    return example


def concatenate(parts: Iterable[Example | str]) -> Example:
    """Join examples and plain text, keeping every label on its characters."""
    whole = Example("")
    for part in parts:
        if isinstance(part, str):
            whole.text += part
            continue
        shift = len(whole.text)
        whole.text += part.text
        whole.document = whole.document or part.document
        for spans, more in (
            (whole.fields, part.fields),
            (whole.references, part.references),
            (whole.unsure, part.unsure),
        ):
            spans += [Span(start + shift, end + shift, labels) for start, end, labels in more]
    return whole
