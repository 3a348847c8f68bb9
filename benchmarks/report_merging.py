"""Pairwise F1 of the report's merging, on records rendered in many styles and parsed back.

python benchmarks/report_merging.py FOLDER_OF_BIB_FILES [--part dev] [--cache FILE] [--errors]

The records are split by first author into "dev", for reading errors, and "test", for the figure.
"""

import argparse
import json
import logging
import re
import zlib
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from random import Random

import bibtexparser

from refnet import Extractor, Reference, Result
from refnet.report.tally import Report
from refnet.resolve.compare import fold
from refnet.resolve.names import split_names
from refnet.train.example import from_markup
from refnet.train.synthetic import Record, csl
from refnet.train.synthetic.house import HouseStyle, tidy

OTHER_WORKS = 500
LOOK_ALIKES = 100  # pairs
CSL_STYLES = ("apa", "chicago-author-date", "ieee", "nlm-citation-sequence", "din-1505-2")
CSL_SHARE = 0.3
KINDS = {"book": "book", "article": "article", "incollection": "chapter"}
LABELS = {"journal": "container", "booktitle": "container", "address": "place"}
SMALL_WORDS = {"of", "the", "and", "in", "für", "und", "de", "la", "des", "der", "et", "for"}


def load(folder, part):
    """Distinct works: of records with one author, year and title, only the first is kept."""
    logging.getLogger("bibtexparser").setLevel(logging.ERROR)
    found = {}
    for path in sorted(folder.glob("*.bib")):
        for entry in bibtexparser.parse_string(path.read_text("utf-8")).entries:
            record = as_record(entry)
            if record and zlib.crc32(signature(record)[0].encode()) % 2 == (part == "test"):
                found.setdefault((*signature(record), fold(record.values["title"])), record)
    return list(found.values())


def as_record(entry):
    raw = {item.key.lower(): " ".join(item.value.split()) for item in entry.fields}
    keys = ("title", "year", "publisher", "volume", "pages", *LABELS)
    values = {LABELS.get(key, key): raw[key] for key in keys if raw.get(key)}
    pages = re.fullmatch(r"(\d+)-+(\d+)", values.pop("pages", ""))
    kind = KINDS.get(entry.entry_type.lower())
    if pages and kind != "book" and int(pages[1]) < int(pages[2]):
        values["pages"] = f"{pages[1]}-{pages[2]}"
    if kind != "article" or not values.get("volume", "").isdecimal():
        values.pop("volume", None)
    authors, editors = (split_names(raw.get(role, "")) for role in ("author", "editor"))
    usable = (
        kind
        and "title" in values
        and re.fullmatch(r"\d{4}", values.get("year", ""))
        and (kind == "book") != ("container" in values)
        and authors
        and all(name.family and name.given for name in authors + editors)
        and not re.search(r"[\\{}<>]", str([*values.values(), raw["author"]]))
    )
    return Record(kind, "en", values, authors, editors) if usable else None


def signature(record):
    return fold(record.authors[0].family), record.values["year"]


def sample(records, rng):
    """The look-alike pairs come first, side by side."""
    alike = defaultdict(list)
    for record in records:
        alike[record.authors[0], record.values["year"]].append(record)
    pairs = rng.sample([group for group in alike.values() if len(group) > 1], LOOK_ALIKES)
    works = [record for group in pairs for record in rng.sample(group, 2)]
    return works + rng.sample([record for record in records if record not in works], OTHER_WORKS)


def misprint(text, rng):
    places = [match.start() for match in re.finditer(r"(?<=\w)[a-z](?=[a-z])", text)]
    if not places:
        return text
    at = rng.choice(places)
    a, b = text[at : at + 2]
    slip = rng.choice((b, b + a, a + a + b, rng.choice("aeilnorst") + b))
    return text[:at] + slip + text[at + 2 :]


def abbreviate(journal, rng):
    words = [word for word in journal.split() if word.lower() not in SMALL_WORDS]
    if len(words) > 2 and rng.random() < 0.3:
        return "".join(word[0].upper() for word in words)
    stop, length = rng.choice((".", ".", "")), rng.choice((3, 4, 5))
    cut = [word[:length] + stop if len(word) > length + 1 else word for word in words]
    return " ".join(cut).replace("Journal"[:length] + stop, "J" + stop) if words[1:] else journal


def vary(record, rng):
    """The work as one citing author has it. The style adds initials, capitals and "et al."."""
    values, authors = dict(record.values), list(record.authors)
    if rng.random() < 0.15:
        values["title"] = values["title"].partition(": ")[0]
    if rng.random() < 0.2:
        values["title"] = misprint(values["title"], rng)
    if rng.random() < 0.07:
        authors[0] = replace(authors[0], family=misprint(authors[0].family, rng))
    case = rng.choices((str, str.title, str.capitalize, str.upper), (12, 3, 4, 1))[0]
    values["title"] = values["short_title"] = case(values["title"])
    if record.kind == "article" and rng.random() < 0.4:
        values["container"] = abbreviate(values["container"], rng)
    elif "container" in values and rng.random() < 0.1:
        values["container"] = misprint(values["container"], rng)
    return replace(record, values=values, authors=authors)


def in_house_style(record, rng):
    """Some styles make up a law review or a first edition's year; they cite another work."""
    while True:
        language = rng.choice(("en", "en", "en", "de", "de", "fr", "it"))
        house = HouseStyle(rng, language, rng.choice(("list", "list", "note")))
        example = from_markup(tidy(house.cite(record.kind, record)))
        known = fold(" ".join(record.values.values()))
        told = re.findall(r"\b[12]\d{3}\b", example.text)
        told += [*example.values("container"), *example.values("title")]
        if all(fold(value) in known for value in told):
            return example.text


def render(works, rng):
    """Two to five strings for each work, with its number."""
    strings, for_csl = [], defaultdict(list)
    for number, work in enumerate(works):
        for style in rng.sample(CSL_STYLES, rng.randint(2, 5)):
            record = vary(work, rng)
            if rng.random() < CSL_SHARE:
                for_csl[style].append((number, record))
                continue
            strings.append((number, in_house_style(record, rng)))
    for style, cited in for_csl.items():
        for markup in csl.render_list([record for _, record in cited], "en", style):
            example = from_markup(markup)
            meant = [
                number
                for number, record in cited
                if fold(record.values["title"]) == fold("".join(example.values("title")))
                and record.values["year"] in example.text
            ]
            strings += [(meant[0], example.text)] if len(meant) == 1 else []
    return strings


def build(folder, part):
    rng = Random(f"merging {part}")
    works = sample(load(folder, part), rng)
    strings = render(works, rng)
    rng.shuffle(strings)
    parsed = Extractor(device="cpu").parse_all(text for _, text in strings)
    return [
        {
            "work": number,
            "journal": works[number].kind == "article" and fold(works[number].values["container"]),
            "reference": reference.to_dict(),
        }
        for (number, _), reference in zip(strings, parsed, strict=True)
    ]


def pairs(labels):
    groups = defaultdict(list)
    for index, label in labels.items():
        if label is not None:
            groups[label].append(index)
    return {pair for group in groups.values() for pair in combinations(group, 2)}


def score(name, gold, found):
    right = len(gold & found)
    print(
        f"{name}: precision {right / len(found):.3f}, recall {right / len(gold):.3f}, "
        f"F1 {2 * right / (len(gold) + len(found)):.3f} on {len(gold):,} pairs"
    )


def measure(cases, errors):
    references = [Reference.from_dict(case["reference"]) for case in cases]
    report = Report(Result(source="", references=[each]) for each in references)
    works = {
        index: next(iter(report.cited_by(document)), None)
        for index, document in enumerate(report.documents)
    }
    gold, found = pairs({i: case["work"] for i, case in enumerate(cases)}), pairs(works)
    print(f"{len(cases):,} references to {len({case['work'] for case in cases})} works")
    score("works", gold, found)
    exact = [(fold(each.fields.title), each.fields.year) for each in references]
    score("works, by equal title and year alone", gold, pairs(dict(enumerate(exact))))
    alike = {i for i, case in enumerate(cases) if case["work"] < 2 * LOOK_ALIKES}
    score("look-alikes", *({p for p in each if alike.issuperset(p)} for each in (gold, found)))
    joined = {
        cases[a]["work"] // 2
        for a, b in found
        if a in alike and cases[a]["work"] ^ 1 == cases[b]["work"]
    }
    print(f"look-alike pairs with any reference joined: {len(joined)} of {LOOK_ALIKES}")
    articles = [index for index, case in enumerate(cases) if case["journal"]]
    journals = pairs({i: works[i] and works[i].journal for i in articles})
    score("journals", pairs({i: cases[i]["journal"] for i in articles}), journals)
    for verdict, wrong in (("joined", found - gold), ("missed", gold - found)) if errors else ():
        for pair in {cases[pair[0]]["work"]: pair for pair in sorted(wrong)}.values():
            print(verdict, *(f"{references[i].raw} [{exact[i][0]}]" for i in pair), sep="\n  ")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path)
    parser.add_argument("--part", choices=("dev", "test"), default="test")
    parser.add_argument("--cache", type=Path, help="keeps the parsed references between runs")
    parser.add_argument("--errors", action="store_true")
    arguments = parser.parse_args()
    cache = arguments.cache
    if cache and cache.exists():
        cases = json.loads(cache.read_text())
    else:
        cases = build(arguments.records, arguments.part)
        if cache:
            cache.write_text(json.dumps(cases))
    measure(cases, arguments.errors)


if __name__ == "__main__":
    main()
