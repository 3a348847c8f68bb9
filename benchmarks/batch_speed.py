"""`refnet batch --reader pdfium` against PDFium's text-only pass, start-up included.

python benchmarks/batch_speed.py FOLDER... [--every N] [--refextract N]

refextract (GPL, so not one of our dependencies) needs `pip install refextract` and pdftotext.
"""

import argparse
import json
import tempfile
from pathlib import Path

from measure import Cost, python

TEXT_ONLY = """
import sys, pypdfium2
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        page.get_textpage().get_text_range()
"""
REFEXTRACT = """
import contextlib, sys, refextract
for path in sys.argv[1:]:
    with contextlib.suppress(Exception):
        refextract.extract_references_from_file(path)
"""


def batch(paths: list[Path], workers: int) -> Cost:
    with tempfile.TemporaryDirectory() as work:
        papers, results = Path(work, "papers"), Path(work, "results")
        papers.mkdir()
        for number, path in enumerate(paths):
            (papers / f"{number}.pdf").write_bytes(path.read_bytes())
        options = ("--reader", "pdfium", "--device", "cpu", "--workers", workers)
        cost = python("-m", "refnet", "batch", papers, "-o", results, *options)
        records = (json.loads(path.read_bytes()) for path in results.rglob("*.jsonl"))
        done = sum(record["status"] == "ok" for record in records)
    print(f"{done} of {len(paths)} files, {workers} worker(s): ", end="")
    print(f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB", flush=True)
    return cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--every", type=int, default=1, help="take every Nth file")
    parser.add_argument("--refextract", type=int, metavar="N", help="time it on every Nth file")
    arguments = parser.parse_args()
    paths = [path for folder in arguments.folders for path in sorted(folder.glob("*.pdf"))]
    paths = paths[:: arguments.every]

    floor = python("-c", TEXT_ONLY, *paths).seconds
    print(f"PDFium's text alone: {floor:.1f} s")
    one, two = batch(paths, 1), batch(paths, 2)
    print(f"  one worker takes {one.seconds / floor:.1f} times the floor")
    print(f"  two are {one.seconds / two.seconds:.2f} times as fast")
    few, many = batch(paths[::10], 2), batch(paths[::10] * 10, 2)
    print(f"  ten times the documents take {many.seconds / few.seconds:.1f} times as long")
    if arguments.refextract:
        import refextract  # noqa: F401  (fails here, and not in silence, if it is missing)

        sample = paths[:: arguments.refextract]
        theirs, floor = (python("-c", code, *sample).seconds for code in (REFEXTRACT, TEXT_ONLY))
        print(
            f"refextract, {len(sample)} files: {theirs:.1f} s, {theirs / floor:.1f} times the floor"
        )


if __name__ == "__main__":
    main()
