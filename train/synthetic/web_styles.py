"""Entries in the styles of the web: science's, a card with the title first, an encyclopedia's."""

from __future__ import annotations

from functools import cache
from random import Random

from refnet.train.example import Example, from_markup
from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.grammar import Choice, Writer, data, parse, rules
from refnet.train.synthetic.house import HouseStyle, tidy
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.records import Record

PART = "¶"  # stands between the blocks of an entry, and between the parts of a frame
_FAMILIES = {"science": 5, "card": 3, "encyclopedia": 2}
_TEAMS, _LINKED = 0.6, 0.4  # of articles and papers: those by a team, and those with a DOI


class WebLibrary(Library):
    """Its articles have science's long lists of authors, and its DOIs."""

    def draw(self, kind: str, cited_in: str) -> Record:
        record, rng = super().draw(kind, cited_in), self.rng
        if kind in ("article", "paper") and record.authors and rng.random() < _TEAMS:
            more = 1 + int(rng.expovariate(1 / 4))
            record.authors += [self.person(record.language) for _ in range(more)]
        if kind == "article" and rng.random() < _LINKED:
            record.values["doi"] = self._value(record.language, "doi")
        return record


def site_writer(rng: Random, language: str) -> Writer:
    """Keeps to one site's habits of markup."""
    writer = Writer(rng, language)
    writer.rules = writer.rules | _table("free") | _table("habit") | _table("words", language)
    return writer


def web_style(rng: Random, family: str) -> HouseStyle:
    style = HouseStyle(rng, "en", "list")
    style.rules = _table("free") | rules("en", "numeric") | _table("family", family)
    return style


def web_entries(records: list[Record], count: int, seed: int) -> list[Example]:
    """`count` entries for the tagger, as the reader gives them: a break has become a stop."""
    rng = Random(f"web entries {seed}")
    library = WebLibrary(records, rng)
    families = rng.choices(list(_FAMILIES), list(_FAMILIES.values()), k=count)
    entries: list[str] = []
    while len(entries) < count:
        entries += write_list(web_style(rng, families[len(entries)]), library, 2)
    return [
        from_markup(tidy(entry.replace(PART, ". ")), f"web-entry-{index}")
        for index, entry in enumerate(entries[:count])
    ]


@cache
def _table(name: str, key: str = "") -> dict[str, Choice]:
    templates = data("web")[name].get(key, {}) if key else data("web")[name]
    sticky = name in ("habit", "family")
    return {rule: parse(text, sticky) for rule, text in templates.items()}
