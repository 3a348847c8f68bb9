"""What each source of training data adds: short runs of the tagger, each with one source more.

python benchmarks/data_sources.py CORPUS DEV [--rounds N]

The forests are the shipped ones. Every run draws the same number of examples.
"""

import argparse
import dataclasses
import tempfile
from pathlib import Path

import torch

from refnet.checkpoint import Checkpoint
from refnet.finish import find_citations
from refnet.prepare import Preparer
from refnet.resolve import resolve
from refnet.train.build import train_scoring, train_tagger
from refnet.train.data import gather
from refnet.train.evaluate import Report
from refnet.train.generate import add_synthetic
from refnet.train.gold import read_gold
from refnet.train.settings import SyntheticSettings, load_settings

STEPS = {
    "real entries and notes": (
        "excite",
        "anystyle",
        "grobid",
        "excite-notes",
        "law-notes",
        "prose",
    ),
    "Venice": ("venice", "venice-pages"),
    "rendered entries": ("synthetic-entries", "web-entries"),
    "composed notes": ("synthetic-notes",),
    "typeset papers": ("typeset-notes",),
    "self-training": ("self-labelled",),
}
SETS = {"footnotes": "excite", "law": "law", "notes": "notes"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("dev", type=Path)
    parser.add_argument("--rounds", type=int, default=4)
    arguments = parser.parse_args()
    settings = dataclasses.replace(
        load_settings(), synthetic=SyntheticSettings(8_000, 20_000, 30, 0)
    )
    training, validation = gather(arguments.corpus, settings)
    add_synthetic(training, arguments.corpus, settings)
    classifier, preparer = Checkpoint().classifier(), Preparer(reader="pdfium")
    documents = {
        group: [
            (gold, preparer.prepare(gold.pdf))
            for gold in read_gold(arguments.dev / f"{name}.jsonl")
            if name != "excite" or gold.group == group
        ]
        for group, name in SETS.items()
    }
    shares: dict[str, float] = {}
    for step, sources in STEPS.items():
        shares |= {source: settings.tagger.shares[source] for source in sources}
        short = dataclasses.replace(settings.tagger, rounds=arguments.rounds, shares=shares)
        run = dataclasses.replace(settings, tagger=short)
        with tempfile.TemporaryDirectory() as work:
            tagger = train_tagger(training, validation, run, torch.device("cpu"), Path(work))
        scoring = train_scoring(training, validation, classifier, tagger, run)
        cells = []
        for group, pairs in documents.items():
            report = Report()
            for gold, prepared in pairs:
                report.add_document(gold, resolve(find_citations([prepared], tagger, scoring)[0]))
            figures = report.figures["all"]
            cells.append(
                f"{group} {figures['references']['f1']:.3f} / {figures['fields']['f1']:.3f}"
            )
        print(f"+ {step:<24}", "  ".join(cells), flush=True)


if __name__ == "__main__":
    main()
