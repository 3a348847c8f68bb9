"""Time for a Word file, a web page and a text file of the usual size, and of ten times that.

python benchmarks/long_texts.py [--notes N]
"""

import argparse
import html
import sys
import time
from pathlib import Path
from random import Random

from refnet import Extractor
from refnet.train.synthetic.grammar import Writer

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from word_files import call, paragraph, word_file  # noqa: E402

PROSE = "The bell was rung when a barge came up with the tide, and the keepers were paid. " * 7


def documents(count: int) -> dict[str, bytes]:
    """Five paragraphs fill a page. Each has a note, and there is an entry for each full note."""
    writer, notes, entries = Writer(Random(0), "en"), [], []
    for number in range(count // 2):
        name, title, city = (writer.write(rule) for rule in ("someone", "heading", "city"))
        year = 1900 + number % 120
        notes += [f"See {name}, {title} ({city}, {year}), 12.", "Ibid., 14."]
        entries.append(f"{name} ({year}). {title}. {city}: Harbour Press.")
    numbered = list(enumerate(notes, 1))
    body = [paragraph(PROSE, call(n)) for n, _ in numbered]
    page = [f'<p>{PROSE}<a href="#fn{n}">{n}</a>' for n, _ in numbered]
    page += ["<ol>", *(f'<li id="fn{n}">{html.escape(note)}' for n, note in numbered), "</ol>"]
    page += ["<h2>References</h2>", *(f"<p>{html.escape(entry)}" for entry in entries)]
    text = [*[PROSE] * count, "Notes", *(f"{n}. {note}" for n, note in numbered), "References"]
    return {
        "Word": word_file("".join([*body, *map(paragraph, ["References", *entries])]), notes),
        "web page": "".join(page).encode(),
        "text": "\n\n".join(text + entries).encode(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--notes", type=int, default=150, help="in the usual document")
    notes = parser.parse_args().notes
    extractor = Extractor(device="cpu")
    sizes = [documents(count) for count in (4, notes, 10 * notes)]  # the first only warms up
    for kind in sizes[0]:
        seconds, found = [], []
        for files in sizes:
            start = time.process_time()
            found.append(len(extractor.extract(files[kind]).references))
            seconds.append(time.process_time() - start)
        usual, long = (f"{found[i]} citations in {seconds[i]:.2f} s" for i in (1, 2))
        print(f"{kind}: {usual}, {long} of CPU: {seconds[2] / seconds[1]:.1f} times")


if __name__ == "__main__":
    main()
