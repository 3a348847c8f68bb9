"""TEI, in the shape that GROBID gives its references."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TextIO
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from refnet.export.entries import Entry, entries
from refnet.record import Name, Result

_HEAD = """\
<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader/>
  <text>
    <back>
      <div>
        <listBibl>
"""
_FOOT = """\
        </listBibl>
      </div>
    </back>
  </text>
</TEI>
"""
_DEPTH = 5  # of a biblStruct in that frame
_IN_JOURNALS = ("article-journal", "article-magazine", "article-newspaper", "legal_case")


def write(results: Iterable[Result], stream: TextIO) -> None:
    stream.write(_HEAD)
    for number, entry in enumerate(entries(results)):
        element = bibl_struct(entry, number)
        indent(element, level=_DEPTH)
        stream.write("  " * _DEPTH + tostring(element, encoding="unicode") + "\n")
    stream.write(_FOOT)


def bibl_struct(entry: Entry, number: int) -> Element:
    fields = entry.fields
    root = Element("biblStruct", {"xml:id": f"b{number}", "n": entry.key, "type": entry.type})
    analytic = SubElement(root, "analytic") if fields.container else None
    monogr = SubElement(root, "monogr")
    work = monogr if analytic is None else analytic
    _add(work, "title", fields.title, level="m" if analytic is None else "a", type="main")
    _add(monogr, "title", fields.container, level="j" if entry.type in _IN_JOURNALS else "m")
    for name in fields.author:
        _add_name(SubElement(work, "author"), name)
    for name in fields.editor:
        _add_name(SubElement(monogr, "editor"), name)
    for name in fields.translator:
        _add_name(SubElement(monogr, "editor", role="translator"), name)
    _add(work, "idno", fields.doi, type="DOI")
    _add(monogr, "idno", fields.isbn, type="ISBN")
    _add(monogr, "idno", fields.archive_location, type="shelfmark")
    if fields.url:
        SubElement(work, "ptr", target=fields.url)
    _add(monogr, "edition", fields.edition)
    _fill_imprint(SubElement(monogr, "imprint"), entry)
    if fields.series:
        _add(SubElement(root, "series"), "title", fields.series, level="s")
    _add(root, "note", fields.note)
    _add(root, "note", fields.archive, type="archive")
    _add(root, "note", entry.source, type="cited_in")
    _add(root, "note", entry.raw, type="raw_reference")
    return root


def _fill_imprint(imprint: Element, entry: Entry) -> None:
    fields = entry.fields
    _add(imprint, "publisher", fields.publisher)
    _add(imprint, "pubPlace", fields.place)
    when = {"when": entry.year} if entry.year else {}
    _add(imprint, "date", fields.year, type="published", **when)
    _add(imprint, "biblScope", fields.volume, unit="volume")
    _add(imprint, "biblScope", fields.issue, unit="issue")
    if pages := entry.page_range:
        SubElement(imprint, "biblScope", {"unit": "page", "from": pages[0], "to": pages[1]})
    else:
        _add(imprint, "biblScope", fields.pages, unit="page")


def _add_name(parent: Element, name: Name) -> None:
    if name.literal:
        _add(parent, "orgName", name.literal)
        return
    person = SubElement(parent, "persName")
    first, _, middle = (name.given or "").partition(" ")
    _add(person, "forename", first, type="first")
    _add(person, "forename", middle, type="middle")
    _add(person, "surname", name.family)


def _add(parent: Element, tag: str, text: str | None, **attributes: str) -> None:
    if text:
        SubElement(parent, tag, attributes).text = text
