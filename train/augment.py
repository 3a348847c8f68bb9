"""Vary a labelled string as printers, typists and scanners do."""

from __future__ import annotations

import dataclasses
import random
import re
from collections.abc import Sequence

from refnet.train.example import Example, Span, concatenate

_QUOTES = ('""', "“”", "„“", "‘’", "«»", "»«", "''")
_MISREAD = dict(zip("lI1oO0ecéèüöärnu,.", "IlIO0oceeeuoatun.,", strict=True))
_KEYED = "[{:s}] "
_NUMBERINGS = ("{}. ", "[{}] ", "{} ", "({}) ", "{}) ", _KEYED)


def vary(example: Example, rng: random.Random) -> Example:
    """Change characters one for one, so that the spans still hold."""
    text = example.text
    if rng.random() < 0.08:
        wanted = rng.choice((("author",), ("author", "editor"), ("title",), ("container",)))
        change = rng.choice((str.upper, str.upper, str.lower, str.title))
        for start, end, labels in example.fields:
            if labels[0] in wanted and len(changed := change(text[start:end])) == end - start:
                text = text[:start] + changed + text[end:]
    if rng.random() < 0.1:
        opening, closing = list(rng.choice(_QUOTES))
        text = re.sub(r'["“„«](?=\w)([^"“”«»]+)["”“»]', rf"{opening}\1{closing}", text)
    if rng.random() < 0.1:
        text = re.sub(r"[-–—]", rng.choice("-–—"), text)
    if rng.random() < 0.08:
        text = "".join(_MISREAD.get(c, c) if rng.random() < 0.03 else c for c in text)
    if rng.random() < 0.2:
        text = text.rstrip(".;, ") or text
    return dataclasses.replace(example, text=text)


def in_a_list(entries: Sequence[Example], i: int, rng: random.Random) -> Example:
    """An entry as the sampler may propose it: numbered, or run together with the next."""
    chosen = entries[i : i + (2 if rng.random() < 0.18 else 1)]
    numbering = rng.choice(_NUMBERINGS) if rng.random() < 0.1 else ""
    first = rng.randint(1, 120)
    parts: list[Example | str] = []
    for number, entry in enumerate(chosen, first):
        if numbering and entry.text[:1].isalpha():
            label = numbering.format(_key(entry, rng) if numbering == _KEYED else number)
            entry = concatenate([Example(label, [Span(0, len(label), ("number",))]), entry])
        if rng.random() < 0.3:  # many lists end their entries without a stop
            entry = dataclasses.replace(entry, text=re.sub(r"\.$", " ", entry.text))
        parts += [entry, " "]
    return concatenate(parts[:-1])


def _key(entry: Example, rng: random.Random) -> str:
    """Such as "Mil04" or "Miller 2004"."""
    name, year = re.split(r"\W", entry.text)[0], "".join(entry.values("year")[:1])
    return rng.choice((name[:3] + year[2:], name[:4].upper() + year[2:], f"{name} {year}"))
