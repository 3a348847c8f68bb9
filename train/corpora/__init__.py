"""Readers of the labelled corpora."""

from __future__ import annotations

from pathlib import Path

from refnet.train.corpora import anystyle, excite, tei, venice
from refnet.train.example import Example


def read_strings(corpus: Path) -> dict[str, list[Example]]:
    """The labelled strings and notes of each source that the corpus folder has."""

    def files(pattern: str) -> list[Path]:
        return sorted(corpus.glob(pattern))

    sources = {
        "excite": [paper.examples() for paper in excite.read_papers(corpus / "excite")],
        "anystyle": [anystyle.read(path) for path in files("anystyle/*.xml")],
        "grobid": [tei.read_citations(path) for path in files("grobid-citations/*.xml")],
        "venice": [venice.read_lines(path) for path in files("venice/*.conll.gz")],
        "venice-pages": [venice.read_pages(corpus / "venice" / "pages")],
        "law-notes": [tei.read_notes(path) for path in files("law-notes/*.xml")],
    }
    return {
        name: [example for group in groups for example in group]
        for name, groups in sources.items()
        if any(groups)
    }
