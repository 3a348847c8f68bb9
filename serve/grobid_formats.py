"""Our TEI and BibTeX, with GROBID's keys and without our own additions."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from refnet.export.bibtex import entry_text
from refnet.export.entries import FALLBACK_TYPE, Entry, entries, printable
from refnet.export.tei import bibl_struct
from refnet.export.text import plain
from refnet.record import Reference, Result


def works(result: Result) -> list[Entry]:
    return list(entries([result]))


def one_each(references: list[Reference]) -> list[Entry]:
    """Blank strings keep their place, since callers match by position. None if all are blank."""
    found = [
        Entry(
            key="",
            type=reference.fields.type or FALLBACK_TYPE,
            fields=printable(reference.fields),
            raw=plain(reference.raw),
            source="",
            confidence=reference.confidence,
            citations=[reference],
        )
        for reference in references
    ]
    return found if any(e.fields.to_dict().keys() - {"type", "locator"} for e in found) else []


def renamed(found: Iterable[Entry], *, raw: bool) -> list[Entry]:
    return [
        replace(entry, key=str(number), source="", raw=entry.raw if raw else "")
        for number, entry in enumerate(found)
    ]


def bibtex(found: list[Entry]) -> str:
    return "".join(entry_text(entry, biblatex=False) for entry in found)


def tei(found: list[Entry]) -> str:
    root = parent = Element("TEI", xmlns="http://www.tei-c.org/ns/1.0")
    SubElement(root, "teiHeader")
    for tag in ("text", "back", "div", "listBibl"):
        parent = SubElement(parent, tag)
    for number, entry in enumerate(found):
        parent.append(element := bibl_struct(entry, number))
        element.attrib = {"xml:id": element.attrib["xml:id"]}
    return _xml(root)


def bare_tei(found: list[Entry]) -> str:
    element = bibl_struct(found[0], 0)
    element.attrib.clear()
    return _xml(element)


def _xml(element: Element) -> str:
    indent(element)
    return tostring(element, encoding="unicode") + "\n"
