"""Merges that the report makes in a real corpus, drawn at random for someone to read.

python benchmarks/report_sample.py FOLDER_IN_EXCITE_FORMAT [--size 50] [--seed 0] [--records FILE]

Each paper's labelled strings are parsed as its reference list; the labels are not used.
"""

import argparse
from pathlib import Path
from random import Random

from refnet import Extractor, Result
from refnet.export import records
from refnet.export.text import to_json
from refnet.report.tally import Report
from refnet.train.corpora.excite import read_papers


def parse_papers(folder):
    extractor = Extractor(device="cpu")
    for paper in read_papers(folder):
        strings = [example.text for example in paper.examples()]
        yield Result(source=paper.id, references=extractor.parse_all(strings))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("papers", type=Path)
    parser.add_argument("--of", choices=("works", "journals", "authors"), default="works")
    parser.add_argument("--size", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--records", type=Path, help="keeps the parsed papers between runs")
    arguments = parser.parse_args()
    kept = arguments.records
    if kept and not kept.exists():
        lines = [to_json(result.to_dict()) + "\n" for result in parse_papers(arguments.papers)]
        kept.write_text("".join(lines), "utf-8")
    report = Report(records.read(kept, print) if kept else parse_papers(arguments.papers))
    merged = [row for row in getattr(report, arguments.of) if row.forms]
    print(*report.summary(), f"{len(merged):,} {arguments.of} were merged.", sep="\n")
    drawn = Random(arguments.seed).sample(merged, min(arguments.size, len(merged)))
    for number, row in enumerate(drawn, 1):
        print(f"{number}. {row.name}", *(text for text, _ in row.forms), sep="\n   ")


if __name__ == "__main__":
    main()
