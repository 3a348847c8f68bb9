"""New works, put together from parts of real ones and from the word lists."""

from __future__ import annotations

import re
from collections import defaultdict
from random import Random

from refnet.record import Name
from refnet.train.synthetic.grammar import Writer, capitalise
from refnet.train.synthetic.languages import SHARES, pick_language
from refnet.train.synthetic.records import Record

OWN_LANGUAGE = 0.72  # how often an author cites a work in the language of the paper
HALF_TRUST = 600  # with this many real values of a kind, half of those drawn are real
MAX_REAL = 0.75  # the real ones lean to a few fields of study, so the lists always get a turn

# For each kind of work: its fields, the rule that invents each, and how often it is there.
_IMPRINT = {"place": ("city", 0.95), "publisher": ("press", 0.9), "series": ("series", 0.1)}
_PARTS: dict[str, dict[str, tuple[str, float]]] = {
    "book": _IMPRINT | {"volume": ("tome", 0.1), "edition": ("edition_number", 0.12)},
    "chapter": _IMPRINT | {"container": ("collection", 1), "volume": ("tome", 0.1)},
    "article": {
        "container": ("journal", 1),
        "volume": ("volume_number", 0.88),
        "issue": ("issue_number", 0.55),
    },
    "paper": {"container": ("proceedings", 1), "place": ("city", 0.5), "publisher": ("press", 0.3)},
    "thesis": {"publisher": ("university", 0.9), "place": ("city", 0.3)},
    "report": {"publisher": ("institution", 0.75), "place": ("city", 0.6)},
    "news": {"container": ("newspaper", 1)},
    "web": {"container": ("website", 0.35), "url": ("address", 1)},
}
_CORPORATE = {"report": 0.45, "web": 0.35, "book": 0.03}
_ANONYMOUS = {"report": 0.12, "web": 0.25, "news": 0.3, "book": 0.03}


class Library:
    """Draws works that no corpus holds, so that a model cannot learn them by heart."""

    def __init__(self, records: list[Record], rng: Random) -> None:
        self.rng = rng
        self._writers = {language: Writer(rng, language) for language in SHARES}
        seen: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        for record in records:
            for rule, value in _parts_of(record):
                seen[record.language, rule][value] = None
        self._real = {key: list(values) for key, values in seen.items()}

    def draw(self, kind: str, cited_in: str) -> Record:
        rng = self.rng
        language = cited_in
        if rng.random() > OWN_LANGUAGE:
            language = "en" if rng.random() < 0.5 else pick_language(rng)
        if kind == "paper" and rng.random() < 0.8:
            language = "en"
        values = {"title": self._title(language), "year": self._value(language, "date")}
        for label, (rule, share) in _PARTS[kind].items():
            if rng.random() < share:
                values[label] = self._value(language, rule)
        if kind in ("article", "chapter", "paper") and rng.random() < 0.9:
            first = 1 + int(rng.expovariate(1 / 220))
            values["pages"] = f"{first}-{first + rng.randint(1, 45)}"
        for label, rule, share in (("doi", "doi", 0.05), ("url", "address", 0.03)):
            if kind != "web" and rng.random() < share * (4 if kind == "report" else 1):
                values[label] = self._value(language, rule)
                break
        if kind == "book" and rng.random() < 0.02:
            values["isbn"] = self._value(language, "isbn")
        record = Record(kind, language, values)
        self._add_people(record)
        return record

    def person(self, language: str) -> Name:
        if self.rng.random() < 0.12:
            language = pick_language(self.rng)
        given = self._value(language, "given")
        if self.rng.random() < (0.3 if language == "en" else 0.06):
            given += f" {self._value(language, 'given')[0]}."
        return Name(family=self._value(language, "surname"), given=given)

    def _add_people(self, record: Record) -> None:
        kind, language, chance = record.kind, record.language, self.rng.random
        if chance() < _CORPORATE.get(kind, 0):
            record.values["organisation"] = self._value(language, "institution")
        elif kind == "book" and chance() < 0.17:
            record.editors = self._people(language)
        elif chance() >= _ANONYMOUS.get(kind, 0.005):
            record.authors = self._people(language)[: 1 if kind == "thesis" else None]
        if chance() < {"chapter": 0.85, "book": 0.05, "paper": 0.15}.get(kind, 0):
            record.editors = self._people(language)
        if kind == "book" and chance() < 0.05:
            record.translators = [self.person(language)]

    def _people(self, language: str) -> list[Name]:
        count = self.rng.choices(range(1, 7), (66, 21, 8, 3, 1, 1))[0]
        return [self.person(language) for _ in range(count)]

    def _title(self, language: str) -> str:
        title = self._value(language, "heading")
        if len(title) < 60 and self.rng.random() < 0.25:
            joint = " " if title[-1] in "?!." else self._writers[language].write("subtitle_mark")
            title += joint + self._value(language, "subheading")
        if language == "en" and self.rng.random() < 0.4:
            title = re.sub(r"(?<= )[a-z](?=\w{4})", lambda match: match[0].upper(), title)
        return title

    def _value(self, language: str, rule: str) -> str:
        real = self._real.get((language, rule), [])
        if self.rng.random() < min(MAX_REAL, len(real) / (len(real) + HALF_TRUST)):
            return self.rng.choice(real)
        value = self._writers[language].write(rule)
        return capitalise(value) if rule in ("heading", "subheading", "collection") else value


def _parts_of(record: Record) -> list[tuple[str, str]]:
    """A real work's values, under the names of the rules that invent their like."""
    container = "journal" if record.kind == "article" else "collection"
    rules = {"title": "heading", "container": container, "place": "city", "publisher": "press"}
    rules |= {"series": "series", "organisation": "institution"}
    parts = [(rules[label], text) for label, text in record.values.items() if label in rules]
    halves = re.split(r"(?<=\w{4})[.:] (?=\w)", record.values.get("title", ""), maxsplit=1)
    if len(halves) == 2:
        parts += [("heading", halves[0]), ("subheading", halves[1])]
    for name in record.authors:
        family, given = name.family or "", name.given or ""
        if len(family) > 1:
            parts.append(("surname", family.title() if family.isupper() else family))
        if re.match(r"\w{3}", given) and not given.isupper():
            parts.append(("given", given))
    return parts
