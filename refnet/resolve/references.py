"""Tagged citations to references: the order of the steps."""

from __future__ import annotations

import dataclasses

from refnet.labels import Citation
from refnet.record import Fields, Name, Reference
from refnet.resolve.compare import creators
from refnet.resolve.csl_type import infer_type
from refnet.resolve.fit import Query, Target, fit
from refnet.resolve.idem import fill_in, repeated_names
from refnet.resolve.kinds import Kind, kind_of, means_previous
from refnet.resolve.links import Catalogue
from refnet.resolve.reading import Reading, read
from refnet.resolve.segments import NAMES


def resolve(citations: list[Citation]) -> list[Reference]:
    """One document's citations, in reading order, with their values read and their links made."""
    catalogue = Catalogue()
    resolved: dict[int, Reference] = {}
    # The bibliography goes first, since a note may cite an entry that is printed after it.
    places = dict.fromkeys(["bibliography", *(citation.location for citation in citations)])
    for place in places:
        previous: Target | None = None
        names: list[Name] = []
        for position, citation in enumerate(citations):
            if citation.location == place:
                reading = read(citation)
                reference, previous = _link(f"r{position + 1}", reading, previous, names, catalogue)
                resolved[position] = reference
                names = _names_after(reading, previous, names)
    return [resolved[position] for position in range(len(citations))]


def resolve_list(citations: list[Citation]) -> list[Reference]:
    """The lines of a pasted list, which need not belong together, and so are not linked."""
    references = []
    names: list[Name] = []
    for number, citation in enumerate(citations, 1):
        reading = read(citation)
        short = kind_of(reading) is Kind.SHORT
        if not short:
            fill_in(reading, names)
        references.append(_reference(f"r{number}", reading, short))
        names = creators(reading.fields) if not short and _is_list_entry(reading) else []
    return references


def _link(
    id: str, reading: Reading, previous: Target | None, names: list[Name], catalogue: Catalogue
) -> tuple[Reference, Target | None]:
    """The reference, and the work that an "ibid." after it would mean."""
    kind, target = kind_of(reading), None
    if reading.citation.location == "bibliography" and not reading.first("ibid", "backref"):
        kind = Kind.FULL if reading.fields.title else kind
    if kind is not Kind.FULL:
        query = Query(reading, repeated_names(reading, names) + creators(reading.fields))
        adjacent = means_previous(reading) or (
            reading.first("ibid") and previous and fit(query, previous)
        )
        target = previous if adjacent else catalogue.find(query)
        if not target and reading.first("idem") and reading.first("backref") and query.title:
            # The name that was meant may stand in the prose, where no citation was found.
            target = catalogue.find(Query(reading, []))
    if short := kind is Kind.SHORT or target is not None:
        reference = _reference(id, reading, short, target.id if target else None)
        if target:
            catalogue.add_alias(reading.alias, target)
    else:
        fill_in(reading, names)
        reference, target = _reference(id, reading, short), Target(id, reading)
        catalogue.add(target)
    if target:
        catalogue.cited_in(reading.citation, target)
    return reference, target


def _names_after(reading: Reading, target: Target | None, names: list[Name]) -> list[Name]:
    """The names that a "ders." in the next citation would stand for."""
    if target:
        return creators(target.reading.fields)
    if means_previous(reading):
        return names
    return repeated_names(reading, names) + creators(reading.fields)


def _is_list_entry(reading: Reading) -> bool:
    """Whether the line begins with its names or its dash, after any list number."""
    first = next((s for s in reading.segments if s.label != "number"), None)
    if first is None or first.label not in (*NAMES, "idem"):
        return False
    number = reading.first("number")
    start = number.end if number and number.end <= first.start else 0
    return not any(c.isalpha() for c in reading.citation.text[start : first.start])


def _reference(id: str, reading: Reading, short: bool, refers_to: str | None = None) -> Reference:
    citation = reading.citation
    return Reference(
        id=id,
        kind="short" if short else "full",
        location=citation.location,
        marker=citation.marker,
        confidence=citation.confidence,
        raw=citation.text,
        refers_to=refers_to,
        page_label=citation.page_label,
        context=citation.context,
        boxes=list(citation.boxes),
        fields=_final_fields(reading, short),
    )


def _final_fields(reading: Reading, short: bool) -> Fields:
    """Type a full reference. Pages in a short citation, or of a book in a note, are those cited."""
    fields = dataclasses.replace(reading.fields)
    if not short:
        labels = {segment.label for segment in reading.segments}
        fields.type = infer_type(fields, reading.citation.text, labels)
    book_in_note = fields.type == "book" and reading.citation.location != "bibliography"
    if (short or book_in_note) and not fields.locator:
        fields.locator, fields.pages = fields.pages, None
    return fields
