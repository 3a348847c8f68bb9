"""BibTeX and BibLaTeX, in UTF-8."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TextIO
from urllib.parse import quote

from refnet.export.entries import ROLES, Entry, entries
from refnet.record import Name, Result

# CSL type: (BibTeX type, BibLaTeX type)
_TYPES = {
    "article-journal": ("article", "article"),
    "article-magazine": ("article", "article"),
    "article-newspaper": ("article", "article"),
    "book": ("book", "book"),
    "chapter": ("incollection", "incollection"),
    "dataset": ("misc", "dataset"),
    "entry-dictionary": ("incollection", "inreference"),
    "entry-encyclopedia": ("incollection", "inreference"),
    "legal_case": ("misc", "jurisdiction"),
    "legislation": ("misc", "legislation"),
    "manuscript": ("unpublished", "unpublished"),
    "paper-conference": ("inproceedings", "inproceedings"),
    "report": ("techreport", "report"),
    "thesis": ("phdthesis", "thesis"),
    "webpage": ("misc", "online"),
}
_PARTS_OF_BOOKS = ("book", "incollection", "inproceedings", "inreference")
_PUBLISHERS = {
    "phdthesis": "school",
    "report": "institution",
    "techreport": "institution",
    "thesis": "institution",
}
_VERBATIM = ("url", "doi")

# BibTeX counts escaped braces too, so a lone one has to become a command.
_ESCAPES = str.maketrans(
    {mark: "\\" + mark for mark in "%&$#_"}
    | {
        "\\": r"\textbackslash{}",
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
    }
)
_NAME_SYNTAX = re.compile(r",|\b(and|others)\b", re.IGNORECASE)


def write(results: Iterable[Result], stream: TextIO) -> None:
    stream.writelines(entry_text(entry, biblatex=False) for entry in entries(results))


def write_biblatex(results: Iterable[Result], stream: TextIO) -> None:
    stream.writelines(entry_text(entry, biblatex=True) for entry in entries(results))


def entry_text(entry: Entry, *, biblatex: bool) -> str:
    kind = _TYPES.get(entry.type, ("misc", "misc"))[biblatex]
    values = {role: " and ".join(map(_name, getattr(entry.fields, role))) for role in ROLES}
    for key, text in _texts(entry, kind, biblatex).items():
        values[key] = (_verbatim if key in _VERBATIM else _escape)(text or "")
    lines = [f"  {key} = {{{value}}},\n" for key, value in values.items() if value]
    return f"@{kind}{{{entry.key},\n{''.join(lines)}}}\n\n"


def _texts(entry: Entry, kind: str, biblatex: bool) -> dict[str, str | None]:
    fields = entry.fields
    if kind == "article":
        container = "journaltitle" if biblatex else "journal"
    else:
        container = "booktitle" if kind in _PARTS_OF_BOOKS else "howpublished"
    return {
        "title": fields.title,
        container: fields.container,
        "series": fields.series,
        "edition": fields.edition,
        "date" if biblatex and entry.year else "year": entry.year or fields.year,
        "volume": fields.volume,
        "number": fields.issue,
        "pages": "--".join(entry.page_range) if entry.page_range else fields.pages,
        _PUBLISHERS.get(kind, "publisher"): fields.publisher,
        "location" if biblatex else "address": fields.place,
        "url": fields.url,
        "doi": fields.doi,
        "isbn": fields.isbn,
        "library": ", ".join(filter(None, (fields.archive, fields.archive_location))),
        "note": fields.note,
        "citedin": entry.source,
        "raw": entry.raw,
    }


def _name(name: Name) -> str:
    if name.literal or not (name.family and name.given):
        return f"{{{_escape(name.literal or name.family or name.given or '')}}}"
    parts = (_escape(name.family), _escape(name.given))
    return ", ".join(f"{{{part}}}" if _NAME_SYNTAX.search(part) else part for part in parts)


def _escape(text: str) -> str:
    return text.translate(_ESCAPES)


def _verbatim(text: str) -> str:
    """Addresses are read without TeX's escapes, so what could end the field is percent-encoded."""
    return re.sub(r"[{}\\^ ]", lambda match: quote(match[0]), text)
