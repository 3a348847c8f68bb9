"""Who cites what: records, read once and kept in a small form."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from sys import intern

from refnet.export.entries import FALLBACK_TYPE
from refnet.export.records import Record
from refnet.record import Fields, Name, Reference, Result
from refnet.report.variants import Marks, Person, Variant, marks
from refnet.resolve.works import Work, works

LIST_NAME = "(parsed references)"
LIST_PART = 2000  # references that `parse` wrote are taken this many at a time


@dataclass(slots=True)
class Document:
    source: str
    doi: str | None = None
    cites: dict[Variant, int] = field(default_factory=dict)


class Corpus:
    """`left_out` counts the citations that name no work, such as an "ibid." without a link."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.documents: list[Document] = []
        self.variants: dict[Marks, Variant] = {}
        self.failed = self.copies = self.left_out = 0
        self._names: dict[tuple[str | None, ...], Person] = {}
        self._seen: set[tuple[str, int]] = set()
        self._listed = Document(LIST_NAME)
        part, first_id = list[Reference](), ""
        for record in records:
            if isinstance(record, Result):
                self._add_result(record)
                continue
            joined = bool(part) and record.id == first_id  # another list's ids begin here
            if joined or (len(part) >= LIST_PART and record.kind == "full"):
                self._add(self._listed, part)
                part = []
            first_id = first_id or record.id
            part.append(record)
        if part:
            self._add(self._listed, part)
            self.documents.append(self._listed)

    def _add_result(self, result: Result) -> None:
        """Two records of one file are copies unless they differ, as with other `--pages`."""
        content = hash(tuple(reference.raw for reference in result.references))
        if result.error:
            self.failed += 1
        elif (result.sha256, content) in self._seen:
            self.copies += 1
        else:
            if result.sha256:
                self._seen.add((result.sha256, content))
            self.documents.append(Document(result.source, result.doi))
            self._add(self.documents[-1], result.references)

    def _add(self, document: Document, references: list[Reference]) -> None:
        self.left_out += len(references)
        for work in _works(references):
            fields, raw, citations = work.fields, work.reference.raw, len(work.citations)
            names = tuple(map(self._person, fields.author or fields.editor))
            key = marks(fields, names, raw)
            if not (key.title or key.shelf or key.doi or key.pages):
                continue
            variant = self.variants.get(key) or self._new_variant(key, fields, raw)
            if not variant.names or _fullness(names) > _fullness(variant.names):
                variant.names = names
            variant.printed += [each.raw for each in work.citations if each.kind == "full"]
            if key.letter and document is not self._listed:  # which may hold many papers' lists
                variant.lettered_in = variant.lettered_in or set()
                variant.lettered_in.add(len(self.documents))
            variant.documents += variant not in document.cites
            variant.citations += citations
            document.cites[variant] = document.cites.get(variant, 0) + citations
            self.left_out -= citations

    def _person(self, name: Name) -> Person:
        key = name.family, name.given, name.literal
        return self._names.get(key) or self._names.setdefault(key, Person.of(name))

    def _new_variant(self, key: Marks, fields: Fields, raw: str) -> Variant:
        container, kind = intern(fields.container or ""), intern(fields.type or FALLBACK_TYPE)
        self.variants[key] = Variant(key, raw, fields.title or "", container, kind, (), [])
        return self.variants[key]


def _fullness(names: tuple[Person, ...]) -> tuple[int, int]:
    return len(names), sum(len(name.printed) for name in names)


def _works(references: list[Reference]) -> list[Work]:
    """Without short citations to follow, the report's own merging does it all."""
    if all(each.kind == "full" for each in references):
        return [Work(each.fields, each, [each]) for each in references]
    return works(references)
