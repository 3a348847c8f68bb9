"""Real works, from BibTeX files and from tagged strings."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from bibtexparser.entrypoint import parse_string
from pylatexenc.latex2text import LatexNodes2Text

from refnet.errors import RefnetError
from refnet.record import Name
from refnet.resolve.names import split_names
from refnet.train.example import Example
from refnet.train.synthetic.languages import guess_language

TEXT_FIELDS = ("title", "container", "series", "publisher", "place", "organisation")
_BIBTEX_FIELDS = {
    "title": "title",
    "journal": "container",
    "booktitle": "container",
    "series": "series",
    "publisher": "publisher",
    "address": "place",
}
# Marks of a value that swallowed its neighbour, or that would be read as markup.
_UNCLEAN = re.compile(
    r"[<>{}\\|_]|https?:|www\.|\w- \w|\b(?:pp?|S|vols?|Vol|Bd|Hrsg|Hg|eds?|cit|Aufl|Jg)\.|\b[Ii]n:"
)
_NAME_WORD = re.compile(r"(?:[^\W\d_]|[.'’-])+")
_PAIRS = (("(", ")"), ("[", "]"), ("«", "»"))


@dataclass
class Record:
    """A work. `values` is keyed by the tagger's field labels."""

    kind: str
    language: str
    values: dict[str, str]
    authors: list[Name] = field(default_factory=list)
    editors: list[Name] = field(default_factory=list)
    translators: list[Name] = field(default_factory=list)


def load_records(folder: Path, examples: list[Example]) -> list[Record]:
    """The works in the folder's .bib files and in `examples`, where their language shows."""
    records = [record for path in sorted(folder.glob("*.bib")) for record in read_bibtex(path)]
    records += map(_rebuild, examples)
    return [record for record in records if record.language]


def read_bibtex(path: Path) -> Iterator[Record]:
    logging.getLogger("bibtexparser").setLevel(logging.ERROR)  # repeated keys do no harm here
    decoder = LatexNodes2Text()
    try:
        source = path.read_text("utf-8")
    except (OSError, UnicodeDecodeError) as error:
        raise RefnetError("damaged", f"{path}: cannot be read as UTF-8 BibTeX") from error
    for entry in parse_string(source).entries:
        raw = {
            item.key.lower(): decoder.latex_to_text(item.value)
            if re.search(r"[\\{`]|--", item.value)
            else item.value
            for item in entry.fields
        }
        values = {label: raw[key] for key, label in _BIBTEX_FIELDS.items() if key in raw}
        yield _record(values, raw.get("author", ""), chapter="booktitle" in raw)


def _rebuild(example: Example) -> Record:
    values: dict[str, str] = {}
    for start, end, labels in example.fields:
        if len(labels) == 1:
            values.setdefault(labels[0], example.text[start:end])
    chapter = any(label in values for label in ("editor", "publisher", "place"))
    return _record(values, values.get("author", ""), chapter)


def _record(values: dict[str, str], authors: str, chapter: bool) -> Record:
    texts = {label: _trim(values.get(label, "")) for label in TEXT_FIELDS}
    texts = {label: text for label, text in texts.items() if _is_clean(label, text)}
    kind = "book" if "container" not in texts else "chapter" if chapter else "article"
    people = [name for name in split_names(" ".join(authors.split())) if _is_person(name)]
    return Record(kind, guess_language(texts.get("title", "")) or "", texts, people)


def _trim(text: str) -> str:
    """Without edge punctuation, though an abbreviation ("Rev.", "N.J.") keeps its stop."""
    return re.sub(r"(?<=\w{5})\.$", "", " ".join(text.split()).strip(",;:-– "))


def _is_clean(label: str, text: str) -> bool:
    if label in ("place", "publisher") and re.search(r"[\d:]", text):
        return False
    return (
        2 < len(text) < 200
        and text[0].isupper()
        and text.isprintable()
        and not re.search(r", \w{1,3}$", text if label == "title" else "")
        and not _UNCLEAN.search(text)
        and all(text.count(opening) == text.count(closing) for opening, closing in _PAIRS)
        and text.count('"') % 2 == 0
    )


def _is_person(name: Name) -> bool:
    family, given = (name.family or "").split(), (name.given or "").split()
    return (
        0 < len(family) <= 3
        and 0 < len(given) <= 2
        and all(word[0].isupper() for word in (family[-1], *given))
        and all(_NAME_WORD.fullmatch(word) for word in family + given)
    )
