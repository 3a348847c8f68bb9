"""What the sampler and completeness add, and our figures in the terms of the EXparser paper.

python benchmarks/ablation.py CORPUS DEV [--model DIR]

Each variant's weights are fitted afresh on the validation documents of CORPUS.
"""

import argparse
import dataclasses
from collections import Counter
from pathlib import Path

import torch

from refnet import Extractor
from refnet.assemble.cuts import Listing, reconsider
from refnet.assemble.entries import Entries
from refnet.assemble.sampler import assemble
from refnet.assemble.scoring import BOUNDARY_TERMS, TAGGER_TERMS, TERMS, Scoring
from refnet.checkpoint import Checkpoint
from refnet.classify.classifier import CLASSES
from refnet.finish import find_citations
from refnet.labels import Citation
from refnet.prepare import Prepared, Preparer
from refnet.read.passage import Passage
from refnet.resolve import resolve
from refnet.tag.tagging import Tag
from refnet.train.build import held_notes
from refnet.train.data import gather
from refnet.train.evaluate import Report, evaluate
from refnet.train.example import Example
from refnet.train.fit_forest import line_classes
from refnet.train.fit_scoring import fit_entry_weights, fit_note_weights
from refnet.train.gold import Gold, read_gold
from refnet.train.papers import Paper, label_entries
from refnet.train.settings import load_settings

SETS = ("excite", "law", "notes")
VARIANTS = {
    "sampler, boundaries alone": BOUNDARY_TERMS,
    "  and completeness": (*BOUNDARY_TERMS, "completeness"),
    "  and tagger confidence": BOUNDARY_TERMS + TAGGER_TERMS,
    "  and both": TERMS,
}
PAPER_FIELDS = ("author", "title", "container", "year", "volume", "pages", "publisher")
Documents = list[tuple[Gold, Prepared]]


def unsampled(prepared: Prepared, tag: Tag, scoring: Scoring, notes: bool) -> list[Citation]:
    """The forest's own entries and, with `notes`, the tagger's best path through each note."""
    listing = Listing(prepared.document, prepared.lines, prepared.probabilities)
    entries, spans = Entries(listing, scoring), listing.runs(least=0.5)
    for span, tagging in zip(spans, tag([entries.untagged(s) or "" for s in spans]), strict=True):
        entries.record(span, tagging)
    texts = [Passage(prepared.document, n.lines, n.skip).text for n in prepared.notes if notes]
    cited = [
        Citation(
            text=tagging.text[tagging.offsets[a][0] : tagging.offsets[b - 1][1]],
            segments=tagging.segments(a, tagging.path(a, b), tagging.offsets[a][0]),
            short=tagging.shortness(a, b) > 0.5,
            location="footnote",
            note=number,
        )
        for number, tagging in enumerate(tag(texts))
        for a, b in tagging.references()
    ]
    return cited + [entries.citation(span) for span in spans]


def print_row(name: str, documents: dict[str, Documents], find) -> None:
    cells = []
    for label, pairs in documents.items():
        report = Report()
        for gold, prepared in pairs:
            report.add_document(gold, resolve(find(prepared)))
        for group, figures in sorted(report.figures.items()):
            if group == "all" or label == "excite":
                cells.append(
                    f"{label if group == 'all' else group} {figures['references']['f1']:.3f}"
                )
    print(f"{name:<34}", "  ".join(cells), flush=True)


def print_line_figures(documents: Documents, tag: Tag, scoring: Scoring) -> None:
    """Lines outside notes, in the paper's classes. A one-line entry counts as a first line."""
    counts: Counter[tuple[str, str]] = Counter()
    for gold, prepared in documents:
        paper = Paper(gold.id, "", prepared.document, prepared.lines, [])
        label_entries(paper, [Example(reference["raw"]) for reference in gold.references])
        listing = Listing(prepared.document, prepared.lines, prepared.probabilities)
        entries = Entries(reconsider([listing], tag)[0], scoring)
        found = dataclasses.replace(paper, entries=assemble([entries], tag)[0])
        for pair in zip(line_classes(paper), line_classes(found), strict=True):
            wanted, got = (CLASSES[i].replace("whole", "first") for i in pair)
            counts[wanted, got] += 1

    def f1(*classes: str, exact: bool = True) -> float:
        inside = [(w in classes, g in classes, w == g, n) for (w, g), n in counts.items()]
        right = sum(n for w, g, same, n in inside if w and g and (same or not exact))
        return 2 * right / sum((w + g) * n for w, g, _, n in inside)

    parts = ("first", "middle", "last")
    print(
        f"reference lines {f1(*parts, exact=False):.3f}; classes together {f1(*parts):.3f};", end=""
    )
    print("".join(f" {part} {f1(part):.3f}" for part in parts))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("dev", type=Path)
    parser.add_argument("--model", type=Path)
    arguments = parser.parse_args()
    stored, preparer = Checkpoint(arguments.model), Preparer(arguments.model, "pdfium")
    tag, scoring = stored.tagger(torch.device("cpu")), stored.scoring()
    documents = {
        name: [(g, preparer.prepare(g.pdf)) for g in read_gold(arguments.dev / f"{name}.jsonl")]
        for name in SETS
    }
    print_row("forest alone", documents, lambda p: unsampled(p, tag, scoring, notes=False))
    print_row(
        "forest, and best paths in notes", documents, lambda p: unsampled(p, tag, scoring, True)
    )
    _, validation = gather(arguments.corpus, load_settings())
    for name, terms in VARIANTS.items():
        fitted = dataclasses.replace(
            scoring,
            entries=fit_entry_weights(validation.papers, stored.classifier(), tag, scoring, terms),
            notes=fit_note_weights(held_notes(validation), tag, scoring, terms),
        )
        print_row(name, documents, lambda p, s=fitted: find_citations([p], tag, s)[0])
    print_line_figures(documents["excite"], tag, scoring)
    parsed = evaluate(arguments.dev / "excite.jsonl", Extractor(arguments.model), strings=True)
    for group in ("section-en", "section-de"):
        scores = [parsed.figures[group][field]["f1"] for field in PAPER_FIELDS]
        print(f"segmentation, {group}: macro F1 {sum(scores) / len(scores):.3f}")


if __name__ == "__main__":
    main()
