"""Linked Books: notes and bibliographies on Venice, as CoNLL lines and as Brat pages."""

from __future__ import annotations

import gzip
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from refnet.labels import OUTSIDE
from refnet.train.corpora.labelling import (
    EITHER_KIND,
    UNKNOWN,
    YEAR,
    Labels,
    name_labels,
    page_labels,
    values,
)
from refnet.train.example import Example, Span

Row = list[str]  # token, field, kind, place in the reference

_LABELS: dict[str, Labels] = {
    "editor": ("editor",),
    "abbreviation": ("backref",),
    "publicationplace": ("place",),
    "publisher": ("publisher",),
    "year": ("year",),
    "publicationyear": ("year",),
    "date": ("year", OUTSIDE),
    "volume": ("volume",),
    "tomo": ("volume",),
    "publicationnumber-year": ("volume", "issue"),
    "publicationnumber": ("volume", "issue"),
    "conjunction": (),
    "o": (),
}
_ARCHIVES = ("archive", "archive_lib", "library")
_DETAIL: Labels = ("note", "series", "edition", "volume", "issue", "locator", "container", OUTSIDE)
_SHELFMARKS = ("archivalreference", "archivalfond", "box", "folder", "registry", "filza", "codex")
_MARKER = re.compile(r"^(?:\( ?\w{1,3} ?\)|\d{1,3}\b[.)]?) ?")
_IN = re.compile(r"(?<=[,.»”\"]) in:? (?=[«“\"A-Z])|, (?=[«“])")
_CIT = re.compile(r"\W+((?:op\. ?)?[ce]it)\W*$")
_EXAMPLES_A_DOCUMENT = 200  # the lines don't name their publication, but stand in its order


def read_lines(path: Path) -> list[Example]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        rows = (row.split() for row in file if not row.startswith("-DOCSTART-"))
        lines = [list(group) for filled, group in itertools.groupby(rows, bool) if filled]
    examples: list[Example] = []
    stretch: list[Row] = []
    for line in lines:
        if stretch and stretch[-1][0] in "-¬" and line[0][0][0].islower() and len(stretch) > 1:
            stretch.pop()
            stretch[-1] = [stretch[-1][0] + line[0][0], *stretch[-1][1:]]
            line = line[1:]
        stretch += [row for row in line if len(row) == 4]
        if stretch and stretch[-1][3] in ("o", "e-r"):
            examples.append(_from_rows(stretch, f"venice-{len(examples) // _EXAMPLES_A_DOCUMENT}"))
            stretch = []
    return [example for example in examples if example.references]


def _from_rows(rows: list[Row], document: str) -> Example:
    example, offsets, quoted = Example("", document=document), [], False
    for token, *_ in rows:
        closes = token[0] in ",.;:)]»”’'/-?!" or (token[0] == '"' and quoted)
        last = example.text[-1:]
        opened = not last or last in "([«“’'/-" or (last == '"' and quoted)
        example.text += token if closes or opened else f" {token}"
        quoted ^= token.count('"') % 2 == 1
        offsets.append((len(example.text) - len(token), len(example.text)))
    extents: list[list[int]] = []
    for i, row in enumerate(rows):
        if row[3] == "b-r" or (row[3] != "o" and (not extents or extents[-1][-1] != i - 1)):
            extents.append([i])
        elif row[3] != "o":
            extents[-1].append(i)
        elif row[1] != "o":
            example.fields.append(Span(*offsets[i], UNKNOWN))
            example.unsure.append(Span(*offsets[i], ()))
    for extent in extents:
        runs = [list(run) for _, run in itertools.groupby(extent, lambda i: rows[i][1])]
        parts = [(offsets[run[0]][0], offsets[run[-1]][1], rows[run[0]][1]) for run in runs]
        _add_reference(example, parts, rows[extent[0]][2].endswith("primary"), None)
    return example


def read_pages(folder: Path) -> list[Example]:
    return [note for path in sorted(folder.glob("*.ann")) for note in _page_notes(path)]


def _page_notes(path: Path) -> Iterator[Example]:
    page = path.with_suffix(".txt").read_bytes().decode("utf-8")
    marks = []
    for row in path.read_text("utf-8").splitlines():
        if row.startswith("T"):
            name, *offsets = re.split("[ ;]", row.split("\t")[1])
            marks.append((int(offsets[0]), int(offsets[-1]), name.lower()))
    marks.sort()
    extents = [mark for mark in marks if mark[2].endswith(("-full", "-partial"))]
    starts = [
        match.end()
        for match in re.finditer(r"(?m)^(?:\( ?\S{1,3} ?\)|\d{1,3}\.?) ", page)
        if not any(start < match.start() < end for start, end, _ in extents)
    ]
    for begin, stop in itertools.pairwise([*starts, len(page)]):
        stop = page.rfind("\n", begin, stop)
        kept = _unwrapped(page, begin, stop)
        text = "".join(" " if page[i].isspace() else page[i] for i in kept)
        example = Example(text, document=path.stem.partition("-page")[0])
        inside = [
            (sum(i < start for i in kept), sum(i < end for i in kept), name)
            for start, end, name in marks
            if begin <= start and end <= stop
        ]
        for start, end, name in _whole_references(text, inside):
            parts = [m for m in inside if start <= m[0] < end and "ary-" not in m[2]]
            kind = ("short",) if name.endswith("partial") else ("full",)
            _add_reference(example, parts, name.startswith("primary"), kind)
        if example.references:
            yield example


def _unwrapped(page: str, start: int, end: int) -> list[int]:
    """The positions that stay when lines are joined and broken words mended."""
    breaks = re.compile(r"[-¬]\s*\n(?=[a-zà-ù])|\r").finditer(page, start, max(start, end))
    dropped = {i for match in breaks for i in range(*match.span())}
    return [i for i in range(start, end) if i not in dropped]


def _whole_references(text: str, marks: list[tuple[int, int, str]]) -> list[tuple[int, int, str]]:
    """The pages mark an article and the volume that holds it as two references."""
    whole: list[tuple[int, int, str]] = []
    for start, end, name in marks:
        if not name.endswith(("-full", "-partial")):
            continue
        if whole and re.fullmatch(r"[\s,]*(?:in:?)?[\s«“\"]*", text[whole[-1][1] : start]):
            start, _, first = whole.pop()
            name = name if name.endswith("full") else first
        whole.append((start, end, name))
    return whole


def _add_reference(
    example: Example, parts: list[tuple[int, int, str]], archival: bool, kind: Labels | None
) -> None:
    text = example.text
    spans: list[Span] = []
    for start, end, name in parts:
        if start == 0 and (marker := _MARKER.match(text)) and name not in ("date", "year"):
            start = min(marker.end(), end)
        seen = {span.labels[0] for span in spans}
        marked = _archival(start, end, name) if archival else _printed(text, start, end, name, seen)
        spans += [value for span in marked if span.labels for value in values(text, span)]
    if spans:
        example.fields += spans
        example.references.append(Span(spans[0].start, spans[-1].end, kind or _kind(text, spans)))


def _archival(start: int, end: int, name: str) -> list[Span]:
    if name in _ARCHIVES:
        return [Span(start, end, ("archive",))]
    if name in ("cartulation", "foliation", "pagination"):
        return [Span(start, end, ("locator", "archive_location", OUTSIDE))]
    if name in _SHELFMARKS:
        return [Span(start, end, ("archive_location",))]
    if name in ("abbreviation", "date"):
        return [Span(start, end, _LABELS[name])]
    described = name in ("author", "title", "o", "year")
    return [Span(start, end, UNKNOWN if described else ("archive_location", "note", OUTSIDE))]


def _printed(text: str, start: int, end: int, name: str, seen: set[str]) -> list[Span]:
    marked = text[start:end]
    if name == "author":
        labels = name_labels(marked)
        later = "title" in seen and labels != ("editor",)
        return [Span(start, end, ("editor", "author", "translator") if later else labels)]
    if name == "pagination":
        return [Span(start, end, page_labels(marked, "container" in seen))]
    if name not in ("title", "abbreviatedtitle"):
        return [Span(start, end, _LABELS.get(name, _DETAIL))]
    spans = []
    if cit := _CIT.search(marked):
        spans.append(Span(start + cit.start(1), start + cit.end(1), ("backref",)))
        end = start + cit.start()
    if "title" in seen:
        follows_in = re.search(r"(\bin\W*.|[«“].?)$", text[: start + 1])
        return [Span(start, end, ("container",) if follows_in else _DETAIL + ("title",)), *spans]
    if split := _IN.search(text, start + 1, end):
        return [
            Span(start, split.start(), ("title",)),
            Span(split.end(), end, ("container",)),
            *spans,
        ]
    plain = seen and not re.search(r"[,\"”»] ", text[start : end - 2])
    return [Span(start, end, ("title",) if plain else ("title", "container", OUTSIDE)), *spans]


def _kind(text: str, spans: list[Span]) -> Labels:
    seen = {span.labels[0] for span in spans}
    dated = YEAR.search(text, spans[0].start, spans[-1].end)
    if "archive" in seen or ("title" in seen and dated and seen & {"place", "container"}):
        return ("full",)
    if seen & {"ibid", "backref"} and not seen & {"container", "archive_location"}:
        return ("short",)
    if "locator" in seen and not dated and seen <= {"author", "title", "locator", "volume"}:
        return ("short",)
    return EITHER_KIND
