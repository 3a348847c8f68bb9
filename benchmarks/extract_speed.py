"""With the model loaded: our time against pdfplumber's characters, and each stage's share.

python benchmarks/extract_speed.py FOLDER_OF_PDFS [--every N] [--reader NAME]
"""

import argparse
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pdfplumber
import torch

from refnet.checkpoint import Checkpoint
from refnet.finish import find_citations
from refnet.notes import find_notes
from refnet.prepare import Prepared, outside
from refnet.read import READERS, read
from refnet.resolve import resolve


class Clock(Counter[str]):
    """Seconds by stage. A stage that runs within another is not counted twice."""

    def run(self, stage: str, work: Callable[..., Any], *arguments: Any) -> Any:
        start, counted = time.perf_counter(), self.total()
        result = work(*arguments)
        self[stage] += time.perf_counter() - start - (self.total() - counted)
        return result


def characters(path: Path) -> None:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            len(page.chars)
            page.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take every Nth file")
    parser.add_argument("--reader", choices=READERS, action="append")
    arguments = parser.parse_args()
    torch.set_num_threads(1)
    stored = Checkpoint()
    classifier, scoring = stored.classifier(), stored.scoring()
    tagger = stored.tagger(torch.device("cpu"))
    paths = sorted(arguments.folder.glob("*.pdf"))[:: arguments.every]
    for reader in arguments.reader or READERS:
        clock, floor = Clock(), Clock()

        def tag(texts: Any, clock: Clock = clock) -> Any:
            return clock.run("tag", tagger, texts)

        for path in paths:
            if reader == "pdfplumber":
                floor.run("characters", characters, path)
            document = clock.run("read", read, path.read_bytes(), path.name, reader)
            notes = clock.run("find notes", find_notes, document)
            lines = outside(notes, document)
            listed = [document.lines[i] for i in lines]
            rows = clock.run("classify", classifier, listed, document.pages)
            prepared = Prepared(path.name, "", document, notes, lines, rows)
            (citations,) = clock.run("sample", find_citations, [prepared], tag, scoring)
            clock.run("resolve", resolve, citations)
        shares = ", ".join(f"{stage} {t / clock.total():.0%}" for stage, t in clock.items())
        print(f"{reader}: {len(paths)} files in {clock.total():.1f} s; {shares}")
        if floor:
            ratio = clock.total() / floor.total()
            print(f"  {ratio:.2f} times the {floor.total():.1f} s of pdfplumber's characters")


if __name__ == "__main__":
    main()
