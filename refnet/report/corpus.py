"""Who cites what: records, read once and kept in a small form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from sys import intern

from refnet.export.entries import FALLBACK_TYPE
from refnet.export.records import Record
from refnet.record import Fields, Name, Reference, Result
from refnet.report.variants import Marks, Variant, marks
from refnet.resolve.works import works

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
        self._names: dict[Name, Name] = {}
        self._digests: set[str] = set()
        listed, part = Document(LIST_NAME), list[Reference]()
        for record in records:
            if isinstance(record, Result):
                self._add_result(record)
                continue
            if len(part) >= LIST_PART and record.kind == "full":
                self._add(listed, part)
                part = []
            part.append(record)
        if part:
            self._add(listed, part)
            self.documents.append(listed)

    def _add_result(self, result: Result) -> None:
        if result.error:
            self.failed += 1
        elif result.sha256 in self._digests:
            self.copies += 1
        else:
            if result.sha256:
                self._digests.add(result.sha256)
            self.documents.append(Document(result.source, result.doi))
            self._add(self.documents[-1], result.references)

    def _add(self, document: Document, references: list[Reference]) -> None:
        self.left_out += len(references)
        for fields, raw, citations in _cited(references):
            key = marks(fields, raw)
            if not (key.title or key.shelf or key.identifier or key.pages):
                continue
            variant = self.variants.get(key) or self._new_variant(key, fields, raw)
            names = fields.author or fields.editor
            if len(names) > len(variant.names):
                variant.names = tuple(self._names.setdefault(name, name) for name in names)
            variant.documents += variant not in document.cites
            variant.citations += citations
            document.cites[variant] = document.cites.get(variant, 0) + citations
            self.left_out -= citations

    def _new_variant(self, key: Marks, fields: Fields, raw: str) -> Variant:
        container, kind = intern(fields.container or ""), intern(fields.type or FALLBACK_TYPE)
        self.variants[key] = Variant(key, raw, fields.title or "", container, kind, ())
        return self.variants[key]


def _cited(references: list[Reference]) -> Iterator[tuple[Fields, str, int]]:
    """Each work's values, text and citations. A bibliography alone already lists each once."""
    if all(each.kind == "full" and each.location == "bibliography" for each in references):
        return ((each.fields, each.raw, 1) for each in references)
    return ((work.fields, work.reference.raw, len(work.citations)) for work in works(references))
