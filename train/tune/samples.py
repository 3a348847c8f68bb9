"""Labels joined to their documents: what fine-tuning learns from, and what it is measured on."""

from __future__ import annotations

import dataclasses
import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from refnet.errors import RefnetError
from refnet.prepare import Prepared
from refnet.read.passage import Passage
from refnet.train.align import Haystack
from refnet.train.data import short_ones_open
from refnet.train.example import Example
from refnet.train.gold import Gold, from_labelled
from refnet.train.papers import Paper, label_entries, label_references_in_notes
from refnet.train.progress import progress, say
from refnet.train.tune.labelled import Label, Labelled

Prepare = Callable[[Path], Prepared]

_FEWEST_FILES = 4  # with fewer, lists that have no document are cut up to hold some back
_RUN = 10  # strings in each such part


@dataclass
class Sample:
    """What is held back or learnt from as a whole: a document, or a run of strings."""

    key: str  # a digest of the document or the strings
    gold: Gold
    entries: list[Example]
    notes: list[Example]
    paper: Paper | None = None


def gather_samples(files: Sequence[Labelled], prepare: Prepare) -> list[Sample]:
    """Labels that are not in their document join their file's problems."""
    samples: list[Sample] = []
    for file in progress(files, "Reading the documents"):
        try:
            prepared = prepare(file.document) if file.document else None
        except RefnetError as error:
            say(f"{error}; its labels are used without it")
            prepared = None
        if prepared:
            samples.append(_with_document(file, prepared))
        else:
            samples += _without_document(file, cut=len(files) < _FEWEST_FILES)
    # A document that is there twice must not be both learnt from and held back.
    return list({sample.key: sample for sample in samples}.values())


def note_texts(prepared: Prepared) -> list[str]:
    return [Passage(prepared.document, note.lines, note.skip).text for note in prepared.notes]


def _without_document(file: Labelled, cut: bool) -> Iterator[Sample]:
    size = _RUN if cut else max(len(file.labels), 1)
    for start in range(0, len(file.labels), size):
        part = dataclasses.replace(file, labels=file.labels[start : start + size])
        texts = "\n".join(label.example.text for label in part.labels)
        key = hashlib.sha256(texts.encode()).hexdigest()
        yield Sample(key, from_labelled(part), *_split(part.labels))


def _with_document(file: Labelled, prepared: Prepared) -> Sample:
    paper = Paper(file.name, "own", prepared.document, prepared.lines, note_texts(prepared))
    lines, notes = Haystack(paper.texts()), Haystack(paper.notes)
    labels, file.labels = file.labels, []
    for label in labels:
        text = label.example.text
        if not label.example.references or notes.find(text) or lines.find(text):
            file.labels.append(label)
        else:
            cause = f"this {'note' if label.note else 'reference'} is not in {prepared.source}"
            file.skip(label.line, label.markup, cause)
    entries, whole_notes = _split(file.labels)
    label_entries(paper, entries)
    for text in file.skipped:
        paper.unknown.update(found[0] if (found := lines.find(text)) else ())
    if file.format != "refnet":
        _spare_unlabelled_entries(paper, prepared)
        label_references_in_notes(paper, [entry for entry in entries if not lines.find(entry.text)])
        cite = [note for note in paper.labelled_notes if note.references or file.notes_labelled]
        whole_notes = [short_ones_open(note) for note in cite]
    return Sample(prepared.sha256, from_labelled(file), entries, whole_notes, paper)


def _spare_unlabelled_entries(paper: Paper, prepared: Prepared) -> None:
    """Labels that cover less than half of a bibliography say nothing of its other lines."""
    listed = set(np.flatnonzero(prepared.probabilities[:, 0] > 0.5).tolist())
    unlabelled = listed.difference(*(range(*entry) for entry in paper.entries))
    if 2 * len(unlabelled) > len(listed):
        paper.unknown |= unlabelled


def _split(labels: Sequence[Label]) -> tuple[list[Example], list[Example]]:
    entries, notes = ([x.example for x in labels if x.note == side] for side in (False, True))
    return entries, notes
