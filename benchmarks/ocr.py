"""Reference F1 on papers rasterised at 300 dpi, beside that on the originals.

python benchmarks/ocr.py DATA/dev/excite.jsonl [--papers 10] [--cache FOLDER] [--model DIR]

It takes the shortest papers that have ten references or more, since a page costs seconds.
With --cache, what Tesseract answered for a picture is kept, so that another model is soon measured.
"""

import argparse
import hashlib
import io
import subprocess
from pathlib import Path

import pypdfium2

from refnet import Extractor
from refnet.read import tesseract
from refnet.train.evaluate import Report
from refnet.train.gold import read_gold

DPI = 300


def rasterised(path):
    """A PDF of grey JPEGs, as a scanner makes."""
    pages = pypdfium2.PdfDocument(path)
    first, *rest = (page.render(DPI / 72, grayscale=True).to_pil() for page in pages)
    file = io.BytesIO()
    first.save(file, "PDF", save_all=True, append_images=rest, resolution=DPI)
    return file.getvalue()


def keep_answers(folder):
    folder.mkdir(parents=True, exist_ok=True)
    call = tesseract.call

    def cached(arguments, picture):
        path = folder / hashlib.sha256(repr(arguments).encode() + picture).hexdigest()
        if not path.exists():
            done = call(arguments, picture)
            if done.returncode or not picture:
                return done
            path.write_bytes(done.stdout)
        return subprocess.CompletedProcess(arguments, 0, path.read_bytes(), b"")

    tesseract.call = cached


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("gold", type=Path)
    parser.add_argument("--papers", type=int, default=10)
    parser.add_argument("--cache", type=Path)
    parser.add_argument("--model")
    parser.add_argument("--reader", default="pdfium")
    parser.add_argument("--errors", action="store_true")
    args = parser.parse_args()
    if args.cache:
        keep_answers(args.cache)
    papers = [gold for gold in read_gold(args.gold) if gold.pdf.exists() and len(gold.full) >= 10]
    lengths = {gold.id: len(pypdfium2.PdfDocument(gold.pdf)) for gold in papers}
    papers = sorted(papers, key=lambda gold: lengths[gold.id])[: args.papers]
    extractor, originals, scans = Extractor(args.model, reader=args.reader), Report(), Report()
    for gold in papers:
        originals.add_document(gold, extractor.extract(gold.pdf).references)
        scans.add_document(gold, extractor.extract(rasterised(gold.pdf)).references)
    print(f"{len(papers)} papers, {sum(lengths[gold.id] for gold in papers)} pages")
    print(f"{'F1':<26}{'original':>9}{'scan':>9}{'loss':>9}")
    for group, measure in [*((g, "references") for g in originals.figures), ("all", "fields")]:
        before, after = (report.figures[group][measure]["f1"] for report in (originals, scans))
        print(f"{f'{measure}, {group}':<26}{before:9.3f}{after:9.3f}{before - after:9.3f}")
    if args.errors:
        kinds = ("wrong", "missed")
        new = (error for error in scans.errors if error not in originals.errors)
        print(*(error for error in new if error.split("\t")[1] in kinds), sep="\n")


if __name__ == "__main__":
    main()
