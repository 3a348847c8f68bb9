"""AnyStyle's XML: a `<sequence>` of fields, each with its punctuation and cue words."""

from __future__ import annotations

from pathlib import Path
from xml.etree import ElementTree

from refnet.labels import OUTSIDE
from refnet.train.corpora.labelling import (
    UNKNOWN,
    Labels,
    Piece,
    from_pieces,
    name_labels,
    page_labels,
)
from refnet.train.example import Example

_LABELS: dict[str, Labels] = {
    "citation-number": ("number",),
    "date": ("year",),
    "journal": ("container",),
    "container-title": ("container",),
    "collection-title": ("series",),
    "location": ("place",),
    "genre": ("note", OUTSIDE),
    "medium": ("note", OUTSIDE),
    "note": ("note", "series", "locator", OUTSIDE),
    **{
        tag: (tag,)
        for tag in ("title", "editor", "translator", "volume", "publisher", "edition")
        + ("url", "doi", "isbn")
    },
}
TAGS = (*_LABELS, "author", "pages", "director", "producer", "source")


def read(path: Path) -> list[Example]:
    sequences = enumerate(ElementTree.parse(path).getroot())
    return [read_sequence(sequence, f"{path.stem}-{number}") for number, sequence in sequences]


def read_sequence(sequence: ElementTree.Element, document: str) -> Example:
    contained = any(part.tag in ("journal", "container-title") for part in sequence)
    pieces: list[Piece] = []
    for part in sequence:
        text = part.text or ""
        labels = _LABELS.get(part.tag, UNKNOWN)
        if part.tag == "author":
            labels = name_labels(text)
        elif part.tag == "pages":
            labels = page_labels(text, contained)
        pieces += [(text, labels), (" ", ())]
    return from_pieces(pieces, document)
