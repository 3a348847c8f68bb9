"""A paper's page and type, as data/paper.typ reads them."""

from __future__ import annotations

from random import Random

from refnet.record import Json
from refnet.train.example import Example

Run = tuple[str, "str | list[Run]"]

_SHEETS = ((210, 297), (216, 279), (170, 240), (155, 230), (148, 210))  # millimetres
_LETTER_AREA = 0.7  # of a square of the type size, with its share of the gaps between lines


def pick_look(rng: Random) -> Json:
    manuscript = rng.random() < 0.07
    columns = 1 if manuscript else rng.choices((1, 2, 3), (68, 27, 5))[0]
    width, height = rng.choice(_SHEETS[:2] if manuscript or columns > 1 else _SHEETS)
    shape = rng.choices(("hanging", "flush", "indented"), (58, 32, 10))[0]
    spaced = rng.random() < (0.85 if shape == "flush" else 0.4)
    fonts = ("Libertinus Serif", "New Computer Modern", "DejaVu Sans Mono")
    return {
        "width": width,
        "height": height,
        "columns": columns,
        "margin": rng.randint(22, 32) if columns == 1 and width > 200 else rng.randint(14, 20),
        "font": rng.choices(fonts, (55, 40, 5 * (columns == 1)))[0],
        "size": rng.choice((11, 12) if manuscript else (9.5, 10, 11, 12)) - 0.8 * (columns - 1),
        "small": rng.choice((0.78, 0.82, 0.85, 0.9)),
        "leading": 1.5 if manuscript else rng.choice((0.55, 0.6, 0.65, 0.75, 0.95)),
        "line_numbers": manuscript,
        "justify": not manuscript and rng.random() < 0.8,
        "hyphenate": not manuscript and rng.random() < 0.7,
        "indent": rng.random() < 0.6,
        "running_head": rng.random() < 0.7,
        "running_foot": rng.random() < 0.3,
        "folio": rng.choice(("head", "foot")),
        "first_page": rng.choice((1, rng.randint(2, 900))),
        "heading": rng.choice((1, 1, 1.1, 1.3)),
        "heading_weight": rng.choice(("bold", "bold", "regular")),
        "numbered_headings": rng.random() < 0.5,
        "centred": rng.random() < 0.25,
        "grid": rng.random() < 0.5,
        "marker": rng.choices(("raised", "plain", "stop", "bracket"), (50, 25, 22, 3))[0],
        "note_shape": rng.choice(("hanging", "flush", "indented")),
        "note_gap": rng.choice((0.5, 0.5, 0.65, 0.9)),
        "rule": rng.choice((0, 25, 30, 100)),
        "entry_shape": shape,
        "entry_gap": rng.choice((0.3, 0.6, 1.1)) if spaced else 0,
        "hang": rng.choice((1, 1.5, 2, 3)),
        "small_list": rng.random() < 0.55,
        "italics": rng.random() < 0.75,
        "small_capitals": rng.random() < 0.12,
    }


def page_capacity(look: Json) -> int:
    """About how many characters fill a page."""
    points = 72 / 25.4
    area = (look["width"] - 2 * look["margin"]) * (look["height"] - 2 * look["margin"] - 12)
    widened = 1.35 if "Mono" in look["font"] else 1
    letter = _LETTER_AREA * widened * look["size"] ** 2 * (0.7 + look["leading"]) / 1.35
    return int(area * points**2 / letter)


def set_in_runs(example: Example, look: Json) -> list[Run]:
    """The text with a book's or a journal's title in italics, and names in small capitals."""
    faces = {}
    if look["small_capitals"]:
        faces["author"] = "capitals"
    if look["italics"]:
        faces |= dict.fromkeys(("title", "container", "case", "ibid"), "italic")
    containers = [span.start for span in example.fields if span.labels == ("container",)]
    parts = [
        reference
        for reference in example.references
        if any(reference.start <= start < reference.end for start in containers)
    ]
    runs: list[Run] = []
    position = 0
    for start, end, (label,) in sorted(example.fields):
        is_part = label == "title" and any(part.start <= start < part.end for part in parts)
        if label in faces and not is_part:
            runs += [("", example.text[position:start]), (faces[label], example.text[start:end])]
            position = end
    return [*runs, ("", example.text[position:])]
