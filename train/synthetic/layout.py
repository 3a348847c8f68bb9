"""A paper's page and type, as data/paper.typ reads them."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

from refnet.record import Json
from refnet.train.example import Example

Run = tuple[str, "str | list[Run]"]

BACK_MATTER = ("appendix", "index", "chronology", "biography", "advertisements", "series")
_LETTER_AREA = 0.7  # of a square of the type size, with its share of the gaps between lines

# Where a paper has its notes, whether it has a bibliography, and how common that is.
_HABITS = {
    ("", True): 36,
    ("foot", True): 26,
    ("foot", False): 21,
    ("end", True): 7,
    ("end", False): 7,
    ("", False): 3,
}

# Each measure's values for training, and others that only the benchmark uses.
_MEASURES: dict[str, tuple[tuple[Any, ...], tuple[Any, ...]]] = {
    "large_sheet": (((210, 297), (216, 279)), ((203, 267), (220, 285))),  # millimetres
    "small_sheet": (((170, 240), (155, 230), (148, 210)), ((176, 250), (140, 216))),
    "size": ((9.5, 10, 11, 12), (9.8, 10.5, 11.5)),
    "small": ((0.78, 0.82, 0.85, 0.9), (0.8, 0.88)),
    "leading": ((0.55, 0.6, 0.65, 0.75, 0.95), (0.58, 0.7, 0.85)),
    "double_leading": ((1.15, 1.35, 1.6, 1.75), (1.25, 1.5)),
    "entry_gap": ((0.3, 0.6, 1.1), (0.45, 0.85)),
    "hang": ((1, 1.5, 2, 3), (1.25, 2.5)),
    "gutter": ((1.1, 1.5, 2, 2.6), (1.3, 2.3)),
    "overprint_shift": ((0.2, 0.4), (0.3,)),
}

# The layouts that extractors are known to fail on, as the settings that each fixes.
LAYOUTS: dict[str, Json] = {
    "one column": {"columns": 1, "list_columns": 1},
    "two columns": {"columns": 2, "list_columns": 2},
    "three columns": {"columns": 3, "list_columns": 3},
    "columns mixed on a page": {"mixed": True},
    "line numbers": {"manuscript": True, "line_numbers": 1},
    "double spacing": {"manuscript": True, "double": True},
    "watermark": {"manuscript": True, "watermarked": True},
    "heads inside entries": {"running_head": True, "running_foot": True, "widows": True},
    "no heading": {"list_heading": False},
    "appendix after": {"back_matter": "appendix"},
    "index after": {"back_matter": "index"},
    "table of years after": {"back_matter": "chronology"},
    "advertisements after": {"back_matter": "advertisements"},
    "edited volume": {"chapters": 3},
    "numbered entries": {"labels": "numbers"},
    "labelled entries": {"labels": "keys"},
    "hanging entries": {"labels": "", "entry_shape": "hanging"},
    "flush entries": {"labels": "", "entry_shape": "flush"},
    "rotated pages": {"turned": True},
    "printed twice for bold": {"overprint": True},
    "cover sheet": {"cover": True},
}


def pick_look(rng: Random, fixed: Json | None = None, *, unseen: bool = False) -> Json:
    """Settings that agree with the `fixed` ones; `unseen`, with measures kept out of training."""
    look = dict(fixed or {})

    def pick(key: str, options: Sequence[Any], weights: Sequence[float] | None = None) -> Any:
        return look.setdefault(key, rng.choices(options, weights)[0])

    def chance(key: str, share: float) -> bool:
        return bool(look.setdefault(key, rng.random() < share))

    def measure(name: str) -> Any:
        return rng.choice(_MEASURES[name][unseen])

    manuscript = chance("manuscript", 0 if look.keys() & {"columns", "mixed"} else 0.15)
    columns = pick("columns", (1, 2, 3), (1, 0, 0) if manuscript else (64, 28, 8))
    mixed = chance("mixed", 0 if manuscript else 0.1)
    narrowest = max(
        columns, pick("list_columns", [n for n in (1, 2, 3) if (n != columns) == mixed])
    )
    large = manuscript or narrowest > 1 or rng.random() < 0.4
    look["width"], look["height"] = measure("large_sheet" if large else "small_sheet")
    pick("margin", range(22, 33) if large and narrowest == 1 else range(14, 21))
    fonts = ("Libertinus Serif", "New Computer Modern", "DejaVu Sans Mono")
    pick("font", fonts, (55, 40, 5 * (narrowest == 1)))
    look["size"] = measure("size") - 0.8 * (narrowest - 1)
    look |= {name: measure(name) for name in ("small", "hang", "gutter", "overprint_shift")}
    double = chance("double", 0.75 * manuscript)
    look["leading"] = measure("double_leading" if double else "leading")
    look["list_leading"] = look["leading"] if double or rng.random() < 0.4 else 0.55
    pick("line_numbers", (0, 1, 5), (40, 50, 10) if manuscript else (1, 0, 0))
    pick("numbers_restart", ("page", "document"))
    chance("watermarked", 0.4 if manuscript else 0.03)
    pick("watermark", ("diagonal", "level", "margin"), (5, 3, 2))
    look["notes_at"], has_list = rng.choices(list(_HABITS), list(_HABITS.values()))[0]
    look.setdefault("has_list", has_list)
    pick("chapters", (1, 2, 3), (84, 10, 6))
    pick("back_matter", ("", *BACK_MATTER), (42, 11, 11, 11, 8, 11, 6))
    labels = pick("labels", ("", "numbers", "keys"), (68, 22, 10))
    shape = pick("entry_shape", ("hanging", "flush", "indented"), (60, 32, 8))
    spaced = rng.random() < (0.85 if shape == "flush" and not labels else 0.4)
    look["entry_gap"] = measure("entry_gap") * spaced
    for key, share in _SHARES.items():
        chance(key, share * (0.2 if manuscript and key in _POLISH else 1))
    for key, options in _OPTIONS.items():
        pick(key, options)
    pick("first_page", (1, rng.randint(2, 900)))
    pick("marker", ("raised", "plain", "stop", "bracket"), (50, 25, 22, 3))
    return look


_POLISH = ("justify", "hyphenate", "small_list")  # rare in a manuscript
_SHARES = {
    **{"justify": 0.8, "hyphenate": 0.7, "indent": 0.6, "widows": 0.5, "grid": 0.5},
    **{"running_head": 0.7, "running_foot": 0.3, "numbered_headings": 0.5, "centred": 0.25},
    **{"list_heading": 0.8, "small_list": 0.55, "italics": 0.75, "small_capitals": 0.12},
    **{"label_column": 0.7, "overprint": 0.05, "turned": 0.03, "cover": 0.15},
}
_OPTIONS: dict[str, tuple[Any, ...]] = {
    "folio": ("head", "foot"),
    "heading": (1, 1, 1.1, 1.3),
    "heading_weight": ("bold", "bold", "regular"),
    "note_shape": ("hanging", "flush", "indented"),
    "note_gap": (0.5, 0.5, 0.65, 0.9),
    "rule": (0, 25, 30, 100),
    "overprint_unit": (r"\S+", r"\S"),  # words or letters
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
    if look["overprint"]:
        faces["author"] = "twice"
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
