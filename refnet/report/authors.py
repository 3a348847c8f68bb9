"""Group the names of each author: in full, with initials, or the surname alone."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from refnet.report.variants import Person, Variant

LARGEST_BLOCK = 100  # people with one surname and initial; among more, no short form is safe

_Given = tuple[str, ...]


def fullest_names(variants: list[Variant]) -> tuple[Person, ...]:
    """A work's authors in their commonest spelling, with what other variants spell out."""
    if len(variants) == 1:
        return variants[0].names
    votes: Counter[str] = Counter()
    for variant in variants:
        votes[variant.marks.surname] += len(variant.printed) if variant.names else 0
    names = max(variants, key=lambda variant: votes[variant.marks.surname]).names
    for variant in variants:
        pairs = list(zip(names, variant.names, strict=False))
        if all(ours.surname == theirs.surname for ours, theirs in pairs):
            fuller = (b if _spells_out(b.given, a.given) else a for a, b in pairs)
            names = (*fuller, *names[len(pairs) :], *variant.names[len(pairs) :])
    return names


def merge_authors(cited: Counter[Person]) -> Iterator[list[Person]]:
    """Each author's spellings, the best first. Initials that fit two people stay on their own."""
    families: dict[str, list[Person]] = defaultdict(list)
    for name in cited:
        families[name.surname].append(name)
    for family in families.values():
        for names in _people(family):
            if len(names) > 1:
                names.sort(key=lambda name: (*_flaws(name), -cited[name], name.printed))
            yield names


def _people(names: list[Person]) -> Iterable[list[Person]]:
    family: dict[_Given, list[Person]] = defaultdict(list)
    for name in names:
        family[name.given].append(name)
    found: dict[_Given, list[Person]] = {}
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
    return found.values()


def _may_be(short: _Given, full: _Given) -> bool:
    if len(short) == len(full) == 1:  # by far the commonest case
        return short == full or short[0] == full[0][0]
    if "".join(short) == "".join(full):
        return True
    pairs = zip(short, full, strict=False)
    return all(a == b or (a[0] == b[0] and min(len(a), len(b)) == 1) for a, b in pairs)


def _spells_out(full: _Given, short: _Given) -> bool:
    return len("".join(full)) > len("".join(short)) and _may_be(short, full)


def _flaws(name: Person) -> tuple[bool, ...]:
    odd_case = name.family.isupper() or name.family.islower()
    return all(len(word) == 1 for word in name.given), not name.given, odd_case
