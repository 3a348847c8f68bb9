"""Short whole papers, typeset, with the labels of their notes and bibliography."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from refnet.train.example import Example, from_markup
from refnet.train.synthetic.engine import compile_typst
from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.grammar import capitalise
from refnet.train.synthetic.house import HouseStyle
from refnet.train.synthetic.languages import pick_language
from refnet.train.synthetic.layout import Run, page_capacity, pick_look, set_in_runs
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.records import Record

PAGES = (3, 6)  # aimed at; headings, tables and page breaks add to it
LIST_SHARE = 0.3  # of the text, in a paper with a bibliography
ENTRY_LENGTH = 170  # characters, with the rest of its last line

# Where a paper has its notes, whether it has a bibliography, and how common that is.
_HABITS = {
    ("", True): 30,
    ("foot", True): 24,
    ("foot", False): 28,
    ("end", True): 7,
    ("end", False): 8,
    ("", False): 3,
}


@dataclass
class Paper:
    """A PDF, its bibliography and its notes, both in the order printed."""

    pdf: bytes
    entries: list[Example]
    notes: list[Example]


def typeset_papers(
    records: list[Record], prose: list[str], count: int, seed: int
) -> Iterator[Paper]:
    """`count` papers, each in a language, a layout and citation styles of its own."""
    composer = Composer(Library(records, Random(f"papers {seed}")), prose)
    for index in range(count):
        yield _Draft(composer, f"synthetic-paper-{seed}-{index}").typeset()


class _Draft:
    """Writes one paper as the blocks that data/paper.typ sets."""

    def __init__(self, composer: Composer, name: str) -> None:
        self.composer, self.rng, self.name = composer, composer.rng, name
        language = pick_language(self.rng)
        self.style = HouseStyle(self.rng, language, "note")
        self.list_style = HouseStyle(self.rng, language, "list")
        self.look = pick_look(self.rng)
        self.notes_at, self.has_list = self.rng.choices(list(_HABITS), list(_HABITS.values()))[0]
        self.note_rate = self.rng.uniform(0.05, 0.25) * (1 if self.has_list else 2)
        self.blocks: list[tuple[str, object]] = []
        self.entries: list[Example] = []
        self.notes: list[Example] = []
        self.endnotes: list[tuple[int, list[Run]]] = []
        self.length = 0

    def typeset(self) -> Paper:
        size = self.rng.uniform(*PAGES) * page_capacity(self.look)
        chapters = self.rng.choices((1, 2, 3), (86, 10, 4))[0]
        for chapter in range(chapters):
            if chapter:
                self.blocks += [("break", None), ("restart", None)]
                self.blocks.append(("back_heading", self._write("heading")))
            self._chapter(size / chapters)
        if self.rng.random() < 0.45:
            self._back_matter()
        title, author = self._write("heading"), self._write("someone")
        paper = {
            "look": self.look,
            "language": self.style.language,
            "title": title,
            "byline": [author, self._write("university")],
            "heads": [author, title[:45]],
            "foot": self.style.write("running_foot"),
            "blocks": self.blocks,
        }
        pdf = compile_typst("paper", {"paper": json.dumps(paper)}, "pdf")
        return Paper(pdf, self.entries, self.notes)

    def _write(self, rule: str) -> str:
        return capitalise(self.style.write(rule))

    def _sentences(self, low: int, high: int) -> list[str]:
        sentences = [self.composer.sentence(self.style) for _ in range(self.rng.randint(low, high))]
        self.length += sum(map(len, sentences))
        return sentences

    def _chapter(self, size: float) -> None:
        share = LIST_SHARE * self.rng.uniform(0.4, 1.5) if self.has_list else 0
        end = self.length + size * (1 - share)
        while self.length < end:
            self._paragraph()
            if self.rng.random() < 0.4:
                self._interruption()
        if self.endnotes:
            self.blocks.append(("back_heading", self._write("notes_heading")))
            self.blocks.append(("endnotes", self.endnotes))
            self.endnotes = []
        if self.has_list:
            self._bibliography(max(3, int(size * share / ENTRY_LENGTH)))

    def _paragraph(self) -> None:
        runs: list[Run] = []
        for sentence in self._sentences(3, 9):
            if self.has_list and self.rng.random() < 0.15:
                rule = "numbers_cited" if self.list_style.numbered else "name_cited"
                sentence = re.sub(r"(?=\.$)", f" {self._write(rule)}", sentence)
            runs.append(("", f" {sentence}" if runs else sentence))
            if self.notes_at and self.rng.random() < self.note_rate:
                runs.append(self._note())
        self.blocks.append(("paragraph", runs))

    def _note(self) -> Run:
        note = from_markup(self.composer.note(self.style), self.name)
        self.notes.append(note)
        self.length += len(note.text)
        runs = set_in_runs(note, self.look)
        if self.notes_at == "foot":
            return "note", runs
        self.endnotes.append((len(self.endnotes) + 1, runs))
        return "marker", str(len(self.endnotes))

    def _interruption(self) -> None:
        kinds = ("heading", "quote", "bullets", "steps", "table", "picture")
        kind = self.rng.choices(kinds, (8, 4, 1, 1, 2, 1))[0]
        value: object
        match kind:
            case "heading":
                value = self._write("heading")
            case "quote":
                value = " ".join(self._sentences(2, 4))
            case "table":
                value = self._table()
            case "picture":
                value = self._write("figure_caption")
            case _:
                value = self._sentences(2, 5)
        self.blocks.append((kind, value))
        self.length += 600 if kind in ("table", "picture") else 150

    def _table(self) -> object:
        columns = self.rng.randint(2, 6 - self.look["columns"])
        cells = [self._write("noun") for _ in range(columns)]
        for _ in range(self.rng.randint(2, 7)):
            cells += [self._write("row_name"), *(self._write("cell") for _ in range(columns - 1))]
        caption, source = self._write("table_caption"), self._write("table_source")
        return {"columns": columns, "cells": cells, "caption": caption, "source": source}

    def _bibliography(self, count: int) -> None:
        if self.rng.random() < 0.25:
            self.blocks.append(("break", None))
        headed = self.rng.random() < 0.85
        self.blocks.append(("back_heading", self._write("list_heading")) if headed else ("gap", 0))
        markups = write_list(self.list_style, self.composer.library, count)
        entries = [from_markup(markup, self.name) for markup in markups]
        self.entries += entries
        self.blocks.append(("entries", [set_in_runs(entry, self.look) for entry in entries]))

    def _back_matter(self) -> None:
        """What follows a bibliography and can be mistaken for more of it."""
        kind = self.rng.choice(("appendix", "index", "chronology", "biography"))
        self.blocks.append(("back_heading", self._write(f"{kind}_heading")))
        if kind == "appendix":
            self.blocks.append(("paragraph", [("", " ".join(self._sentences(3, 8)))]))
            self.blocks.append(("table", self._table()))
            return
        count = self.rng.randint(1, 3) if kind == "biography" else self.rng.randint(8, 24)
        lines = sorted(self.composer.text(self.style, f"{kind}_line") for _ in range(count))
        self.blocks.append(("lines", [[("", line)] for line in lines]))
