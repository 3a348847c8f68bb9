"""A web page as blocks, with its notes. Nothing here knows any one site."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator

from refnet.document import Document, Markup, Note
from refnet.read.flow import links
from refnet.read.flow.blocks import ELEMENTS_A_PAGE, Block, set_blocks
from refnet.read.flow.dom import Element, Paragraph, parse
from refnet.read.flow.paragraphs import paragraph_texts
from refnet.read.flow.sections import NOTES
from refnet.read.flow.stated import stated_citations
from refnet.read.flow.text import drop_bullets, typed_blocks
from refnet.read.flow.units import Unit, find_units, is_label
from refnet.read.options import Limits

_OWN_DOI = ("citation_doi", "prism.doi", "dc.identifier", "dc.identifier.doi")
_DOI = re.compile(r"10\.\d{4,9}/\S+")
_NAME_REACH = 8  # ancestors
_CITING = re.compile(
    r"(?<![a-z])refs?(?![a-z])|reflist|referen|bib|literatur|publi[ck]at|\bpubs?\b"
)
_ELSEWHERE = re.compile(
    r"relat|recommend|similar|cited-?_?by|citing|popular|teaser|promo|comment|sidebar|menu|footer"
    r"|(?<![a-z])(nav|aside)|tooltip|pop-?(up|over)"
)
_NOTE = re.compile(r"(?i)note|(?<![a-z])(fn|ftn|edn|nbp)(?![a-z])")
_RANKS = {f"h{rank}": rank for rank in range(1, 7)}
_DISTINCT = 60  # characters; a longer text that recurs is a copy, as in a pop-up


def read_html(html: str, name: str, limits: Limits) -> Document:
    limits.check("pages", html.count("<") / 2 / ELEMENTS_A_PAGE, name)
    page = parse(html, name, limits)
    doi = next((m[0] for key in _OWN_DOI if (m := _DOI.search(page.meta.get(key, "")))), None)
    document = set_blocks(page_blocks(page.paragraphs, doi), name, limits)
    warnings = [] if document.lines else ["the page has no text; its scripts are not run"]
    return dataclasses.replace(document, doi=doi, warnings=warnings)


def page_blocks(paragraphs: list[Paragraph], doi: str | None = None) -> list[Block]:
    """`doi` is the page's own."""
    calls = links.calls(paragraphs)
    links.drop_clutter(paragraphs, doi)
    texts = paragraph_texts(paragraphs)
    blocks: list[Block] = []
    under_notes = False
    for unit in _without_copies(find_units(texts), texts, calls):
        own = list(_blocks(unit, texts))
        anchors = [a for paragraph in unit.paragraphs for a in paragraph.anchors if a in calls]
        for block in own:
            block.markup.called = bool(anchors)
            if doi and any(doi in part.text for part in own):  # the page cites itself
                block.markup.named = -1
        if own and own[0].markup.heading:
            under_notes = bool(NOTES.fullmatch(own[0].text))
        elif own and anchors and calls[anchors[0]] and (under_notes or _is_note(unit, anchors[0])):
            _make_note(own, calls[anchors[0]], stated_citations(unit.paragraphs[0]))
        blocks += own
    drop_bullets(blocks)
    return blocks


def _without_copies(
    units: list[Unit], texts: dict[Paragraph, str], calls: dict[str, str]
) -> list[Unit]:
    def key(unit: Unit) -> str:
        return re.sub(r"^\d+", "", re.sub(r"\W+", "", "".join(texts[p] for p in unit.paragraphs)))

    def rank(unit: Unit) -> tuple[bool, bool, int]:
        called = any(a in calls for paragraph in unit.paragraphs for a in paragraph.anchors)
        return called, not unit.element.hidden, _named(unit.element)

    keys = [key(unit) for unit in units]
    best: dict[str, Unit] = {}
    for text, unit in zip(keys, units, strict=True):
        if len(text) >= _DISTINCT and (text not in best or rank(unit) >= rank(best[text])):
            best[text] = unit
    kept = zip(keys, units, strict=True)
    return [unit for text, unit in kept if best.get(text, unit) is unit or rank(unit)[0]]


def _blocks(unit: Unit, texts: dict[Paragraph, str]) -> Iterator[Block]:
    named = _named(unit.element)
    item = any(element.tag == "li" for element in unit.element.lineage(3))
    parts, label = unit.paragraphs, ""
    if len(parts) > 1 and is_label(texts[parts[0]]):
        parts, label = parts[1:], texts[parts[0]] + " "
    elif len(parts) > 1 and links.is_key(parts[0]):
        parts = parts[1:]
    for paragraph, after in zip(parts, [*parts[1:], None], strict=True):
        if paragraph.element.preformatted:
            yield from typed_blocks(paragraph.text.splitlines())
            continue
        text, label = label + texts[paragraph], ""
        runs = [run for run in paragraph.runs if run.text.strip()]
        size = max(sum(len(run.text) for run in runs), 1)
        if after and text[-1].isalnum() and _opens_a_field(after):
            text += "."
        markup = Markup(
            joined=paragraph is not parts[0],
            heading=paragraph.element.heading,
            item=item,
            alike=unit.element.alike,
            link=sum(len(run.text) for run in runs if run.element.link) / size,
            named=named,
            doi=paragraph.doi,
        )
        yield Block(
            text=text,
            markup=markup,
            italic=sum(len(run.text) for run in runs if run.element.italic) / size,
            bold=sum(len(run.text) for run in runs if run.element.bold) / size,
            spaced=paragraph.breaks != 1,
            rank=_RANKS.get(paragraph.element.tag, 0),
        )


def _opens_a_field(after: Paragraph) -> bool:
    """A break stands for a full stop, unless it falls in the middle of running text."""
    start = after.text.lstrip()[:1]
    return not after.breaks or start.isupper() or start.isdigit() or start in '"“'


def _named(element: Element) -> int:
    """What the nearest telling tag, role, id or class says: references, or something else."""
    found = 0
    for outer in element.lineage(_NAME_REACH):
        if outer.tag in ("body", "html", "main"):
            break
        name = " ".join(
            [outer.tag, *(outer.attributes.get(a, "") for a in ("id", "class", "role"))]
        ).lower()
        if _ELSEWHERE.search(name):
            return found or -1
        found = found or int(bool(_CITING.search(name)))
    return found


def _is_note(unit: Unit, anchor: str) -> bool:
    around = (e.attributes.get(a, "") for e in unit.element.lineage(3) for a in ("role", "class"))
    return bool(_NOTE.search(" ".join([anchor, *around])))


def _make_note(blocks: list[Block], marker: str, stated: list[str]) -> None:
    printed = re.match(
        rf"[\^↑ ]*(?:[\[(]?{re.escape(marker)}(?:[\]).:]+ ?| ))?[\^↑ ]*", blocks[0].text
    )
    skip = printed.end() if printed else 0
    note = Note(location="footnote", marker=marker, lines=[], skip=skip, stated=stated)
    for block in blocks:
        block.note = note
