"""Each work of a document once, with all the citations of it."""

from __future__ import annotations

import dataclasses
import re
from collections import defaultdict
from dataclasses import dataclass

from refnet.record import Fields, Name, Reference
from refnet.resolve import compare
from refnet.resolve.compare import fold
from refnet.resolve.csl_type import infer_type

TITLE_START = 16  # letters of a title under which a work is looked up
MOST_COMPARED = 25  # works tried under each key, latest first, which keeps the time linear


@dataclass
class Work:
    """A cited work: its merged values, its richest full reference, and every citation in order."""

    fields: Fields
    reference: Reference
    citations: list[Reference]


def works(references: list[Reference]) -> list[Work]:
    """The works that one document's references cite, in the order of their first citation."""
    found = distinct([reference for reference in references if reference.kind == "full"])
    by_id = {reference.id: work for work in found for reference in work.citations}
    owner = {id(reference): work for work in found for reference in work.citations}
    cited: dict[int, Work] = {}
    for reference in references:
        work = owner.get(id(reference)) or by_id.get(reference.refers_to or "")
        if work is None:
            continue
        if id(work) not in cited:
            cited[id(work)] = Work(work.fields, work.reference, [])
        cited[id(work)].citations.append(reference)
    return list(cited.values())


def distinct(full: list[Reference]) -> list[Work]:
    """Group full references by work. One that fits two works equally stands alone."""
    groups: list[Work] = []
    index: dict[str, list[Work]] = defaultdict(list)
    for reference in sorted(full, key=_richness, reverse=True):
        keys = _keys(reference)
        near = {id(work): work for key in keys for work in index[key][-MOST_COMPARED:]}
        fitting = [work for work in near.values() if _is_cited_by(work, reference)]
        if len(fitting) > 1:
            fitting = [work for work in fitting if fold(work.reference.raw) == fold(reference.raw)]
        if fitting:
            _complete(fitting[0].fields, reference.fields)
            fitting[0].citations.append(reference)
            continue
        groups.append(Work(_own_copy(reference), reference, [reference]))
        for key in keys:
            index[key].append(groups[-1])
    return groups


def _richness(reference: Reference) -> tuple[int, bool, int]:
    values = reference.fields.to_dict()
    values.pop("locator", None)
    return len(values), reference.location == "bibliography", len(str(values))


def _keys(reference: Reference) -> list[str]:
    fields = reference.fields
    name = "".join(word for n in compare.creators(fields)[:1] for word in compare.surname(n))
    keys = {
        "doi": fold(fields.doi),
        "start": fold(fields.title)[:TITLE_START],
        "name": name and name + (fields.year or ""),
        "whole": name + fold(fields.title) + _shelf(fields) + (fields.year or ""),
        "raw": fold(reference.raw),
    }
    return [f"{kind} {key}" for kind, key in keys.items() if key]


def _shelf(fields: Fields) -> str:
    """Where a work without a title stands."""
    parts = (fields.container, fields.volume, fields.archive, fields.archive_location, fields.url)
    return " ".join(word for part in parts for word in compare.words(part))


def _is_cited_by(work: Work, reference: Reference) -> bool:
    one, other = work.fields, reference.fields
    if one.doi and other.doi:
        return one.doi.lower() == other.doi.lower()
    if _conflict(one, other):
        return False
    if one.title and other.title:
        return _titles_agree(one, other)
    if _shelf(one) and _shelf(one) == _shelf(other):
        return bool(one.archive_location or one.url or (one.pages and other.pages))
    return not (one.title or other.title) and fold(work.reference.raw) == fold(reference.raw)


def _conflict(one: Fields, other: Fields) -> bool:
    """Whether both print a value that tells works, volumes or editions apart, and differ in it."""
    for label in ("year", "volume", "issue", "edition", "archive_location"):
        ours, theirs = getattr(one, label), getattr(other, label)
        if ours and theirs and _essence(ours) != _essence(theirs):
            return True
    if one.container and other.container and _pages_apart(one, other):
        return True
    return any(
        not compare.same_name(a, b) or compare.initials_differ(a, b)
        for a, b in zip(compare.creators(one)[:1], compare.creators(other), strict=False)
    )


def _essence(value: str) -> list[str]:
    return compare.numbers(re.sub(r"(\d+)", r" \1 ", value)) or [fold(value)]


def _pages_apart(one: Fields, other: Fields) -> bool:
    """Notes often give the pages cited where the bibliography gives the whole range."""
    ours, theirs = ([int(n) for n in re.findall(r"\d{1,9}", f.pages or "")] for f in (one, other))
    return bool(ours and theirs) and (min(ours) > max(theirs) or min(theirs) > max(ours))


def _titles_agree(one: Fields, other: Fields) -> bool:
    named = bool(compare.creators(one) and compare.creators(other))
    dated = bool(one.year and other.year)
    if not named and one.container and other.container and not _same_container(one, other):
        return False
    if compare.same_title(one.title, other.title):
        if named or dated:
            return True
        unsigned = not (compare.creators(one) or compare.creators(other))
        return unsigned and (not one.url or not other.url or one.url == other.url)
    return named and dated and compare.same_main_title(one.title, other.title)


def _same_container(one: Fields, other: Fields) -> bool:
    return compare.same_title(one.container, other.container)


def _own_copy(reference: Reference) -> Fields:
    fields = Fields.from_dict(reference.fields.to_dict())
    return dataclasses.replace(
        fields, locator=None, type=fields.type or infer_type(fields, reference.raw)
    )


def _complete(fields: Fields, more: Fields) -> None:
    """Fill in what `fields` lacks, and take the fuller list of names."""
    for label, value in vars(more).items():
        held = getattr(fields, label)
        if label == "locator" or not value:
            continue
        if isinstance(value, list):
            same_people_in_another_role = not held and value in (fields.author, fields.editor)
            if _fullness(value) > _fullness(held) and not same_people_in_another_role:
                setattr(fields, label, list(value))
        elif not held or (label == "type" and held == "document"):
            setattr(fields, label, value)


def _fullness(names: list[Name]) -> tuple[int, int]:
    return len(names), sum(len(name.given or "") for name in names)
