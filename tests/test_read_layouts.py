from random import Random

import pytest

from refnet.notes import find_notes
from refnet.prepare import outside
from refnet.read import READERS, read
from refnet.read.passage import Passage
from refnet.train.align import fold
from refnet.train.synthetic import papers
from refnet.train.synthetic.layout import LAYOUTS, pick_look
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.notes import Composer


def faults(paper, reader):
    document = read(paper.pdf, "test.pdf", reader)
    notes = find_notes(document)
    text = fold("".join(document.lines[i].text for i in outside(notes, document)))
    found = {fold(Passage(document, note.lines, note.skip).text) for note in notes}
    broken = [entry.text for entry in paper.entries if fold(entry.text) not in text]
    return broken + sorted(found ^ {fold(note.text) for note in paper.notes})


@pytest.mark.parametrize("layout", LAYOUTS)
def test_both_readers_give_every_entry_and_note_unbroken(layout, monkeypatch):
    """Of a first or a second paper: about one in twenty has a fault by chance."""
    monkeypatch.setattr(papers, "PAGES", (1.2, 1.8))
    composer = Composer(Library([], Random(layout)), [])
    for _ in range(2):
        look = pick_look(composer.rng, LAYOUTS[layout] | {"has_list": True})
        paper = papers.typeset_paper(composer, look, layout)
        if not (found := [fault for reader in READERS for fault in faults(paper, reader)]):
            break
    assert paper.entries and found == []


def test_the_benchmarks_measures_are_kept_out_of_training():
    def measures(unseen):
        looks = [pick_look(Random(seed), unseen=unseen) for seed in range(200)]
        return {(key, look[key]) for look in looks for key in ("width", "small", "leading", "hang")}

    assert measures(True).isdisjoint(measures(False))
