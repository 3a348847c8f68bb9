"""Accuracy and time on labelled article pages, and what other pages give.

python benchmarks/web_pages.py GOLD.jsonl [--others FOLDER] [--pages N] [--model DIR]

The pages are ID.html in the folder that has the gold file's name.
"""

import argparse
import time
from pathlib import Path

from rapidfuzz import fuzz, process

from refnet import Extractor, Reference
from refnet.train.align import ALIKE, fold
from refnet.train.evaluate import Report
from refnet.train.gold import Gold, read_gold


def word_labels(words: list[str], values: dict[str, str]) -> list[str]:
    """Each word's field, found by where that field's value stands among the words."""
    text, labels = "".join(words), ["other"] * len(words)
    owners = [i for i, word in enumerate(words) for _ in word]
    for field, value in values.items():
        near = fuzz.partial_ratio_alignment(fold(value), text, score_cutoff=ALIKE)
        if near:
            for i in owners[near.dest_start : near.dest_end]:
                labels[i] = field
            text = text[: near.dest_start].ljust(near.dest_end) + text[near.dest_end :]
    return labels


def judged(gold: Gold, found: list[Reference]) -> tuple[list[bool], list[bool]]:
    """Whether each word and each labelled field is right. A missed reference's are all wrong."""
    words_right, fields_right = [], []
    texts = [fold(reference.raw) for reference in found]
    for wanted in gold.full:
        words = [word for word in map(fold, wanted["raw"].split()) if word]
        match = process.extractOne("".join(words), texts, scorer=fuzz.ratio, score_cutoff=ALIKE)
        offered = found[match[2]].fields.to_dict() if match else {}
        ours, theirs = (
            {field: values[field] for field in gold.judged if field in values}
            for values in (offered, wanted["fields"])
        )
        pairs = zip(word_labels(words, ours), word_labels(words, theirs), strict=True)
        words_right += [bool(match) and one == other for one, other in pairs]
        fields_right += [fold(ours.get(field, "")) == fold(theirs[field]) for field in theirs]
    return words_right, fields_right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    parser.add_argument("--others", type=Path, help="a folder of unlabelled pages")
    parser.add_argument("--pages", type=int, help="only the first so many")
    parser.add_argument("--model", type=Path)
    arguments = parser.parse_args()
    extractor = Extractor(arguments.model, device="cpu")
    extractor.extract(b"<p>Roe, A. (1990). Tides. London: Harbour Press.</p>")

    def timed(path: Path) -> list[Reference]:
        wall, cpu = time.perf_counter(), time.process_time()
        references = extractor.extract(path).references
        seconds = f"{time.perf_counter() - wall:.2f} s ({time.process_time() - cpu:.2f} s of CPU)"
        print(f"{path.name}: {len(references)} references, {seconds}")
        return references

    report, words, fields = Report(), [], []
    for gold in read_gold(arguments.gold)[: arguments.pages]:
        found = timed(gold.pdf.with_suffix(".html"))
        report.add_document(gold, found)
        more_words, more_fields = judged(gold, found)
        words, fields = words + more_words, fields + more_fields
    for path in sorted(arguments.others.glob("*.html")) if arguments.others else ():
        timed(path)
    for measure in ("references", "fields"):
        print(measure, report.figures["all"][measure])
    print(f"word accuracy {sum(words) / len(words):.3f} of {len(words)}")
    print(f"whole-field accuracy {sum(fields) / len(fields):.3f} of {len(fields)}")


if __name__ == "__main__":
    main()
