"""TEI `<bibl>` elements: GROBID's citations, and notes with references inside their prose."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from refnet.labels import OUTSIDE
from refnet.train.align import moved
from refnet.train.corpora.labelling import (
    EITHER_KIND,
    UNKNOWN,
    Labels,
    Piece,
    from_pieces,
    name_labels,
    page_labels,
)
from refnet.train.example import Example, concatenate

_LABELS: dict[str, Labels] = {
    "editor": ("editor",),
    "date": ("year",),
    "publisher": ("publisher",),
    "pubplace": ("place",),
    "edition": ("edition",),
    "ptr": ("url",),
    "citedrange": ("locator",),
    "ref": ("backref",),
    "note": ("note", "edition", "series", OUTSIDE),
    "note report": ("note",),
    "note signal": (),
    "note comment": (),
    "label": (),
    "lb": (),
    "idno": ("note", "isbn", OUTSIDE),
    "idno doi": ("doi",),
    "title": ("title", "case"),
    "title a": ("title",),
    "title j": ("container",),
    "title s": ("series", "container"),
    "biblscope vol": ("volume",),
    "biblscope volume": ("volume",),
    "biblscope issue": ("issue",),
    "orgname": ("publisher", "organisation"),
    "orgname collaboration": ("organisation", "author", OUTSIDE),
}
TAGS = (*(name.split()[0] for name in _LABELS), "author")  # in lower case


def read_citations(path: Path) -> list[Example]:
    bibls = [e for e in ElementTree.parse(path).iter() if _tag(e) == "bibl"]
    return [example for bibl in bibls if (example := read_citation(bibl, path.stem)).fields]


def read_citation(bibl: Element, document: str) -> Example:
    example = from_pieces(_pieces(bibl), document)
    if not example.values("title") and not example.values("container"):
        example.references = [span._replace(labels=EITHER_KIND) for span in example.references]
    return example


def read_notes(path: Path) -> list[Example]:
    """Each `<instance>` has the note as printed, and a pretty-printed copy with the labels."""
    notes = []
    for number, instance in enumerate(ElementTree.parse(path).findall("{*}instance")):
        printed, note = instance.findtext("{*}input", ""), instance.find("{*}output/{*}note")
        if note is not None:
            printed = re.sub(r"^\d+ ", "", " ".join(printed.split()))
            labelled = concatenate(_note_parts(note, f"{path.stem}-{number}"))
            notes.append(moved(labelled, printed))
    return notes


def _note_parts(note: Element, document: str) -> Iterator[Example | str]:
    for child in note:
        if _tag(child) == "bibl":
            example = from_pieces(_pieces(child), document)
            if example.fields:
                titled = example.values("title") and not example.values("ibid")
                dated = example.values("year") or example.values("container")
                kind = (("full",) if dated else EITHER_KIND) if titled else ("short",)
                example.references = [example.references[0]._replace(labels=kind)]
            yield example
        elif _tag(child) != "label":
            yield " ".join("".join(child.itertext()).split())
        yield " ".join((child.tail or "").split()) + " "


def _pieces(bibl: Element) -> list[Piece]:
    names = [_name(child) for child in bibl]
    contained = "title j" in names or {"title a", "title m"} <= set(names)
    pieces: list[Piece] = [(bibl.text or "", ())]
    for child, name in zip(bibl, names, strict=True):
        text = "".join(child.itertext())
        labels = _LABELS.get(name, _LABELS.get(_tag(child), UNKNOWN))
        if name == "author":
            labels = name_labels(text)
        elif name == "title m":
            alone = ("title",) if "author" in names else ("title", "container", "statute", "case")
            labels = ("container",) if "title a" in names else alone
        elif name in ("biblscope page", "biblscope pp"):
            labels = page_labels(text, contained)
        listed = labels[:1] in (("author",), ("editor",), ("backref",))
        if listed and len(pieces) > 2 and pieces[-2][1][:1] == labels[:1]:
            pieces[-2:] = [(pieces[-2][0] + pieces[-1][0] + text, labels)]
        else:
            pieces.append((text, labels))
        pieces.append((child.tail or "", ()))
    return pieces


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _name(element: Element) -> str:
    """The tag with the attribute that tells its kinds apart, as "title j"."""
    kind = element.get("level") or element.get("unit") or element.get("type") or ""
    return f"{_tag(element)} {kind.lower()}".strip()


def read_cited_zones(path: Path) -> str:
    """The text of a GROBID segmentation file's zones that may hold references."""
    zones = (e for e in ElementTree.parse(path).iter() if _tag(e) == "listbibl")
    return " ".join("".join(zone.itertext()) for zone in zones)
