"""The generated web pages and texts, as our reader gives them back."""

from random import Random

import pytest
from rapidfuzz import fuzz

from refnet.read.passage import Passage
from refnet.train.align import fold
from refnet.train.synthetic import web
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.web_styles import WebLibrary, web_entries


@pytest.mark.parametrize("kind", web.SHARES)
def test_the_labelled_lines_are_the_entries(kind):
    composer = Composer(WebLibrary([], Random(1)), [])
    written = right = 0
    for _ in range(8):
        content, entries = web.write_document(composer, kind)
        paper = web.labelled(content, entries, kind)
        found = [fold(Passage(paper.document, paper.lines[a:b]).text) for a, b in paper.entries]
        written += len(entries)
        right += sum(any(fuzz.ratio(fold(e), text) > 90 for text in found) for e in entries)
        assert len(found) <= len(entries)
    assert (written == 0) == (kind == "news")
    assert right >= 0.9 * written


def test_one_seed_gives_the_same_documents():
    first, second = ([p.texts() for p in web.web_papers([], [], 5, seed=3)] for _ in range(2))
    assert first == second


def test_entries_for_the_tagger_have_their_fields():
    entries = web_entries([], 200, seed=1)
    assert all(entry.values("title") or entry.values("container") for entry in entries)
    assert not any("¶" in entry.text for entry in entries)
