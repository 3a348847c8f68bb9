"""Group the variants of each work, in time that grows in line with their number.

A variant is compared only with the groups that share a key with it, and with each group as a
whole, never with single members. So no chain of small differences can join two works.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from refnet.report.likeness import Fit, fit
from refnet.report.variants import Marks, Variant

LARGEST_BLOCK = 12  # groups under one key; "Wang 2020" fills up, and narrower keys take over
KEY_LETTERS = 24  # of a title on its own
SHORT_KEY_LETTERS = 10  # of a title beside a name or a year


@dataclass(slots=True, eq=False)
class _Group:
    marks: Marks  # the first variant's, with what the others add
    raw: str
    variants: list[Variant]


def merge(variants: Iterable[Variant]) -> list[list[Variant]]:
    """The variants of each work, the fullest and most cited first."""
    groups: list[_Group] = []
    blocks: dict[str, tuple[_Group, ...]] = {}
    for variant in sorted(variants, key=_precedence):
        keys = _keys(variant.marks)
        near = dict.fromkeys(group for key in keys for group in blocks.get(key, ()))
        group, how = _best(variant, near)
        if group is None:
            group = _Group(variant.marks, variant.raw, [variant])
            groups.append(group)
        else:
            _join(group, variant, how)
        for key in keys:
            block = blocks.get(key, ())
            if len(block) < LARGEST_BLOCK and group not in block:
                blocks[key] = (*block, group)
    return [group.variants for group in groups]


def _precedence(variant: Variant) -> tuple[int, int, bool, Marks]:
    """Vague variants come last, when every work that they might mean is known."""
    marks = variant.marks
    missing = (not marks.title) + (not marks.surname) + (not marks.year)
    return missing, -variant.documents, not marks.main_title, marks


def _keys(marks: Marks) -> list[str]:
    """One misprint or one missing value leaves at least one key whole."""
    title = marks.title.replace(" ", "")
    name, year = marks.surname, marks.year
    keys = []
    if title:
        keys += [
            f"t{title[:KEY_LETTERS]}",
            f"s{name} {year} {title[:SHORT_KEY_LETTERS]}",
            f"e{year} {title[-SHORT_KEY_LETTERS:]} {name[:1]}",
            f"w{name} {marks.volume} {title} {year}",
        ]
    if name:
        keys.append(f"n{name} {year}")
    if marks.volume and marks.pages:
        keys.append(f"p{marks.volume} {marks.pages[0]} {name or marks.container}")
    return keys + [key for key in (marks.identifier, marks.shelf) if key]


def _best(variant: Variant, near: Iterable[_Group]) -> tuple[_Group | None, Fit]:
    """The group that fits best. A variant that fits two different works alike joins neither."""
    best, found = Fit.NONE, list[_Group]()
    for group in near:
        how = fit(group.marks, group.raw, variant.marks, variant.raw)
        if how > best:
            best, found = how, [group]
        elif how and how == best:
            found.append(group)
    if not found:
        return None, Fit.NONE
    first = found[0]
    if any(not fit(first.marks, first.raw, rival.marks, rival.raw) for rival in found[1:]):
        return None, Fit.NONE
    return first, best


def _join(group: _Group, variant: Variant, how: Fit) -> None:
    """The group learns the values that it lacked, and holds later variants to them."""
    group.variants.append(variant)
    held, new = group.marks, variant.marks
    if how == Fit.SHORTENED and len(new.title) > len(held.title):
        held, group.raw = held._replace(title=new.title, main_title=new.main_title), variant.raw
    filled = Marks._make(ours or theirs for ours, theirs in zip(held, new, strict=True))
    group.marks = filled._replace(main_title=held.main_title)
