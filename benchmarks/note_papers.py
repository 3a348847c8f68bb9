"""Papers whose footnotes are in an invented style, with their labels, for fine-tuning's measures.

The title comes first and the cue words are Swedish, as in none of the shipped model's data:

    Se Tides and Tolls / Roe Ada // Harbour Review årg. 7 hf. 2 sid. 113-140 [1991] här 120.
"""

import json
from random import Random

import typst

from refnet.train.example import from_markup
from refnet.train.synthetic.house import HouseStyle, tag
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.notes import Composer
from refnet.train.tune.annotation import SUFFIX, write_annotation

LAYOUT = b"""
#set page(paper: "a5", numbering: "1")
#set par(justify: true)
#for (body, note) in json(bytes(sys.inputs.paper)) [#body#footnote(note) #parbreak()]
"""
NUMBERS = (("volume", "årg."), ("issue", "hf."), ("pages", "sid."))


def write_papers(folder, count, seed, notes=14):
    """`count` PDFs in the folder, each with its labels beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    rng = Random(f"note papers {seed}")
    composer = Composer(Library([], rng), [])
    compiler = typst.Compiler(font_paths=typst.Fonts(include_system_fonts=False))
    for number in range(1, count + 1):
        style = HouseStyle(rng, rng.choice(("en", "de")), "note")
        labelled = [from_markup(note(composer, style)) for _ in range(notes)]
        paper = [(" ".join(composer.sentence(style) for _ in range(4)), n.text) for n in labelled]
        pdf = compiler.compile(LAYOUT, format="pdf", sys_inputs={"paper": json.dumps(paper)})
        (folder / f"paper-{number}.pdf").write_bytes(pdf)
        (folder / f"paper-{number}{SUFFIX}").write_text(write_annotation([], labelled), "utf-8")


def note(composer, style):
    rng = composer.rng
    if rng.random() < 0.15:
        return composer.sentence(style)
    cited = "; ".join(citation(composer, style) for _ in range(rng.choice((1, 1, 2))))
    before = rng.choice(("", "", "Se ", "Jfr ", f"{composer.sentence(style)} Se "))
    return f"{before}{cited}." + rng.choice(("", "", f" {composer.sentence(style)}"))


def citation(composer, style):
    rng, library = composer.rng, composer.library
    work = library.draw(rng.choice(("book", "article")), style.language)
    people, values = work.authors or [library.person(style.language)], work.values
    page = f" här {tag('locator', str(rng.randint(1, 400)))}"
    if rng.random() < 0.2:
        return tag(
            "short", f"{tag('backref', 'anf. arb.')} / {tag('author', people[0].family)}{page}"
        )
    names = " & ".join(f"{person.family} {person.given}" for person in people)
    parts = [tag("title", values["title"]), "/", tag("author", names), "//"]
    if work.kind == "article":
        parts.append(tag("container", values["container"]))
        parts += [f"{cue} {tag(name, values[name])}" for name, cue in NUMBERS if name in values]
    else:
        imprint = (tag(name, values[name]) for name in ("publisher", "place") if name in values)
        parts.append(" i ".join(imprint))
    parts.append(f"[{tag('year', values['year'])}]")
    return tag("ref", " ".join(filter(None, parts)) + rng.choice(("", page)))
