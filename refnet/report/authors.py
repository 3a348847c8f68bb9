"""Group the names of each author: in full, with initials, or the surname alone."""

from __future__ import annotations

from collections import Counter, defaultdict

from refnet.record import Name
from refnet.report.spelling import name_words
from refnet.report.variants import Variant

LARGEST_BLOCK = 100  # people with one surname and initial; among more, no short form is safe

_Given = tuple[str, ...]


def fullest_names(variants: list[Variant]) -> tuple[Name, ...]:
    """A work's authors as its first variant has them, with what the others spell out."""
    names = variants[0].names
    for variant in variants[1:]:
        if variant.names == names:
            continue
        pairs = [
            (name_words(ours), name_words(theirs))
            for ours, theirs in zip(names, variant.names, strict=False)
        ]
        if any(ours[0] != theirs[0] for ours, theirs in pairs):
            continue
        fuller = (
            variant.names[at] if _spells_out(theirs[1], ours[1]) else names[at]
            for at, (ours, theirs) in enumerate(pairs)
        )
        names = (*fuller, *names[len(pairs) :], *variant.names[len(pairs) :])
    return names


def merge_authors(cited: Counter[Name]) -> dict[Name, Name]:
    """Each name's person. Initials that fit two people stay a name of their own."""
    families: dict[str, dict[_Given, list[Name]]] = defaultdict(lambda: defaultdict(list))
    for name in cited:
        surname, given = name_words(name)
        families[surname][given].append(name)
    people = {}
    for family in families.values():
        for names in _people(family):
            best = max(names, key=lambda name: (*_quality(name), cited[name], str(name)))
            people.update(dict.fromkeys(names, best))
    return people


def _people(family: dict[_Given, list[Name]]) -> list[list[Name]]:
    found: dict[_Given, list[Name]] = {}
    blocks: dict[str, list[_Given]] = defaultdict(list)
    for given in sorted(family, key=lambda given: (-len("".join(given)), given)):
        initial = given[0][0] if given else ""
        near = blocks[initial] if len(blocks[initial]) <= LARGEST_BLOCK else []
        fitting = [other for other in near if _may_be(given, other)]
        if len(fitting) == 1:
            found[fitting[0]] += family[given]
            continue
        found[given] = family[given]
        if given and not fitting:
            blocks[initial].append(given)
            blocks[""].append(given)
    return list(found.values())


def _may_be(short: _Given, full: _Given) -> bool:
    if "".join(short) == "".join(full):
        return True
    pairs = zip(short, full, strict=False)
    return all(a == b or (a[0] == b[0] and min(len(a), len(b)) == 1) for a, b in pairs)


def _spells_out(full: _Given, short: _Given) -> bool:
    return len("".join(full)) > len("".join(short)) and _may_be(short, full)


def _quality(name: Name) -> tuple[bool, bool]:
    spelt_out = any(len(word) > 1 for word in name_words(name)[1])
    return spelt_out, not (name.family or "").isupper()
