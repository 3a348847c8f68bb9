"""Features that tell one list from another: labels that count on, and prices."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from refnet.classify.windows import shifted, since, window_mean
from refnet.classify.wording import Columns

_NUMBER = re.compile(r"[\[(]?(\d{1,3})(?:[\]).]| )")
_PRICE = re.compile(r"[€£$]|EUR|DM |Fr\. \d|ardback|aperback|ardcover|kart\.|brosch\.|broché")
_OFFER = re.compile(
    r"(?i)(also|now) available|new (from|titles|books)|(other|related|recent|previous|earlier) \w*"
    r" ?(titles|books|papers)|in th\w+ series|neu bei|neuersch|programm$|(bisher|reihe).* erschien"
    r"|weitere (titel|bände)|même (éditeur|collection|auteur)|paraître|parus"
    r"|stess\w (editore|collana)"
)
_REACH = 15  # lines from one label to the next
_FAR = 1_000


def list_columns(texts: Sequence[str]) -> Columns:
    counts_on = np.zeros(len(texts))
    latest: dict[int, int] = {}
    for i, match in enumerate(map(_NUMBER.match, texts)):
        if match:
            number = int(match[1])
            if (before := latest.get(number - 1, -_FAR)) >= i - _REACH:
                counts_on[[before, i]] += 1
            latest[number] = i
    price = np.array([_PRICE.search(text) is not None for text in texts], float)
    offer = np.array([len(text) < 50 and _OFFER.search(text) is not None for text in texts])
    return {
        "counts_on": counts_on,
        "next_counts_on": shifted(counts_on, 1),
        "counting_nearby": window_mean(counts_on, -8, 8),
        "price_nearby": window_mean(price, -4, 4),
        "price_around": window_mean(price, -15, 15),
        "since_offer": since(offer, _FAR),
    }
