"""EXCITE's format: beside `ID.pdf`, an `ID.xml` with one tagged reference a line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from refnet.labels import OUTSIDE
from refnet.train.corpora.labelling import (
    EDITOR_MARK,
    EITHER_KIND,
    Labels,
    Piece,
    from_pieces,
    page_labels,
)
from refnet.train.example import Example, Span

_NAME_PART = re.compile(r"</?(?:surname|given-names|ref)>")
_FIELD = re.compile(
    r"<(author|editor|title|source|year|volume|issue|fpage|lpage|publisher|url|identifier|other)>"
    r"(.*?)</\1>"
)
_STRAY_TAG = re.compile(r"</?[a-z-]+>")
_SEPARATOR = re.compile(r"(?:\W|and|und|et|y|u)*")
_ET_AL = re.compile(r"\W*(?:et\.? al|u\. ?a)\b")
_PLAIN_WORDS = re.compile(
    rf"(?:[\W\d]|(?:in|s|pp?|vol|no|nr|jg|bd|band|heft|h|[a-e]|{EDITOR_MARK})\b)*", re.I
)
_TOWN = re.compile(r"\W*(?:[A-ZÄÖÜ][^\W\d]*\W*|(?:am?|an|der|im?|bei|und)\b\W*){1,4}")
_OTHER: Labels = ("place", "edition", "note", "series", "translator", "idem", OUTSIDE)
_UNMARKED: Labels = (
    *_OTHER,
    *("publisher", "locator", "backref", "ibid", "year", "volume", "issue", "doi"),
)
NOTES_LABELLED = ("footnotes", "both")


@dataclass
class Paper:
    id: str
    group: str
    pdf: Path | None
    lines: list[str]  # the tagged references

    @property
    def notes_labelled(self) -> bool:
        return self.group in NOTES_LABELLED

    def examples(self) -> list[Example]:
        return [example for line in self.lines if (example := read_line(line, self.id)).text]


def read_papers(folder: Path) -> list[Paper]:
    groups = read_groups(folder)
    return [
        Paper(
            id=path.stem,
            group=groups.get(path.stem, "other"),
            pdf=pdf if (pdf := path.with_suffix(".pdf")).exists() else None,
            lines=[line for line in path.read_text("utf-8-sig").split("\n") if line.strip()],
        )
        for path in sorted(folder.glob("*.xml"))
    ]


def read_groups(folder: Path) -> dict[str, str]:
    """Where each paper cites, if the folder says."""
    table = folder / "groups.tsv"
    rows = table.read_text("utf-8", "replace").splitlines() if table.exists() else []
    return dict(row.split("\t")[:2] for row in rows if "\t" in row)


def tagged_parts(line: str) -> Iterator[tuple[str, str]]:
    """Each stretch of a line with its tag, or with "" between tags. Name parts stay tagged."""
    position = 0
    for match in _FIELD.finditer(line):
        yield line[position : match.start()], ""
        yield match[2], match[1]
        position = match.end()
    yield line[position:], ""


def read_line(line: str, document: str) -> Example:
    parts = _join_lists(
        [(_STRAY_TAG.sub("", text), tag) for text, tag in tagged_parts(_NAME_PART.sub("", line))]
    )
    tags = [tag for _, tag in parts]
    pieces: list[Piece] = [(text, _labels(parts, i)) for i, (text, _) in enumerate(parts)]
    complete = "title" in tags and len(set(tags)) > 3
    example = from_pieces(pieces, document)
    if not example.fields:
        return example
    sure = [span for span in example.fields if span.labels != _UNMARKED] or example.fields
    only_name_and_year = not {"title", "source", "url"} & set(tags) and "author" in tags
    kind = ("full",) if complete or "url" in tags else EITHER_KIND
    start, end = sure[0].start, sure[-1].end
    example.references = [Span(start, end, ("short",) if only_name_and_year else kind)]
    example.unsure = [Span(0, start, ()), Span(end, len(example.text), ())]
    if tags.count("title") > 1 and tags.count("year") > 1:  # perhaps several works
        example.unsure = [Span(0, len(example.text), ())]
    return example


def _join_lists(parts: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Make one part of a list of names, and one of a first and a last page."""
    joined: list[tuple[str, str]] = []
    for text, tag in parts:
        tag = "pages" if tag in ("fpage", "lpage") else tag
        if len(joined) > 1 and tag in ("author", "editor", "pages") and joined[-2][1] == tag:
            gap = joined[-1][0]
            if _SEPARATOR.fullmatch(gap):
                joined[-2:] = [(joined[-2][0] + gap + text, tag)]
                continue
        if joined and joined[-1][1] in ("author", "editor") and (more := _ET_AL.match(text)):
            joined[-1] = (joined[-1][0] + more[0], joined[-1][1])
            text = text[more.end() :]
        joined.append((text, tag))
    return joined


def _labels(parts: list[tuple[str, str]], i: int) -> Labels:
    text, tag = parts[i]
    before = {tag for _, tag in parts[:i]}
    if tag in ("author", "editor") and not before & {"author", "editor", "title", "source"}:
        if re.search(rf"\b(?:{EDITOR_MARK})", text[-9:] + parts[i + 1][0], re.I):
            return ("editor",)
        if tag == "editor":
            return ("author",) if re.search(r"\b[A-Z]\.", text) else ("organisation", "author")
    match tag:
        case "":
            return () if _PLAIN_WORDS.fullmatch(text) else _UNMARKED
        case "other" if _ET_AL.match(text):
            return ("author", "editor")
        case "other":
            publisher_next = i + 2 < len(parts) and parts[i + 2][1] == "publisher"
            return ("place",) if publisher_next and _TOWN.fullmatch(text) else _OTHER
        case "source":
            return ("container",)
        case "identifier":
            return ("doi",) if "10." in text else ("isbn", "note")
        case "pages":
            return page_labels(text, "source" in before)
    return (tag,)
