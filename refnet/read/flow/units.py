"""Which paragraphs of a web page belong together, as the parts of a list item or a card do."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from refnet.read.flow.dom import Element, Paragraph

_REACH = 7  # elements between a paragraph and its unit
_MOST_PARTS, _LONGEST = 12, 2_000  # paragraphs, and characters
_WHOLE_ENTRY = 60  # characters; a part this long that has a year may be an entry by itself
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d[a-z]?\b")
_NAME = re.compile(r"(?=.{2,45}$)[^\d:]+")
_LABEL = re.compile(r"\W*\d{1,4}\W*|\[[^\]]{1,12}\]")


@dataclass
class Unit:
    element: Element
    paragraphs: list[Paragraph]


def join_names(texts: dict[Paragraph, str]) -> dict[Paragraph, str]:
    """Authors are often a list of their own, which a style sheet sets in one line."""
    joined: dict[Paragraph, str] = {}
    first: Paragraph | None = None
    for paragraph, text in texts.items():
        element = paragraph.element
        if element.tag != "li" or not _NAME.fullmatch(text):
            joined[paragraph], first = text, None
        elif (
            first and first.element.parent is element.parent and first.element.kind == element.kind
        ):
            joined[first] += " " + text if joined[first].endswith((",", ";", "&")) else ", " + text
            first.runs += paragraph.runs
        else:
            joined[paragraph], first = text, paragraph
    return joined


def find_units(texts: dict[Paragraph, str]) -> list[Unit]:
    """The largest repeated elements that hold no more than one entry would."""
    held: defaultdict[Element, list[Paragraph]] = defaultdict(list)
    for paragraph in texts:
        for element in paragraph.element.lineage(_REACH):
            held[element].append(paragraph)
    dated = {p for p, text in texts.items() if len(text) > _WHOLE_ENTRY and _YEAR.search(text)}
    outer_items = {
        outer
        for paragraph in dated
        for outer in [e for e in paragraph.element.lineage(_REACH) if e.tag == "li"][1:]
    }

    def fits(parts: Sequence[Paragraph], entries: int) -> bool:
        if len(parts) > _MOST_PARTS or sum(len(texts[part]) for part in parts) > _LONGEST:
            return False
        years = sum(bool(_YEAR.search(texts[part])) for part in parts)
        return len(dated.intersection(parts)) <= entries and years <= entries + 1

    def largest(paragraph: Paragraph) -> Element | None:
        found = None
        for element in paragraph.element.lineage(_REACH):
            parts = held[element]
            is_item = element.tag == "li" and element not in outer_items
            if not fits(parts, 1 + is_item):
                break
            if element.tag in ("li", "tr", "dd", "p") or element.alike > 1:
                found = element
            if element.tag in ("li", "tr") and dated.intersection(parts):
                break
        return found

    units: list[Unit] = []
    loose: list[list[Paragraph]] = []
    owner = {paragraph: largest(paragraph) for paragraph in texts}
    for paragraph, element in owner.items():
        if element and units and units[-1].element is element:
            units[-1].paragraphs.append(paragraph)
        elif not element and paragraph.breaks == 1 and loose and units[-1].paragraphs is loose[-1]:
            loose[-1].append(paragraph)
        else:
            units.append(Unit(element or paragraph.element, [paragraph]))
            loose += [] if element else [units[-1].paragraphs]
    # Lines between two blank ones are a unit too, unless they are a list themselves.
    lists = {parts[0] for parts in loose if not fits(parts, 1)}
    parted = [
        part
        for unit in units
        for part in (
            [Unit(unit.element, [paragraph]) for paragraph in unit.paragraphs]
            if unit.paragraphs[0] in lists
            else [unit]
        )
    ]
    return _with_labels(parted, texts)


def is_label(text: str) -> bool:
    """Whether it is a list number or key, and no year."""
    return len(text) < 15 and bool(_LABEL.fullmatch(text)) and not _YEAR.fullmatch(text)


def _with_labels(units: list[Unit], texts: dict[Paragraph, str]) -> list[Unit]:
    """A number in an element of its own goes with what follows."""
    joined: list[Unit] = []
    for unit in units:
        before = joined[-1].paragraphs if joined else []
        if len(before) == 1 and is_label(texts[before[0]]) and not before[0].element.heading:
            joined[-1] = Unit(unit.element, before + unit.paragraphs)
        else:
            joined.append(unit)
    return joined
