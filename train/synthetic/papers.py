"""Short whole papers, typeset, with the labels of their notes and bibliography."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from refnet.record import Json
from refnet.train.example import Example, from_markup
from refnet.train.synthetic.engine import compile_typst
from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.grammar import capitalise
from refnet.train.synthetic.house import HouseStyle, tag
from refnet.train.synthetic.languages import pick_language
from refnet.train.synthetic.layout import Run, page_capacity, pick_look, set_in_runs
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.matter import Block, Matter
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.records import Record
from refnet.train.synthetic.turning import turn_pages

PAGES = (3, 6)  # aimed at; headings, tables and page breaks add to it
LIST_SHARE = 0.3  # of the text, in a paper with a bibliography
ENTRY_LENGTH = 170  # characters, with the rest of its last line

_KEYS = ((3, "", 2), (3, "", 2), (4, "", 2), (2, "", 2), (9, " ", 4))  # letters, gap, digits
_LABEL = re.compile(r"(\[[^\]]*\]|\S+) ")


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
        yield typeset_paper(composer, pick_look(composer.rng), f"synthetic-paper-{seed}-{index}")


def typeset_paper(composer: Composer, look: Json, name: str) -> Paper:
    return _Draft(composer, look, name).typeset()


class _Draft:
    """Writes one paper as the blocks that data/paper.typ sets."""

    def __init__(self, composer: Composer, look: Json, name: str) -> None:
        self.composer, self.rng, self.look, self.name = composer, composer.rng, look, name
        language = pick_language(self.rng)
        self.style = HouseStyle(self.rng, language, "note")
        styles = (HouseStyle(self.rng, language, "list") for _ in itertools.count())
        self.list_style = next(s for s in styles if s.numbered == (look["labels"] == "numbers"))
        self.matter = Matter(composer, self.style, look)
        self.notes_at, self.has_list = look["notes_at"], look["has_list"]
        self.note_rate = self.rng.uniform(0.05, 0.25) * (1 if self.has_list else 2)
        self.blocks: list[Block] = []
        self.entries: list[Example] = []
        self.notes: list[Example] = []
        self.endnotes: list[tuple[int, list[Run]]] = []
        self.length = 0

    def typeset(self) -> Paper:
        look, chapters = self.look, []
        size = self.rng.uniform(*PAGES) * page_capacity(look) * (1 + look["double"] / 2)
        for _ in range(look["chapters"]):
            title, author = self._write("heading"), self._write("someone")
            chapter = {"title": title, "byline": [author, self._write("university")]}
            chapter |= {"heads": [author, title[:45]]}
            chapters.append(chapter | self._chapter(size / look["chapters"] ** 0.7))
        paper = {
            "look": look,
            "language": self.style.language,
            "cover": self.matter.cover(self.list_style) if look["cover"] else [],
            "stamp": self.matter.stamp(),
            "foot": self.style.write("running_foot"),
            "chapters": chapters,
            "back_matter": self.matter.back(),
        }
        pdf = compile_typst("paper", {"paper": json.dumps(paper)}, "pdf")
        return Paper(turn_pages(pdf, self.rng) if look["turned"] else pdf, self.entries, self.notes)

    def _write(self, rule: str) -> str:
        return capitalise(self.style.write(rule))

    def _sentences(self, low: int, high: int) -> list[str]:
        sentences = [self.composer.sentence(self.style) for _ in range(self.rng.randint(low, high))]
        self.length += sum(map(len, sentences))
        return sentences

    def _chapter(self, size: float) -> Json:
        """The body, its last paragraph, and the lists, which may have columns of their own."""
        share = LIST_SHARE * self.rng.uniform(0.4, 1.5) if self.has_list else 0
        end, self.blocks, self.endnotes = self.length + size * (1 - share), [], []
        while self.length < end:
            self._paragraph()
            if self.rng.random() < 0.4:
                self._interruption()
        lists: list[Block] = []
        if self.endnotes:
            lists += [("back_heading", self._write("notes_heading")), ("endnotes", self.endnotes)]
        if self.has_list:
            lists += self._bibliography(max(4, int(size * share / ENTRY_LENGTH)))
        return {"body": self.blocks, "close": " ".join(self._sentences(6, 10)), "lists": lists}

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
                value = self.matter.table()
            case "picture":
                value = self._write("figure_caption")
            case _:
                value = self._sentences(2, 5)
        self.blocks.append((kind, value))
        self.length += 600 if kind in ("table", "picture") else 150

    def _bibliography(self, count: int) -> list[Block]:
        look = self.look
        blocks: list[Block] = [("break", 0)] * (self.rng.random() < 0.25 and not look["mixed"])
        heading = self._write("list_heading")
        blocks.append(("back_heading", heading) if look["list_heading"] else ("gap", 0))
        markups = write_list(self.list_style, self.composer.library, count)
        if look["labels"] == "keys":
            form = self.rng.choice(_KEYS)
            markups = [_with_key(markup, *form) for markup in markups]
        entries = [from_markup(markup, self.name) for markup in markups]
        self.entries += entries
        return [*blocks, ("entries", [self._labelled(entry) for entry in entries])]

    def _labelled(self, entry: Example) -> tuple[str, list[Run]]:
        """The label, which may stand in a column of its own, and the rest."""
        runs = set_in_runs(entry, self.look)
        if self.look["labels"] and (label := _LABEL.match(str(runs[0][1]))):
            return label[1], [("", str(runs[0][1])[label.end() :]), *runs[1:]]
        return "", runs


def _with_key(markup: str, letters: int, gap: str, digits: int) -> str:
    """Put a key such as [Mil04] before an entry."""
    text = re.sub(r"<[^>]*>", "", markup)
    name, year = re.search(r"[^\W\d]{3,}", text), re.search(r"\b(1[5-9]|20)\d\d", text)
    key = (name[0][:letters] if name else "Anon") + (gap + year[0][-digits:] if year else "")
    return markup.replace("<ref>", f"<ref>[{tag('number', key)}] ", 1)
