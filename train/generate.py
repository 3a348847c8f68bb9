"""Add generated strings and documents to the training data, made from its real ones alone."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from refnet.train import synthetic
from refnet.train.data import Split
from refnet.train.papers import Paper, label_entries, label_notes, open_paper
from refnet.train.progress import progress, say
from refnet.train.settings import Settings
from refnet.train.synthetic.web import pasted_papers, web_papers
from refnet.train.synthetic.web_styles import web_entries

_RECORDED = ("excite", "anystyle", "grobid", "venice", "venice-pages", "law-notes")
_WEB_ENTRIES = 0.25  # for each of the other entries
_PASTED = 3  # every third real paper's list is also read as plain text


def add_synthetic(training: Split, corpus: Path, settings: Settings) -> None:
    wanted, seed, real = settings.synthetic, settings.seed, training.papers
    if not any(vars(wanted).values()):
        return
    say("Generating entries and notes")
    prose = [sentence for paper in real for sentence in paper.sentences()]
    records = synthetic.load_records(corpus / "records", training.examples(*_RECORDED))
    typeset = list(_typeset(records, prose, wanted.papers, seed))
    training.strings |= {
        "synthetic-entries": synthetic.render_entries(records, wanted.entries, seed),
        "web-entries": web_entries(records, int(_WEB_ENTRIES * wanted.entries), seed),
        "synthetic-notes": synthetic.compose_notes(records, prose, wanted.notes, seed),
        "typeset-notes": [note for paper in typeset for note in paper.labelled_notes],
    }
    training.papers = real + typeset
    if wanted.pages:
        pages = web_papers(records, prose, wanted.pages, seed)
        training.papers += progress(pages, "Writing web pages", wanted.pages)
        training.papers += pasted_papers(real[::_PASTED], seed)


def _typeset(
    records: list[synthetic.Record], prose: list[str], count: int, seed: int
) -> Iterator[Paper]:
    """Papers as our reader sees them, with the generator's labels."""
    made = synthetic.typeset_papers(records, prose, count, seed)
    for number, one in enumerate(progress(made, "Typesetting papers", count)):
        paper = open_paper(one.pdf, f"typeset-{number}", "typeset")
        label_entries(paper, one.entries)
        label_notes(paper, one.notes)
        yield paper
