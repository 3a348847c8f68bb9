"""Which paragraphs of a web page belong together, as the parts of a list item or a card do."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from refnet.read.flow.dom import Element, Paragraph

_REACH = 7  # elements between a paragraph and its unit
_MOST_PARTS, _LONGEST = 12, 2_000  # paragraphs, and characters
_WHOLE_ENTRY = 60  # characters; a part this long that has a year may be an entry by itself
_FEWEST_CARDS = 4
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d[a-z]?\b")
_LABEL = re.compile(r"\W*\d{1,4}\W*|\[[^\]]{1,12}\]")


@dataclass
class Unit:
    element: Element
    paragraphs: list[Paragraph]


class _Sizes:
    """Tells which elements hold no more than one entry would."""

    def __init__(self, texts: dict[Paragraph, str]) -> None:
        self._texts = texts
        self._held: defaultdict[Element, list[Paragraph]] = defaultdict(list)
        for paragraph in texts:
            for element in paragraph.element.lineage(_REACH):
                self._held[element].append(paragraph)
        self._with_year = {p for p, text in texts.items() if _YEAR.search(text)}
        self._dated = {p for p in self._with_year if len(texts[p]) > _WHOLE_ENTRY}
        self._outer_items = {
            outer
            for paragraph in self._dated
            for outer in [e for e in paragraph.element.lineage(_REACH) if e.tag == "li"][1:]
        }
        self._cards = Counter(
            (e.parent, e.kind) for e, own in self._held.items() if self._card(own)
        )

    def fits(self, parts: Sequence[Paragraph], entries: int) -> bool:
        if len(parts) > _MOST_PARTS or sum(len(self._texts[part]) for part in parts) > _LONGEST:
            return False
        dated, years = self._dated.intersection(parts), self._with_year.intersection(parts)
        return len(dated) <= entries and len(years) <= entries + 1

    def largest(self, paragraph: Paragraph) -> Element | None:
        """The largest repeated element around it that is no larger than an entry."""
        found, whole = None, False
        for element in paragraph.element.lineage(_REACH):
            parts = self._held[element]
            if not self.fits(parts, 2):
                break
            is_item = element.tag == "li" and element not in self._outer_items
            whole = whole or not self.fits(parts, 1 + is_item)
            repeated = element.tag in ("li", "tr", "dd", "p") or element.alike > 1
            # Among many cards, one with a second year in its title is a card too.
            cards = self._cards[element.parent, element.kind]
            if (repeated and not whole) or cards >= max(_FEWEST_CARDS, element.alike / 2):
                found = element
            whole = whole or (element.tag in ("li", "tr") and not self._dated.isdisjoint(parts))
        return found

    def _card(self, parts: Sequence[Paragraph]) -> bool:
        """One entry in several parts, and not a year with the one work under it."""
        if len(parts) < 2 or _YEAR.fullmatch(self._texts[parts[0]]):
            return False
        return self.fits(parts, 1) and not self._with_year.isdisjoint(parts)


def find_units(texts: dict[Paragraph, str]) -> list[Unit]:
    sizes = _Sizes(texts)
    units: list[Unit] = []
    loose: list[list[Paragraph]] = []
    owner = {paragraph: sizes.largest(paragraph) for paragraph in texts}
    for paragraph, element in owner.items():
        if element and units and units[-1].element is element:
            units[-1].paragraphs.append(paragraph)
        elif not element and paragraph.breaks == 1 and loose and units[-1].paragraphs is loose[-1]:
            loose[-1].append(paragraph)
        else:
            units.append(Unit(element or paragraph.element, [paragraph]))
            loose += [] if element else [units[-1].paragraphs]
    # Lines between two blank ones are a unit too, unless they are a list themselves.
    lists = {parts[0] for parts in loose if not sizes.fits(parts, 1)}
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
