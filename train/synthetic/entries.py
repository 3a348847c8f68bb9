"""Bibliography entries, singly and as one paper's list."""

from __future__ import annotations

from random import Random

from refnet.train.example import Example, from_markup
from refnet.train.synthetic import csl
from refnet.train.synthetic.house import HouseStyle, tag, tidy
from refnet.train.synthetic.languages import pick_language
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.records import Record

CSL_SHARE = 0.2  # the rest are in house styles, which vary more and cost a tenth
REPEATED_AUTHOR = 0.06  # of single entries
SECOND_WORK = 0.18  # of a list's entries, those by the author before


def render_entries(records: list[Record], count: int, seed: int) -> list[Example]:
    """`count` entries in as many styles as can be."""
    rng = Random(f"entries {seed}")
    library = Library(records, rng)
    rendered = csl.batches(library, "list", int(count * CSL_SHARE))
    entries = [entry for _, batch in rendered for entry in batch]
    while len(entries) < count:
        style = HouseStyle(rng, pick_language(rng), "list")
        kind = style.write("listed_kind")
        if kind == "source":
            body = style.write("source")
        else:
            idem = style.write("same_author") if rng.random() < REPEATED_AUTHOR else ""
            body = style.cite(kind, library.draw(kind, style.language), idem=idem)
        entries.append(_entry(style, body, rng.randint(1, 120)))
    rng.shuffle(entries)
    return [from_markup(entry, f"synthetic-entry-{index}") for index, entry in enumerate(entries)]


def write_list(style: HouseStyle, library: Library, count: int) -> list[str]:
    """A bibliography of up to `count` works as markup, sorted by name unless it is numbered."""
    kinds = [style.write("listed_kind") for _ in range(count)]
    works = [library.draw(kind, style.language) for kind in kinds if kind != "source"]
    if not style.numbered:
        works.sort(key=_sort_key)
    idem = style.write("same_author") if style.rng.random() < 0.4 and not style.numbered else ""
    entries = []
    for index, work in enumerate(works):
        before = works[index - 1].authors if index else []
        repeated = bool(before and work.authors) and style.rng.random() < SECOND_WORK
        if repeated:
            work.authors = before
        body = style.cite(work.kind, work, idem=idem if repeated else "")
        entries.append(_entry(style, body, index + 1))
    return entries


def _entry(style: HouseStyle, body: str, number: int) -> str:
    label = style.write("list_label", {"n": tag("number", str(number))}.get)
    return tidy(tag("ref", label + body) + style.write("entry_end"))


def _sort_key(work: Record) -> str:
    names = [person.family or "" for person in work.authors or work.editors]
    return work.values.get("organisation", " ".join(names) or work.values["title"]).casefold()
