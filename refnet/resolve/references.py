"""Tagged citations to references: the order of the steps."""

from __future__ import annotations

import dataclasses

from refnet.labels import Citation
from refnet.record import Fields, Name, Reference
from refnet.resolve.compare import creators
from refnet.resolve.csl_type import infer_type
from refnet.resolve.fit import Query, Target, fit
from refnet.resolve.hosts import complete_from
from refnet.resolve.idem import fill_in, repeated_names
from refnet.resolve.kinds import Kind, is_new_part, kind_of, means_previous
from refnet.resolve.links import Catalogue
from refnet.resolve.reading import Reading, read
from refnet.resolve.segments import NAMES


def resolve(citations: list[Citation]) -> list[Reference]:
    """One document's citations, in reading order, with their values read and their links made.

    A citation that seemed short and led nowhere is a full one after all if a later "op. cit."
    means it. Since that changes what the citations between them mean, they are linked again.
    """
    references, first_citations = _link_all(citations, set())
    return _link_all(citations, first_citations)[0] if first_citations else references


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


def _link_all(citations: list[Citation], full: set[str]) -> tuple[list[Reference], set[str]]:
    catalogue, strays, meant = Catalogue(), Catalogue(), set()
    resolved: dict[int, Reference] = {}
    # The bibliography goes first, since a note may cite an entry that is printed after it.
    places = dict.fromkeys(["bibliography", *(citation.location for citation in citations)])
    for place in places:
        previous: Target | None = None
        names: list[Name] = []
        for position, citation in enumerate(citations):
            if citation.location != place:
                continue
            id, reading = f"r{position + 1}", read(citation)
            kind = Kind.FULL if id in full else _kind_in_place(reading)
            resolved[position], work = _link(id, reading, kind, previous, names, catalogue)
            if not work and reading.fields.title and creators(reading.fields):
                if not reading.first("ibid", "backref"):
                    strays.add(Target(id, reading))
                elif stray := strays.find(Query(reading, creators(reading.fields))):
                    meant.add(stray.id)
            if not reading.is_aside:
                previous, names = work, _names_after(reading, work, names)
    return [resolved[position] for position in range(len(citations))], meant


def _kind_in_place(reading: Reading) -> Kind:
    listed = reading.citation.location == "bibliography" and not reading.first("ibid", "backref")
    return Kind.FULL if listed and reading.fields.title else kind_of(reading)


def _link(
    id: str,
    reading: Reading,
    kind: Kind,
    previous: Target | None,
    names: list[Name],
    catalogue: Catalogue,
) -> tuple[Reference, Target | None]:
    """The reference, and the work that an "ibid." after it would mean."""
    target = None if kind is Kind.FULL else _cited_before(reading, previous, names, catalogue)
    if kind is Kind.SHORT or target:
        reference = _reference(id, reading, True, target.id if target else None)
        if target:
            catalogue.add_alias(reading.alias, target)
    else:
        fill_in(reading, names)
        host = None
        if is_new_part(reading):
            host = previous if reading.first("ibid") else catalogue.find_host(reading)
        if host:
            complete_from(host.reading.fields, reading.fields)
        reference, target = (
            _reference(id, reading, False, host.id if host else None),
            Target(id, reading),
        )
        catalogue.add(target)
    if target:
        catalogue.cited_in(reading.citation, target)
    return reference, target


def _cited_before(
    reading: Reading, previous: Target | None, names: list[Name], catalogue: Catalogue
) -> Target | None:
    query = Query(reading, repeated_names(reading, names) + creators(reading.fields))
    if means_previous(reading) or (reading.first("ibid") and previous and fit(query, previous)):
        return previous
    target = catalogue.find(query)
    if not target and reading.first("idem") and reading.first("backref") and query.title:
        # The name that was meant may stand in the prose, where no citation was found.
        return catalogue.find(Query(reading, []))
    return target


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
