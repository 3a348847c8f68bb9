"""Time and memory of `refnet report` on made-up records with the skew of real ones.

python benchmarks/report_scale.py [--size 1000000] [--keep FILE]

A few surnames, words, journals and works are very common, and most works are cited once. One
document in five cites in notes, with short citations. The page and the graph are both written.
"""

import argparse
import json
import re
import resource
import subprocess
import sys
import tempfile
import time
from itertools import accumulate
from pathlib import Path
from random import Random

REFERENCES = 40  # in a document
POPULAR_SHARE = 0.45  # of citations go to a pool of popular works; the others each to a new one
OPENINGS = ("A study of the", "The effect of", "Introduction to", "A systematic review of the")
BOX = {"page": 12, "x0": 71.0, "top": 702.1, "x1": 402.5, "bottom": 711.0}


class Zipf:
    """Draws the item of rank r with weight 1 / (r + offset)."""

    def __init__(self, items, offset, rng):
        self.items, self.rng = items, rng
        self.weights = list(accumulate(1 / (rank + offset) for rank in range(len(items))))

    def draw(self, count=1):
        return self.rng.choices(self.items, cum_weights=self.weights, k=count)


class Literature:
    def __init__(self, size):
        rng = self.rng = Random(size)
        self.words = Zipf([self.word() for _ in range(50_000)], 3, rng)
        common = ["Wang", "Li", "Zhang", "Liu", "Chen", "Kim", "Smith", "Müller"]
        self.surnames = Zipf(common + [self.word().title() for _ in range(200_000)], 3, rng)
        self.given = Zipf([self.word().title() for _ in range(5_000)], 10, rng)
        names = [self.words.draw(rng.randint(1, 3)) for _ in range(20_000)]
        self.journals = Zipf([f"Journal of {' '.join(name).title()}" for name in names], 5, rng)
        self.made, self.cited = 0, set()
        self.popular = Zipf([self.work() for _ in range(size // 8)], 10, rng)

    def word(self):
        pick = self.rng.choice
        return "".join(pick("bcdfghklmnprstvwz") + pick("aeiou") for _ in range(pick((2, 3, 3, 4))))

    def work(self):
        rng, self.made = self.rng, self.made + 1
        people = rng.choice((1, 1, 2, 2, 3, 4, 6))
        title = " ".join(self.words.draw(rng.randint(3, 12))).capitalize()
        if rng.random() < 0.2:
            title = f"{rng.choice(OPENINGS)} {title.lower()}"
        year, page = max(2024 - int(rng.expovariate(1 / 12)), 1800), rng.randint(1, 900)
        values = {"type": "book", "title": title, "year": str(year), "place": "London"}
        if rng.random() < 0.7:
            values = values | {"type": "article-journal", "container": self.journals.draw()[0]}
            values |= {"volume": str(rng.randint(1, 60)), "pages": f"{page}-{page + 15}"}
            del values["place"]
            if rng.random() < 0.02:
                values["title"] = "Editorial"
        names = list(zip(self.surnames.draw(people), self.given.draw(people), strict=True))
        return self.made, names, values

    def cite(self):
        """A work's fields as one citing author prints them."""
        rng = self.rng
        work = self.popular.draw()[0] if rng.random() < POPULAR_SHARE else self.work()
        number, names, values = work
        self.cited.add(number)
        fields, length = dict(values), rng.choice((1, None))
        fields["author"] = [{"family": family, "given": given[:length]} for family, given in names]
        if rng.random() < 0.1:
            at = rng.randrange(1, len(values["title"]))
            fields["title"] = values["title"][:at] + values["title"][at + 1 :]
        if "container" in fields and rng.random() < 0.3:
            short = values["container"].replace("Journal of", "J.")
            fields["container"] = re.sub(r"(\w{5})\w{2,}", r"\1.", short)
        if "pages" in fields and rng.random() < 0.1:
            del fields["pages"]
        return fields

    def document(self, number):
        in_notes, references = number % 5 == 0, []
        for at in range(REFERENCES):
            reference = {"id": f"r{at}", "confidence": 0.9, "boxes": [BOX, BOX]}
            if in_notes and at % 3 == 2:
                reference |= {"kind": "short", "refers_to": f"r{at - 1}", "raw": "Ibid., p. 3."}
            else:
                fields = self.cite()
                names = (f"{name['family']}, {name['given']}" for name in fields["author"])
                rest = (fields[key] for key in fields if key not in ("type", "author"))
                reference |= {"raw": f"{'; '.join(names)}: {'. '.join(rest)}.", "fields": fields}
            if in_notes:
                reference |= {"location": "footnote", "context": f"See {reference['raw']}"}
            references.append(reference)
        return {"schema": 1, "source": f"{number}.pdf", "references": references}


def write_records(path, size):
    literature = Literature(size)
    with path.open("w", encoding="utf-8") as stream:
        for number in range(size // REFERENCES):
            stream.write(json.dumps(literature.document(number)) + "\n")
    print(f"made {size:,} references to {len(literature.cited):,} works")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=1_000_000)
    parser.add_argument("--keep", type=Path, help="keeps the records between runs")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        records, page = arguments.keep or Path(folder, "records.jsonl"), Path(folder, "page.html")
        if not records.exists():
            write_records(records, arguments.size)
        command = ["report", records, "-o", page, "--graph", Path(folder, "cites.graphml")]
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "refnet", *command], check=True)
        wall, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
        print("found", re.search(r"<p>(.*?works)", page.read_text("utf-8"))[1])
    peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    print(f"{wall:.1f} s, {used.ru_utime + used.ru_stime:.1f} s of CPU, {peak:.2f} GB at most")


if __name__ == "__main__":
    main()
