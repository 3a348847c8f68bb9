"""What fine-tuning gains on a new field, what it loses elsewhere, and how long it takes.

python benchmarks/fine_tuning.py TUNE GOLD... [--papers 5 10] [--unlabelled] [--cache DIR]
python benchmarks/fine_tuning.py --footnotes [--papers 10]

TUNE is a folder of labelled papers, and each GOLD is whatever `refnet evaluate` takes. Without
--papers or --unlabelled, it times the whole of `refnet finetune` on all of TUNE.
"""

import argparse
import hashlib
import pickle
import tempfile
import time
from pathlib import Path

import refnet
from refnet.checkpoint import Checkpoint
from refnet.finish import Finisher
from refnet.prepare import prepare
from refnet.read import READERS, read
from refnet.train.gold import read_gold
from refnet.train.papers import Paper
from refnet.train.tune.run import Tuning, read_samples
from refnet.train.tune.samples import Sample
from refnet.train.tune.unlabelled import Unlabelled, read_unlabelled
from refnet.train.tune.verdict import Comparison, measure


class Shelf:
    """Read documents, kept in a folder of your own until the reader's code changes."""

    def __init__(self, folder, reader, start):
        package = Path(refnet.__file__).parent
        sources = [package / "document.py", *sorted(package.glob("read/**/*.py"))]
        code = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
        self.folder, self.reader = folder / f"{reader}-{code[:8]}", reader
        self.folder.mkdir(parents=True, exist_ok=True)
        self.classifier = start.classifier()

    def document(self, path):
        data = path.read_bytes()
        digest = hashlib.sha256(data).hexdigest()
        if not (kept := self.folder / digest).exists():
            kept.write_bytes(pickle.dumps(read(data, str(path), self.reader)))
        return digest, pickle.loads(kept.read_bytes())

    def prepare(self, path):
        return prepare(str(path), *self.document(path), self.classifier)

    def to_measure(self, path):
        samples = []
        for gold in (gold for gold in read_gold(path) if gold.pdf.exists()):
            digest, document = self.document(gold.pdf)
            samples.append(Sample(digest, gold, [], [], Paper(gold.id, "", document, [], [])))
        return samples


def tuned(arguments, start, shelf, work):
    """Each model that was asked for, with its title."""
    began = time.perf_counter(), time.process_time()
    samples = sorted(read_samples(arguments.tune, shelf.prepare), key=lambda sample: sample.key)
    runs = {f"{count} papers": (samples[:count], Unlabelled()) for count in arguments.papers}
    if arguments.unlabelled:
        found = read_unlabelled([arguments.tune], (), shelf.prepare, Finisher(start.folder, "cpu"))
        runs[f"{len(samples)} papers, no labels"] = [], found
    for title, (labelled, unlabelled) in runs.items():
        tuning = Tuning(start, labelled, unlabelled, "cpu")
        tuning.fit(labelled, work / title, {"name": title}, work / f"{title}, states")
        yield title, work / title
    if not runs:
        print(*Tuning(start, samples, Unlabelled(), "cpu").run(work / "all").lines(), sep="\n")
        wall, cpu = time.perf_counter() - began[0], time.process_time() - began[1]
        print(f"finetune took {wall:.0f} s, and {cpu:.0f} s of CPU")
        yield f"{len(samples)} papers", work / "all"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("tune", type=Path, nargs="?")
    parser.add_argument("gold", type=Path, nargs="*")
    parser.add_argument("--papers", type=int, nargs="+", default=[], help="learn from this many")
    parser.add_argument("--unlabelled", action="store_true", help="learn without the labels")
    parser.add_argument("--footnotes", action="store_true", help="generate TUNE and GOLD")
    parser.add_argument("--model", type=Path)
    parser.add_argument("--reader", choices=READERS, default="pdfium")
    parser.add_argument("--cache", type=Path, help="a folder in which to keep read documents")
    arguments = parser.parse_args()
    if not (arguments.footnotes or arguments.gold):
        parser.error("give TUNE and GOLD, or --footnotes")
    with tempfile.TemporaryDirectory() as folder:
        work, start = Path(folder), Checkpoint(arguments.model)
        if arguments.footnotes:
            from note_papers import write_papers

            arguments.tune, arguments.gold = work / "tune", [work / "generated/footnotes"]
            write_papers(arguments.tune, max(arguments.papers, default=10), seed=1)
            write_papers(arguments.gold[0], 20, seed=2)
        shelf = Shelf(arguments.cache or work, arguments.reader, start)
        sets = {"/".join(path.parts[-2:]): shelf.to_measure(path) for path in arguments.gold}
        before = {name: measure(start.folder, held, "cpu") for name, held in sets.items()}
        for title, model in tuned(arguments, start, shelf, work):
            for name, held in sets.items():
                figures = Comparison(before[name], measure(model, held, "cpu"), 0).figures()
                found, fields = figures["references"], figures["fields"]
                fewer = (fields["after"] - fields["before"]) / (1 - fields["before"])
                print(
                    f"{title}, on {name}: references {found['before']:.3f} -> {found['after']:.3f},"
                    f" fields {fields['before']:.3f} -> {fields['after']:.3f}"
                    f" (errors {-fewer:+.0%})",
                    flush=True,
                )


if __name__ == "__main__":
    main()
