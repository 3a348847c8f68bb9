"""Memory for a book of 500 real pages, and time for a paper of ten times the usual size.

python benchmarks/long_documents.py FOLDER_OF_PDFS [--reader NAME]
"""

import argparse
import tempfile
import time
from pathlib import Path
from random import Random

import pypdfium2
import typst
from measure import python

from refnet import Extractor
from refnet.read import READERS
from refnet.train.synthetic.grammar import Writer

BOOK_PAGES = 500


def bind_book(folder: Path, book: Path) -> None:
    bound = pypdfium2.PdfDocument.new()
    for path in sorted(folder.glob("*.pdf")):
        paper = pypdfium2.PdfDocument(path)
        if wanted := min(len(paper), BOOK_PAGES - len(bound)):
            bound.import_pages(paper, list(range(wanted)))
    assert len(bound) == BOOK_PAGES, f"{folder} has only {len(bound)} pages"
    bound.save(book)


def typeset(pages: int) -> bytes:
    """On each page, three works cited in full, an "ibid." and a short title."""
    writer, source = Writer(Random(0), "en"), '#set page(numbering: "1")\n'
    for page in range(pages):
        works = [[writer.write(rule) for rule in ("someone", "heading", "city")] for _ in range(3)]
        notes = [f"See {name}, {title} ({city}, {1700 + page}), 12." for name, title, city in works]
        notes += ["Ibid., 14.", f"{works[0][0].split()[-1]}, {works[0][1]}, 31."]
        source += "".join(f'#lorem(70)#footnote("{note}")\n\n' for note in notes)
        source += "#pagebreak(weak: true)\n"
    return typst.compile(source.encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--reader", choices=READERS, action="append")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        book, found = Path(work, "book.pdf"), Path(work, "found.jsonl")
        bind_book(arguments.folder, book)
        for reader in arguments.reader or READERS:
            cost = python("-m", "refnet", "extract", book, "--reader", reader, "-o", found)
            assert '"status": "ok"' in found.read_text("utf-8")[:300]
            print(f"{reader}, {BOOK_PAGES} pages: {cost.seconds:.0f} s, {cost.megabytes:.0f} MB")
            extractor, seconds = Extractor(reader=reader, device="cpu"), []
            extractor.extract(typeset(2))
            for paper in (typeset(30), typeset(300)):
                start = time.perf_counter()
                result = extractor.extract(paper)
                seconds.append(time.perf_counter() - start)
                cited = len(result.references)
                print(f"  {result.pages} pages, {cited} citations: {seconds[-1]:.1f} s")
            print(f"  ten times the size takes {seconds[1] / seconds[0]:.1f} times as long")


if __name__ == "__main__":
    main()
