"""Training documents without pages, read back by our own reader and labelled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from refnet.prepare import notes_of, outside
from refnet.read import read
from refnet.read.passage import Passage
from refnet.train.align import Haystack
from refnet.train.papers import Paper
from refnet.train.synthetic.languages import pick_language
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.records import Record
from refnet.train.synthetic.web_pages import WebPage
from refnet.train.synthetic.web_styles import WebLibrary
from refnet.train.synthetic.web_texts import write_text

SHARES = {"article": 30, "list": 20, "wiki": 8, "news": 8, "word": 12, "text": 22}
_ENGLISH = 0.5  # of the documents, on top of English's usual share
_AROUND = 25  # lines that are copied with a printed list


def web_papers(records: list[Record], prose: list[str], count: int, seed: int) -> Iterator[Paper]:
    """`count` web pages, Word files and text files."""
    rng = Random(f"web {seed}")
    composer = Composer(WebLibrary(records, rng), prose)
    for number, kind in enumerate(rng.choices(list(SHARES), list(SHARES.values()), k=count)):
        yield labelled(*write_document(composer, kind), f"web-{kind}-{number}")


def write_document(composer: Composer, kind: str) -> tuple[str, list[str]]:
    """A file of one of the kinds in SHARES, and the entries that it cites."""
    language = "en" if composer.rng.random() < _ENGLISH else pick_language(composer.rng)
    if kind == "text":
        return write_text(composer, language)
    page = WebPage(composer, kind, language)
    return f"<!DOCTYPE html><html>{page.html}</html>", page.entries


def pasted_papers(papers: Iterable[Paper], seed: int) -> Iterator[Paper]:
    """Real lists as they are copied out of a PDF viewer: wrapped, and without their indents."""
    rng = Random(f"pasted {seed}")
    for paper in papers:
        if paper.entries and not paper.unknown:
            margin = rng.choice((0, 1, _AROUND))
            lines = paper.texts()[
                max(paper.entries[0][0] - margin, 0) : paper.entries[-1][1] + margin
            ]
            entries = [Passage(paper.document, paper.lines[a:b]).text for a, b in paper.entries]
            yield labelled("\n".join(lines), entries, f"pasted-{paper.id}")


def labelled(content: str, entries: Sequence[str], name: str) -> Paper:
    """An entry takes in the whole of each block that it touches."""
    document = read(content.encode(), name)
    notes = notes_of(document)
    texts = [Passage(document, note.lines, note.skip).text for note in notes]
    paper = Paper(name, "web", document, outside(notes, document), texts)
    wrapped = [document.lines[i].wrapped for i in paper.lines] + [False]
    haystack, taken = Haystack(paper.texts()), set[int]()
    for found in filter(None, map(haystack.find, entries)):
        start, end = found[0].start, min(found[0].stop, len(paper.lines))
        while wrapped[start]:
            start -= 1
        while wrapped[end]:
            end += 1
        if start < end and taken.isdisjoint(range(start, end)):
            paper.entries.append((start, end))
        else:
            paper.unknown.update(range(start, end))
        taken.update(range(start, end))
    paper.entries.sort()
    return paper
