"""Gather the real data that training reads, with the validation documents kept apart."""

from __future__ import annotations

import dataclasses
import random
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import ParseError

from refnet.errors import RefnetError
from refnet.labels import FIELDS
from refnet.train.corpora import read_strings
from refnet.train.example import Example, Span
from refnet.train.papers import Paper, read_papers
from refnet.train.settings import Settings

GENERATED = ("typeset", "web")
_NOTE_PAPERS_HELD = 0.5  # papers with labelled notes are few, and worth more as a measure


@dataclass
class Split:
    strings: dict[str, list[Example]]
    papers: list[Paper]

    def examples(self, *sources: str) -> list[Example]:
        return [example for source in sources for example in self.strings.get(source, [])]


def gather(corpus: Path, settings: Settings) -> tuple[Split, Split]:
    """The real data for training and for validation."""
    if not corpus.is_dir():
        raise RefnetError("not_found", f"{corpus}: no such corpus folder")
    try:
        strings, papers = read_strings(corpus), list(read_papers(corpus))
    except (OSError, ParseError, UnicodeError) as error:
        raise RefnetError("corpus", f"{corpus}: a labelled file cannot be read: {error}") from error
    if not any(paper.entries for paper in papers):
        wanted = "excite/ID.pdf beside excite/ID.xml"
        raise RefnetError("corpus", f"{corpus}: no labelled papers; a corpus needs {wanted}")
    strings["excite-notes"] = [note for paper in papers for note in paper.labelled_notes]
    noted = {paper.id for paper in papers if paper.labelled_notes}

    def held(document: str) -> bool:
        share = _NOTE_PAPERS_HELD if document in noted else settings.validation
        return zlib.crc32(document.encode()) % 100 < 100 * share

    training, validation = (
        Split(
            {name: [e for e in rows if held(e.document) == side] for name, rows in strings.items()},
            [paper for paper in papers if held(paper.id) == side],
        )
        for side in (False, True)
    )
    training.strings["excite-notes"] = [*map(short_ones_open, training.strings["excite-notes"])]
    training.strings["prose"] = [Example(text) for text in _prose(training.papers, settings.seed)]
    return training, validation


def unlabelled_notes(papers: Iterable[Paper]) -> list[str]:
    real = (paper for paper in papers if paper.source not in GENERATED)
    return [note for paper in real if not paper.labelled_notes for note in paper.notes]


def _prose(papers: list[Paper], seed: int) -> list[str]:
    """Sentences, and short lines such as headings, that cite nothing."""
    rng, prose = random.Random(seed), []
    for paper in papers:
        sentences = paper.sentences()
        prose += rng.sample(sentences, min(len(sentences), 60))
        before = paper.texts()[: paper.entries[0][0]] if paper.entries else []
        prose += [text for text in before[-1:] if len(text) < 30]
    return prose


def short_ones_open(note: Example) -> Example:
    """EXCITE leaves many short citations unlabelled, so the text between references is unsure."""
    edges = [0, *(edge for span in note.references for edge in span[:2]), len(note.text)]
    gaps = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 3]
    unsure = [Span(a, b, labels) for a, b in gaps for labels in ((), FIELDS)]
    return dataclasses.replace(note, unsure=note.unsure + unsure)
