"""Whole notes: citations among signal phrases, comments and real prose."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from random import Random

from refnet.train.example import Example, from_markup
from refnet.train.synthetic import csl
from refnet.train.synthetic.grammar import capitalise, data
from refnet.train.synthetic.house import HouseStyle, tag, tidy
from refnet.train.synthetic.languages import SHARES, guess_language, pick_language
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.records import Record

CSL_SHARE = 0.2  # works in CSL styles for each note
SHORT_SHARE = 0.34  # about a third of real citations point back to an earlier one
LOCATED_SHARE = 0.55
NO_LAST_STOP = 0.07
REAL_PROSE = 0.55  # of a note's sentences, where its language has enough real ones
ENOUGH_PROSE = 300

# A sentence that cites would teach the tagger to overlook citations.
_CITES = re.compile(
    r"[A-Z][\w.]+,? \(?(?:1[5-9]|20)\d\d[a-z]?\s*[):;,]|[a-z] \((?:1[5-9]|20)\d\d|[<>§]|https?:|www"
    r"|\b(?:pp?|S|v)\. ?[\dA-Z]|(?i:\b(?:ibid|ebd|supra|op\. ?cit|a\.a\.O|vgl|et al)\b)"
)


def sort_prose(prose: list[str]) -> dict[str, list[str]]:
    """The sentences that cite nothing, by language."""
    sorted_prose: dict[str, list[str]] = {language: [] for language in SHARES}
    for sentence in prose:
        if not _CITES.search(sentence) and (language := guess_language(sentence)):
            sorted_prose[language].append(" ".join(sentence.split()))
    return sorted_prose


def compose_notes(records: list[Record], prose: list[str], count: int, seed: int) -> list[Example]:
    """`count` notes without their markers, each by an author with habits of their own."""
    rng = Random(f"notes {seed}")
    composer = Composer(Library(records, rng), prose)
    notes: list[str] = []
    for language, rendered in csl.batches(composer.library, "note", int(count * CSL_SHARE)):
        while rendered and len(notes) < count:
            notes.append(composer.note(HouseStyle(rng, language, "note"), rendered))
    while len(notes) < count:
        notes.append(composer.note(HouseStyle(rng, pick_language(rng), "note")))
    rng.shuffle(notes)
    return [from_markup(note, f"synthetic-note-{index}") for index, note in enumerate(notes)]


class Composer:
    """Fills the slots of the `note` rule."""

    def __init__(self, library: Library, prose: list[str]) -> None:
        self.library = library
        self.rng = library.rng
        self._prose = sort_prose(prose)

    def note(self, style: HouseStyle, rendered: list[str] | None = None) -> str:
        """A note as markup. It takes its citations from `rendered` while that has any."""
        note = self.text(style, "note", rendered)
        return note.removesuffix(".") if self.rng.random() < NO_LAST_STOP else note

    def sentence(self, style: HouseStyle) -> str:
        """A sentence that cites nothing."""
        real = self._prose[style.language]
        if self.rng.random() < REAL_PROSE * min(1, len(real) / ENOUGH_PROSE):
            return self.rng.choice(real)
        return self.text(style, "remark")

    def text(self, style: HouseStyle, rule: str, rendered: list[str] | None = None) -> str:
        markup = tidy(capitalise(style.write(rule, partial(self._slot, style, rendered or []))))
        elision = data(style.language).get("elision")
        return re.sub(elision, r"\1’", markup) if elision else markup

    def _slot(self, style: HouseStyle, rendered: list[str], name: str) -> str:
        match name:
            case "cite":
                return rendered.pop() if rendered else self._citation(style)
            case "again":
                return self._work(style, idem=style.write("idem"))
            case "unsigned":
                record = self.library.draw(style.write("own_kind"), style.language)
                return self._full(style, replace(record, authors=[], editors=[]))
            case "ibid":
                return self._short(style, "ibid_form")
            case "dated":
                return self._short(style, "name_and_year")
            case "sentence":
                return self.sentence(style)
            case "opening" | "ending":  # so that citations stand in the middle of real sentences
                words = self.sentence(style).split()
                cut = self.rng.randint(len(words) // 3 + 1, len(words))
                opening = " ".join(words[:cut]).rstrip(".,;:?!")
                return opening if name == "opening" else " ".join(words[min(cut, len(words) - 1) :])
            case "person":
                person = self.library.person(style.language)
                return self.rng.choice([f"{person.given} ", ""]) + (person.family or "")
        raise KeyError(f"a note has no slot @{name}")

    def _citation(self, style: HouseStyle) -> str:
        if self.rng.random() < SHORT_SHARE:
            return self._short(style, "short")
        return self._work(style)

    def _work(self, style: HouseStyle, idem: str = "") -> str:
        kind = style.write("own_kind" if idem else "cited_kind")
        if kind == "source":
            return tag("ref", style.write("source"))
        return self._full(style, self.library.draw(kind, style.language), idem)

    def _full(self, style: HouseStyle, record: Record, idem: str = "") -> str:
        located = self.rng.random() < LOCATED_SHARE
        citation = style.cite(record.kind, record, located=located, idem=idem)
        return tag("ref", citation + style.write("afterword"))

    def _short(self, style: HouseStyle, rule: str) -> str:
        record = self.library.draw(style.write("own_kind"), style.language)
        record.authors = record.authors or [self.library.person(style.language)]
        return tag("short", style.cite(rule, record, located=self.rng.random() < 0.82))
