"""Group the variants of each work, in time that grows in line with their number.

A variant is compared only with the groups that share a key with it, and with each group as a
whole, never with single members. So no chain of small differences can join two works.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from refnet.report.likeness import Cited, Fit, fit
from refnet.report.variants import Marks, Variant

LARGEST_BLOCK = 12  # groups under one key; "Wang 2020" has more, and is left to narrower keys
KEY_LETTERS = 24  # of a title on its own
SHORT_KEY_LETTERS = 10  # of a title beside a name and a year
LOOSE_KEY_LETTERS = 6  # of a title beside a year alone, for when the name is lost


@dataclass(slots=True, eq=False)
class _Group:
    cited: Cited  # the first variant, with what the others add
    variants: list[Variant]


def merge(variants: Iterable[Variant]) -> list[list[Variant]]:
    """The variants of each work, the fullest and most cited first."""
    groups: list[_Group] = []
    blocks: dict[int, tuple[_Group, ...]] = {}
    for variant in sorted(variants, key=_precedence):
        cited, keys = Cited(variant.marks, variant.raw), _keys(variant.marks)
        near = dict.fromkeys(group for key in keys for group in blocks.get(key, ()))
        group, how = _best(cited, (each for each in near if not _told_apart(variant, each)))
        if group is None:
            group = _Group(cited, [variant])
            groups.append(group)
        else:
            _join(group, variant, how)
        alone = (group,)
        for key in keys:
            block = blocks.get(key)
            if block is None:
                blocks[key] = alone
            elif block and group not in block:
                blocks[key] = (*block, group) if len(block) < LARGEST_BLOCK else ()
    return [group.variants for group in groups]


def _precedence(variant: Variant) -> tuple[int, int, int, Marks]:
    """Vague variants come last, when every work that they might mean is known."""
    marks = variant.marks
    missing = (not marks.title) + (not marks.surname) + (not marks.year)
    return missing, -variant.documents, -len(marks.title), marks


def _keys(marks: Marks) -> list[int]:
    """One misprint or one missing value leaves at least one key whole. Hashes save memory."""
    title = marks.title.replace(" ", "")
    name, year = marks.surname, marks.year
    keys: list[object] = [key for key in (marks.doi, marks.shelf) if key]
    if title:
        keys += [
            ("title", title[:KEY_LETTERS]),
            ("whole", name, year, title, marks.volume),
            ("start", name, year, title[:SHORT_KEY_LETTERS]),
            ("end", name[:1], year, title[-SHORT_KEY_LETTERS:]),
            ("start", year, title[:LOOSE_KEY_LETTERS]),
            ("end", year, title[-LOOSE_KEY_LETTERS:]),
        ]
    if name:
        keys += [("name", name, year), ("name", name, title[:KEY_LETTERS])]
    if marks.pages:
        keys.append(("pages", year, marks.pages))
    if marks.volume and marks.pages:
        keys.append(("place", name or marks.container, marks.volume, marks.pages[0]))
    return list(map(hash, keys))


def _told_apart(variant: Variant, group: _Group) -> bool:
    """Whether one document cites the two under different letters, as "1993a" and "1993b"."""
    documents = variant.lettered_in
    return documents is not None and any(
        each.marks.letter != variant.marks.letter and not documents.isdisjoint(each.lettered_in)
        for each in group.variants
        if each.lettered_in
    )


def _best(cited: Cited, near: Iterable[_Group]) -> tuple[_Group | None, Fit]:
    """The group that fits best. A variant that fits two different works alike joins neither."""
    best, found = Fit.NONE, list[_Group]()
    for group in near:
        how = fit(group.cited, cited)
        if how > best:
            best, found = how, [group]
        elif how and how == best:
            found.append(group)
    if not found:
        return None, Fit.NONE
    first = found[0]
    if any(not fit(first.cited, rival.cited) for rival in found[1:]):
        return None, Fit.NONE
    return first, best


def _join(group: _Group, variant: Variant, how: Fit) -> None:
    """The group learns the values that it lacked, and holds later variants to them."""
    group.variants.append(variant)
    (held, raw), new = group.cited, variant.marks
    if how == Fit.SHORTENED and len(new.title) > len(held.title):
        held, raw = held._replace(title=new.title), variant.raw
    filled = Marks._make(ours or theirs for ours, theirs in zip(held, new, strict=True))
    group.cited = Cited(filled._replace(shelf=held.shelf), raw)
