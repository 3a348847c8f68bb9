"""Training papers, read by our own reader, with what is known of their lines and notes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from refnet.document import Document
from refnet.errors import RefnetError
from refnet.prepare import notes_of, outside
from refnet.read import read
from refnet.read.options import ReadOptions
from refnet.read.passage import Passage
from refnet.train.align import Haystack, alike, fold, labelled_note, moved
from refnet.train.corpora import excite, tei
from refnet.train.example import Example
from refnet.train.progress import progress, say

_READER = "pdfium"  # the same lines as pdfplumber's, in a fraction of the time
_SENTENCE_END = re.compile(r"(?<=[a-zß-ÿ]{4}[.?!]) (?=[A-ZÀ-Þ])")
_CITES = re.compile(
    r"[(\[][^)]*\d{4}|\d{4}[a-z]?[):;]|et al|(?i:\b(vgl|cf|cfr|ebd|ibid|pp?|s|v|hrsg|eds?)\.)"
    r"|http|www|§|[A-Z]\w+, [A-Z]\."
)


@dataclass
class Paper:
    id: str
    source: str
    document: Document
    lines: list[int]  # those outside the notes; `entries` and `unknown` count within these
    notes: list[str]
    entries: list[tuple[int, int]] = field(default_factory=list)
    unknown: set[int] = field(default_factory=set)
    labelled_notes: list[Example] = field(default_factory=list)

    def texts(self) -> list[str]:
        return [self.document.lines[i].text for i in self.lines]

    def sentences(self) -> list[str]:
        """Sentences of the body that cite nothing."""
        cited = self.unknown.union(*(range(*entry) for entry in self.entries))
        body = [
            line for i, line in enumerate(self.lines[: len(self.lines) * 3 // 4]) if i not in cited
        ]
        pages = (Passage(self.document, body[i : i + 40]).text for i in range(0, len(body), 40))
        return [
            sentence
            for page in pages
            for sentence in _SENTENCE_END.split(page)[1:-1]
            if 30 < len(sentence) < 300
            and sum(map(str.islower, sentence)) > 0.65 * len(sentence)
            and not _CITES.search(sentence)
        ]


def read_papers(corpus: Path) -> Iterator[Paper]:
    """Every PDF of the corpus. One that cannot be read is reported and left out."""
    labelled = {paper.pdf: paper for paper in excite.read_papers(corpus / "excite")}
    folders = ("excite", "law-zones", "law-reviews")
    paths = [path for folder in folders for path in sorted(corpus.glob(f"{folder}/*.pdf"))]
    for path in progress(paths, "Reading papers"):
        try:
            paper = open_paper(path.read_bytes(), path.stem, path.parent.name)
        except RefnetError as error:
            say(f"left out {path.parent}/{error}")
            continue
        if gold := labelled.get(path):
            references = gold.examples()
            label_entries(paper, references)
            if gold.notes_labelled:
                label_references_in_notes(paper, references)
        elif (zones := path.with_suffix(".tei.xml")).exists():
            cited = fold(tei.read_cited_zones(zones))
            paper.unknown = {i for i, text in enumerate(paper.texts()) if fold(text)[:25] in cited}
        elif paper.source == "excite":
            say(f"left out {path}: it has no {path.stem}.xml")
            continue
        yield paper


def open_paper(data: bytes, name: str, source: str) -> Paper:
    document = read(data, name, _READER, ReadOptions(ocr="never"))
    notes = notes_of(document)
    texts = [Passage(document, note.lines, note.skip).text for note in notes]
    return Paper(name, source, document, outside(notes, document), texts)


def label_entries(paper: Paper, references: Sequence[Example]) -> None:
    lines, notes = Haystack(paper.texts()), Haystack(paper.notes)
    taken: set[int] = set()
    for reference in references:
        if not (found := lines.find(reference.text)):
            continue
        run, whole = found
        if whole and taken.isdisjoint(run):
            paper.entries.append((run.start, run.stop))
            taken.update(run)
        elif not notes.find(reference.text):
            paper.unknown.update(run)
    paper.entries.sort()
    # A few lines between two entries are more often an entry that the labels miss than not.
    for (_, end), (start, _) in zip(paper.entries, paper.entries[1:], strict=False):
        if start - end <= 6:
            texts = paper.texts()[end:start]
            paper.unknown.update(range(end, start) if sum(map(len, texts)) > 50 else ())


def label_notes(paper: Paper, notes: Sequence[Example]) -> None:
    """Move generated notes' labels to their text as we read it back."""
    haystack = Haystack(paper.notes)
    for note in notes:
        if found := haystack.find(note.text):
            text = paper.notes[min(found[0].start, len(paper.notes) - 1)]
            if alike(text, note.text):
                paper.labelled_notes.append(moved(note, text))


def label_references_in_notes(paper: Paper, references: Sequence[Example]) -> None:
    haystack = Haystack(paper.notes)
    held: list[list[Example]] = [[] for _ in paper.notes]
    for reference in references:
        if found := haystack.find(reference.text):
            for i in found[0][: len(held) - found[0].start]:
                held[i].append(reference)
    paper.labelled_notes = [
        labelled_note(text, found, paper.id) for text, found in zip(paper.notes, held, strict=True)
    ]
