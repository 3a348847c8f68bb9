"""A paragraph's text, as the style sheet that we do not read would probably set it."""

from __future__ import annotations

import re
from collections import Counter

from refnet.read.flow.blocks import clean
from refnet.read.flow.dom import Element, Paragraph

_NAME = re.compile(r"[^\d:]{2,45}")
_SET_OFF, _SHORTEST_TITLE = ("b", "strong", "cite", "span", "a"), 15  # characters
_CLOSING = ",.;:)"
_REACH = 4  # elements between a field and its entry
_MOST_JOINED = 2_000  # characters


def paragraph_texts(paragraphs: list[Paragraph]) -> dict[Paragraph, str]:
    return _join_names(_join_fields(_texts(paragraphs)))


def _texts(paragraphs: list[Paragraph]) -> dict[Paragraph, str]:
    """Those that have any text. The others hand on their anchors and their DOI."""
    texts: dict[Paragraph, str] = {}
    anchors: list[str] = []
    last, breaks = None, 0
    for paragraph in paragraphs:
        anchors += paragraph.anchors
        if text := _spaced(paragraph):
            paragraph.breaks = paragraph.breaks and max(paragraph.breaks, breaks)
            paragraph.anchors, anchors, breaks = anchors, [], 0
            texts[last := paragraph] = text
            continue
        breaks = max(breaks, paragraph.breaks or 2)
        if last and paragraph.doi and not last.doi:
            last.doi = paragraph.doi
    return texts


def _spaced(paragraph: Paragraph) -> str:
    """Sibling elements that touch are often kept apart by a style sheet alone."""
    runs = [run for run in paragraph.runs if run.text]
    parts = [run.text for run in runs[:1]]
    for before, run in zip(runs, runs[1:], strict=False):
        one, other, last, first = before.element, run.element, before.text[-1], run.text[0]
        touch = one is not other and one.parent is not other and other.parent is not one
        ended = last.isalnum() or last in ".,;)]"
        begun = first.isupper() or (first.isdigit() and last != ".")
        apart = touch and ended and begun and not {one.tag, other.tag} & {"sub", "sup", "mi", "mn"}
        titled = other.tag in _SET_OFF and other.parent is one and len(run.text) > _SHORTEST_TITLE
        stopped = titled and last.islower() and first.isupper()
        parts.append((". " if stopped else " " * apart) + run.text)
    return clean("".join(parts))


def _join_fields(texts: dict[Paragraph, str]) -> dict[Paragraph, str]:
    """Blocks with loose commas between them are meant to run on."""
    loose = Counter(p.element for p, text in texts.items() if text[0] in _CLOSING and not p.breaks)
    joined: dict[Paragraph, str] = {}
    first: Paragraph | None = None
    entry: Element | None = None
    for paragraph, text in texts.items():
        around = [e for e in paragraph.element.lineage(_REACH) if loose[e] > 1]
        if first and entry in around and len(joined[first]) < _MOST_JOINED:
            touches = text[0] in _CLOSING + "-–" or joined[first][-1] in "(-–"
            joined[first] += " " * (not touches) + text
            _absorb(first, paragraph)
        else:
            joined[paragraph], first, entry = text, paragraph, around[-1] if around else None
    return joined


def _join_names(texts: dict[Paragraph, str]) -> dict[Paragraph, str]:
    """Authors are often a list of their own, which is set in one line."""
    joined: dict[Paragraph, str] = {}
    first: Paragraph | None = None
    parts = Counter(paragraph.element for paragraph in texts)
    for paragraph, text in texts.items():
        element = paragraph.element
        if element.tag != "li" or parts[element] > 1 or not _NAME.fullmatch(text):
            joined[paragraph], first = text, None
        elif first and _alike(first.element, element) and len(joined[first]) < _MOST_JOINED:
            joined[first] += (" " if joined[first][-1] in ",;&" else ", ") + text
            _absorb(first, paragraph)
        else:
            joined[paragraph], first = text, paragraph
    return joined


def _alike(one: Element, other: Element) -> bool:
    return one.parent is other.parent and one.kind == other.kind


def _absorb(first: Paragraph, other: Paragraph) -> None:
    first.runs += other.runs
    first.anchors += other.anchors
    first.doi = first.doi or other.doi
