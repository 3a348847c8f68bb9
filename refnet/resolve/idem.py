"""The names that a dash, "ders." or "Id." stands for."""

from __future__ import annotations

from refnet.record import Name
from refnet.resolve import lexicon
from refnet.resolve.reading import TITLES, Reading, role
from refnet.resolve.segments import NAMES


def repeated_names(reading: Reading, previous: list[Name]) -> list[Name]:
    """Which of the previous citation's names the start of this one repeats."""
    title = reading.first(*TITLES, "container")
    head = [s for s in reading.segments if not title or s.start < title.start]
    marks = [reading.citation.text[s.start : s.end] for s in head if s.label == "idem"]
    if not marks:
        return []
    if any(s.label in NAMES for s in head) or lexicon.IDEM_ONE.match(marks[0]):
        return previous[: sum(max(len(lexicon.DASH.findall(mark)), 1) for mark in marks)]
    return previous


def fill_in(reading: Reading, previous: list[Name]) -> None:
    """Write the names into a full reference. After its title, they are its own authors."""
    fields, title = reading.fields, reading.first(*TITLES, "container")
    for segment in (s for s in reading.segments if s.label == "idem"):
        if title and segment.start > title.start:
            if not lexicon.LEADING_EDITOR.search(reading.citation.text, title.end):
                continue
            label, names = "editor", fields.author
        else:
            label, names = role(reading, segment), repeated_names(reading, previous)
        held: list[Name] = getattr(fields, label)
        new = [name for name in names if name not in held]
        first = reading.first(label)
        setattr(fields, label, held + new if first and first.start < segment.start else new + held)
