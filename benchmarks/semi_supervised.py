"""Masada, Takasu, Shibata and Oguri's experiment: learn fields from a few unreliable labels.

python benchmarks/semi_supervised.py CORPUS [--strings N] [--labels dictionary|random]

A tagger starts from random weights, since the shipped one has seen these strings' labels. About a
third of the words get a label: from a dictionary made of other documents' references, as in the
paper, or at random, with 3% of them changed. As in the paper, it is measured on the same strings.
"""

import argparse
import dataclasses
import tempfile
import time
import zlib
from pathlib import Path
from random import Random

import torch

from refnet.labels import FIELDS
from refnet.tag.network import Sizes
from refnet.train.corpora import anystyle, excite, tei
from refnet.train.example import Example
from refnet.train.fit_tagger import fit_tagger, new_tagger
from refnet.train.settings import load_settings
from refnet.train.targets import target
from refnet.train.tune.weak import Dictionary, partly_labelled, sure_of

LABELLED, WRONG = 1 / 3, 0.03
PASSES = 10
PAPERS_FIELDS = ("author", "title", "container", "year", "pages")


def load(corpus, count):
    """The strings to label, and those of other documents for the dictionary."""
    examples = [e for paper in excite.read_papers(corpus / "excite") for e in paper.examples()]
    examples += [e for path in sorted(corpus.glob("anystyle/*.xml")) for e in anystyle.read(path)]
    for path in sorted(corpus.glob("grobid-citations/*.xml")):
        examples += tei.read_citations(path)
    examples = list({example.text: example for example in examples if example.fields}.values())
    Random(0).shuffle(examples)
    sides = [], []
    for example in examples:
        sides[zlib.crc32(example.document.encode()) % 4 == 0].append(example)
    return [target(example) for example in sides[0][:count]], sides[1]


def words(wanted):
    return [i for i, (start, _) in enumerate(wanted.offsets) if wanted.text[start].isalnum()]


def truth(wanted):
    """The words to which the corpus gives one label, and no choice of several."""
    rows = {i: wanted.fields[i] for i in words(wanted)}
    return {i: FIELDS[row.argmax()] for i, row in rows.items() if row.sum() == 1}


def at_random(targets, _):
    rng, truths = Random(0), [truth(wanted) for wanted in targets]
    share = LABELLED * sum(len(words(wanted)) for wanted in targets) / sum(map(len, truths))
    pool = [label for labels in truths for label in labels.values()]

    def noisy(label):
        changed = rng.random() < WRONG
        while changed and (other := rng.choice(pool)) == label:
            pass
        return other if changed else label

    return [{i: noisy(x) for i, x in labels.items() if rng.random() < share} for labels in truths]


def by_dictionary(targets, others):
    """The dictionary grows until it labels a third of the words, or the references run out."""
    wanted, size = LABELLED * sum(len(words(one)) for one in targets), 100
    while True:
        dictionary = Dictionary(others[:size])
        guesses = [dictionary.words(one.text, one.offsets) for one in targets]
        if sum(map(len, guesses)) >= wanted or size >= len(others):
            print(f"  the dictionary comes from {len(others[:size]):,} references")
            return guesses
        size = int(size * 1.2)


def learn(targets, guesses):
    """Halfway, the words that the model has become sure of are labelled too."""
    given = {one.text: guessed for one, guessed in zip(targets, guesses, strict=True)}
    partial = [partly_labelled(one.text, one.offsets, given[one.text]) for one in targets]
    settings = dataclasses.replace(
        load_settings().tagger,
        rounds=PASSES,
        examples_a_round=len(targets),
        batch_tokens=1200,
        learning_rate=0.006,
        self_train_from=0.6,
        shares={"partial": 1, "self-labelled": 1},
        sizes=Sizes(piece=8, token=96, hidden=96),
        **dict.fromkeys(("word_pieces", "encoder", "start_from", "teacher"), ""),
    )

    def label(tagging):
        guessed = given[tagging.text] | sure_of(tagging)
        return partly_labelled(tagging.text, tagging.offsets, guessed)

    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    tagger = new_tagger({"": [Example(text) for text in given]}, settings, torch.device("cpu"))
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder, "state.pt")
        fit_tagger(tagger, {"partial": partial}, list(given), {}, settings, 0, state, label)
    return tagger(list(given))


def main():
    methods = {"dictionary": by_dictionary, "random": at_random}
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path, help="with excite/, anystyle/ or grobid-citations/")
    parser.add_argument("--strings", type=int, default=4000)
    parser.add_argument("--labels", choices=methods)
    arguments = parser.parse_args()
    targets, others = load(arguments.corpus, arguments.strings)
    total = sum(len(words(wanted)) for wanted in targets)
    for name in [arguments.labels] if arguments.labels else methods:
        print(f"{name}: {len(targets):,} strings, {total:,} words")
        guesses, began = methods[name](targets, others), time.process_time()
        fits = [
            wanted.fields[i, FIELDS.index(label)]
            for wanted, guessed in zip(targets, guesses, strict=True)
            for i, label in guessed.items()
        ]
        print(
            f"  {len(fits) / total:.1%} labelled, {1 - sum(fits) / len(fits):.1%} of them wrongly"
        )
        pairs = []
        for wanted, tagging in zip(targets, learn(targets, guesses), strict=True):
            path = tagging.path(0, len(tagging))
            pairs += [(label, FIELDS[path[i]]) for i, label in truth(wanted).items()]
        for title, fields in (("all fields", FIELDS), ("the paper's five", PAPERS_FIELDS)):
            right = [wanted == found for wanted, found in pairs if wanted in fields]
            print(f"  {title}: {sum(right) / len(right):.1%} of {len(right):,} words right")
        for field in FIELDS:
            if len(right := [found == field for wanted, found in pairs if wanted == field]) > 500:
                print(f"    {field:<12}{sum(right) / len(right):7.1%}{len(right):9,}")
        print(f"  {time.process_time() - began:.0f} s of CPU")


if __name__ == "__main__":
    main()
