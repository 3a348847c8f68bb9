"""Reference F1 on each hard layout, typeset from works and measures that training never sees.

python benchmarks/layouts.py DATA/dev/excite [--papers 10] [--model DIR] [--only "no heading"]

Names, titles and prose come from the folder's papers. Every paper has a bibliography; all settings
but the layout's own are drawn at random, so the layouts also occur together. The first figure
judges the bibliography, and the second the citations in the notes as well.
"""

import argparse
from pathlib import Path
from random import Random

from refnet import Extractor
from refnet.train.corpora import excite
from refnet.train.evaluate import Report
from refnet.train.gold import Gold
from refnet.train.papers import label_entries, open_paper
from refnet.train.synthetic import load_records
from refnet.train.synthetic.layout import LAYOUTS, pick_look
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.notes import Composer
from refnet.train.synthetic.papers import typeset_paper

PROSE_PAPERS = 12


def material(folder):
    """The works that the folder's papers cite, and sentences from some of them."""
    papers, prose = excite.read_papers(folder), []
    for paper in papers[:: max(len(papers) // PROSE_PAPERS, 1)]:
        opened = open_paper(paper.pdf.read_bytes(), paper.id, "excite")
        label_entries(opened, paper.examples())
        prose += opened.sentences()
    return load_records(folder, [e for paper in papers for e in paper.examples()]), prose


def gold(name, layout, examples):
    references = [
        {"raw": example.text[start:end]} | ({"kind": "short"} if labels == ("short",) else {})
        for example in examples
        for start, end, labels in example.references
    ]
    return Gold(name, layout, references, [], Path())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--papers", type=int, default=10, help="for each layout")
    parser.add_argument("--only", action="append", choices=LAYOUTS, metavar="LAYOUT")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--model")
    parser.add_argument("--reader", default="pdfium")
    parser.add_argument("--errors", action="store_true")
    args = parser.parse_args()
    records, prose = material(args.folder)
    extractor, lists, whole = Extractor(args.model, reader=args.reader), Report(), Report()
    print(f"{'layout':<26}{'entries':>8}{'F1':>7}{'with notes':>12}")
    for layout in [*(args.only or LAYOUTS), "all"]:
        composer = Composer(Library(records, Random(f"{layout} {args.seed}")), prose)
        for number in range(args.papers if layout in LAYOUTS else 0):
            name = f"{layout} {number}"
            look = pick_look(composer.rng, LAYOUTS[layout] | {"has_list": True}, unseen=True)
            paper = typeset_paper(composer, look, name)
            found = extractor.extract(paper.pdf).references
            listed = [reference for reference in found if reference.location == "bibliography"]
            lists.add_document(gold(name, layout, paper.entries), listed)
            whole.add_document(gold(name, layout, paper.entries + paper.notes), found)
        first, second = (report.figures[layout]["references"] for report in (lists, whole))
        print(f"{layout:<26}{first['gold']:8}{first['f1']:7.3f}{second['f1']:12.3f}", flush=True)
    if args.errors:
        print(*lists.errors, sep="\n")


if __name__ == "__main__":
    main()
