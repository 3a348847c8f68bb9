"""Bibliography entries."""

from __future__ import annotations

from random import Random

from refnet.train.example import Example, from_markup
from refnet.train.synthetic.house import HouseStyle, tag, tidy
from refnet.train.synthetic.languages import pick_language
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.records import Record

REPEATED_AUTHOR = 0.06


def render_entries(records: list[Record], count: int, seed: int) -> list[Example]:
    """`count` entries, each in a style of its own."""
    rng = Random(f"entries {seed}")
    library = Library(records, rng)
    entries: list[str] = []
    while len(entries) < count:
        style = HouseStyle(rng, pick_language(rng), "list")
        repeated = rng.random() < REPEATED_AUTHOR
        entries.append(write_entry(style, library, rng.randint(1, 120), repeated))
    rng.shuffle(entries)
    return [from_markup(tidy(entry), f"synthetic-{index}") for index, entry in enumerate(entries)]


def write_entry(
    style: HouseStyle, library: Library, number: int, repeated: bool, record: Record | None = None
) -> str:
    """One entry as markup: of `record`, or else of any kind of work or source."""
    kind = record.kind if record else style.write("listed_kind")
    if kind == "source":
        body = style.write("source")
    else:
        idem = style.write("same_author") if repeated else ""
        body = style.cite(kind, record or library.draw(kind, style.language), idem=idem)
    label = style.write("list_label", {"n": tag("number", str(number))}.get)
    return tag("ref", label + body) + style.write("entry_end")
