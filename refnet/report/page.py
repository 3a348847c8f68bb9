"""The report as one HTML page, which runs no script and loads nothing.

The page is built as a tree, so that a document's text can only ever become text.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TextIO
from xml.etree.ElementTree import Element, SubElement, tostring

from refnet.export.text import count, plain
from refnet.report.periods import Period, periods
from refnet.report.tally import UNDATED, Report, Row, Work

TOP = 50
MOST_FORMS = 30  # shown under one row
MOST_MERGES = 300  # listed below a ranking
MOST_COLUMNS = 60
MOST_LABELS = 6  # under the chart, so that they fit on a phone
CHART_HEIGHT = 180
MARGIN = 22  # above and below the chart's columns, for a line of text

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_STYLE = """
:root { color-scheme: light dark; --bar: #3b7cb8; --rule: #8884; --soft: #757575 }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: .3rem } h2 { margin: 2.2rem 0 .5rem } p { margin: .3rem 0 }
nav a { margin-right: 1rem; display: inline-block }
table { border-collapse: collapse; width: 100% }
th, td { padding: .35rem .5rem; border-bottom: 1px solid var(--rule); vertical-align: top }
th, td { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
.name { text-align: left; white-space: normal; overflow-wrap: anywhere; width: 100% }
.note, summary { color: var(--soft) } summary { cursor: pointer; font-size: .9em }
ul { margin: .3rem 0; padding-left: 1.2rem; font-size: .9em; overflow-wrap: anywhere }
.others { margin-top: .6rem } .others > ul { font-size: 1em }
rect { fill: var(--bar) } line { stroke: var(--rule) } text { fill: currentColor; font-size: 12px }
@media (prefers-color-scheme: dark) { :root { --soft: #aaa } }
@media (max-width: 40rem) {
  .bar { display: none } th { font-size: .7em } th, td { padding: .3rem .2rem }
}
"""


def write_page(report: Report, stream: TextIO, top: int | None) -> None:
    root = Element("html", lang="en")
    head = SubElement(root, "head")
    SubElement(head, "meta", charset="utf-8")
    SubElement(head, "meta", {"http-equiv": "Content-Security-Policy", "content": _POLICY})
    SubElement(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    _add(head, "title", "Citation report")
    SubElement(head, "style").text = _STYLE
    body = SubElement(root, "body")
    _add(body, "h1", "Citation report")
    _add(body, "p", " ".join(report.summary()))
    links = SubElement(body, "nav")

    def section(name: str, heading: str) -> Element:
        _add(links, "a", name.capitalize(), {"href": f"#{name}"})
        element = SubElement(body, "section", id=name)
        _add(element, "h2", heading)
        return element

    _years(section("years", "Citations by year of publication"), report.years)
    rankings: dict[str, Sequence[Row]] = {
        "work": report.works,
        "author": report.authors,
        "journal": report.journals,
    }
    for noun, rows in rankings.items():
        element, shown = section(f"{noun}s", f"Most cited {noun}s"), rows[: top or TOP]
        merged = sum(bool(row.forms) for row in rows)
        note = f"{len(shown):,} of {count(len(rows), noun)}; {merged:,} merged from several forms."
        _add(element, "p", note, {"class": "note"})
        _ranking(element, noun.capitalize(), shown, by_citations=len(report.documents) == 1)
        _other_merges(element, noun, [row for row in rows[len(shown) :] if row.forms])
    _ranking(section("types", "Citations by type"), "Type", report.types, by_citations=True)
    stream.write(f"<!DOCTYPE html>\n{tostring(root, encoding='unicode', method='html')}\n")


def _add(parent: Element, tag: str, text: str, attributes: dict[str, str] | None = None) -> Element:
    element = SubElement(parent, tag, attributes or {})
    element.text = plain(text)
    return element


def _ranking(parent: Element, noun: str, rows: Sequence[Row], *, by_citations: bool) -> None:
    if not rows:
        return
    counts = ["Documents", "Citations", "Works"][: 2 if isinstance(rows[0], Work) else 3]
    table = SubElement(parent, "table")
    header = SubElement(SubElement(table, "thead"), "tr")
    for text, style in (("#", ""), (noun, "name"), ("", "bar"), *((c, "") for c in counts)):
        _add(header, "th", text, {"class": style} if style else None)
    lines = SubElement(table, "tbody")
    for rank, row in enumerate(rows, 1):
        line = SubElement(lines, "tr")
        _add(line, "td", str(rank))
        cell = SubElement(line, "td", {"class": "name"})
        _add(cell, "bdi", row.name)
        if row.forms:
            _forms(cell, row.forms)
        size = {"width": "140", "height": "11", "aria-hidden": "true"}
        bar = SubElement(SubElement(line, "td", {"class": "bar"}), "svg", size)
        share = (
            row.citations / rows[0].citations if by_citations else row.documents / rows[0].documents
        )
        SubElement(bar, "rect", width=f"{share:.1%}", height="100%")
        for number in (row.documents, row.citations, row.works)[: len(counts)]:
            _add(line, "td", f"{number:,}")


def _other_merges(parent: Element, noun: str, rows: Sequence[Row]) -> None:
    if not rows:
        return
    details = SubElement(parent, "details", {"class": "others"})
    _add(details, "summary", f"{count(len(rows), f'merged {noun}')} further down the ranking")
    items = SubElement(details, "ul")
    for row in rows[:MOST_MERGES]:
        item = SubElement(items, "li")
        _add(item, "bdi", row.name)
        _forms(item, row.forms)
    if len(rows) > MOST_MERGES:
        _add(items, "li", f"and {len(rows) - MOST_MERGES:,} more in the CSV", {"class": "note"})


def _forms(cell: Element, forms: Sequence[tuple[str, int]]) -> None:
    details = SubElement(cell, "details")
    _add(details, "summary", f"merged from {len(forms):,} forms")
    items = SubElement(details, "ul")
    for text, citations in forms[:MOST_FORMS]:
        item = SubElement(items, "li")
        _add(item, "bdi", text).tail = " "
        _add(item, "span", f"{citations:,}×", {"class": "note"})
    if len(forms) > MOST_FORMS:
        _add(items, "li", f"and {len(forms) - MOST_FORMS:,} rarer", {"class": "note"})


def _years(parent: Element, years: list[Row]) -> None:
    if found := periods(years, MOST_COLUMNS):
        _chart(parent, found)
    undated = sum(row.citations for row in years if row.name == UNDATED)
    _add(parent, "p", f"{count(undated, 'citation')} without a year.", {"class": "note"})


def _chart(parent: Element, found: list[Period]) -> None:
    """Widths are percentages, so the chart fits any screen while its text keeps its size."""
    highest, floor = max(period.citations for period in found), MARGIN + CHART_HEIGHT
    label = f"Citations by year, {found[0].name} to {found[-1].name}"
    size = {"width": "100%", "height": str(floor + MARGIN)}
    chart = SubElement(parent, "svg", size | {"role": "img", "aria-label": label})
    for y in (MARGIN, MARGIN + CHART_HEIGHT // 2, floor):
        SubElement(chart, "line", x1="0", x2="100%", y1=str(y), y2=str(y))
    peak = next(period.name for period in found if period.citations == highest)
    _add(chart, "text", f"{count(highest, 'citation')} ({peak})", {"x": "0", "y": str(MARGIN - 5)})
    width, every = 1 / len(found), -(-len(found) // MOST_LABELS)
    for at, period in enumerate(found):
        height = CHART_HEIGHT * period.citations / highest
        place = {"x": f"{(at + 0.08) * width:.2%}", "y": f"{floor - height:.1f}"}
        column = SubElement(chart, "rect", place, width=f"{0.84 * width:.2%}")
        column.set("height", f"{height:.1f}")
        totals = f"{count(period.citations, 'citation')} of {count(period.works, 'work')}"
        _add(column, "title", f"{period.name}: {totals}")
        if at % every == 0 and (every == 1 or at + every // 2 < len(found)):
            year = period.name.partition("–")[0].replace("before ", "<")
            _add(chart, "text", year, {"x": place["x"], "y": str(floor + MARGIN - 6)})
