"""The languages that we write, and a guess at a text's."""

from __future__ import annotations

import re
from collections import Counter
from functools import cache
from random import Random

from refnet.train.synthetic.grammar import data

# French is high because real labelled French is scarce, Italian low because it is plentiful.
SHARES = {"en": 31, "de": 25, "fr": 27, "it": 10, "es": 3, "pt": 2, "pl": 1, "nl": 1}


def pick_language(rng: Random) -> str:
    return rng.choices(list(SHARES), list(SHARES.values()))[0]


def guess_language(text: str) -> str | None:
    """The language with most of its function words in `text`, if any has one."""
    markers = _markers()
    words = re.findall(r"[^\W\d]+", text.lower())
    votes = Counter(language for word in words for language in markers.get(word, ()))
    return votes.most_common(1)[0][0] if votes else None


@cache
def _markers() -> dict[str, list[str]]:
    markers: dict[str, list[str]] = {}
    for language in SHARES:
        for word in data(language)["markers"].split():
            markers.setdefault(word, []).append(language)
    return markers
