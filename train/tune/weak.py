"""Labels for references that nobody has tagged, after Masada, Takasu, Shibata and Oguri.

A token is labelled where a dictionary or the model is sure of it. The rest stay open, and the
CRF's marginal likelihood sums over what they may be.
"""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from refnet.labels import FIELDS, OUTSIDE
from refnet.tag.tagging import Tagging
from refnet.tag.tokens import tokenise, word_key
from refnet.train.example import Example, Span
from refnet.train.targets import target

Offsets = Sequence[tuple[int, int]]
Guesses = dict[int, str]  # labels, by the token's place

_SURE = 0.9  # the model's marginal
_SEEN, _PURE = 2, 0.95  # a word must occur this often, and this share of it in one field
_PHRASE = 3  # words; a library's value of this length is no chance match
_MAY_RECUR = (OUTSIDE, "year", "note")


class Dictionary:
    """Words that belong to one field, and whole values from the user's library."""

    def __init__(self, examples: Iterable[Example], values: Iterable[tuple[str, str]] = ()) -> None:
        """`values` are pairs of a label and a text."""
        counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for wanted in map(target, examples):
            for i, key in _keys(wanted.text, wanted.offsets).items():
                if wanted.fields[i].sum() == 1:
                    counts[key][FIELDS[wanted.fields[i].argmax()]] += 1
        phrases: defaultdict[tuple[str, ...], set[str]] = defaultdict(set)
        for label, text in values:
            keys = tuple(_keys(text, tokenise(text)).values())
            phrases[keys].add(label)
            for key in keys:
                counts[key][label] += 1
        self._words = {
            key: label
            for key, seen in counts.items()
            for label, count in seen.most_common(1)
            if count >= max(_SEEN, _PURE * seen.total())
        }
        self._phrases: defaultdict[tuple[str, ...], dict[tuple[str, ...], str]] = defaultdict(dict)
        for keys, labels in sorted(phrases.items(), key=lambda pair: len(pair[0])):
            if len(keys) >= _PHRASE and len(labels) == 1:
                self._phrases[keys[:_PHRASE]][keys] = labels.pop()

    def words(self, text: str, offsets: Offsets) -> Guesses:
        return {i: self._words[k] for i, k in _keys(text, offsets).items() if k in self._words}

    def phrases(self, text: str, offsets: Offsets) -> Guesses:
        """The longest value that starts at each word, unless an earlier one covers the word."""
        keyed = _keys(text, offsets)
        places, keys = list(keyed), tuple(keyed.values())
        found: Guesses = {}
        for at, place in enumerate(places):
            for phrase, label in reversed(self._phrases.get(keys[at : at + _PHRASE], {}).items()):
                if place not in found and keys[at : at + len(phrase)] == phrase:
                    found |= dict.fromkeys(places[at : at + len(phrase)], label)
        return found


def weakly_labelled(tagging: Tagging, dictionary: Dictionary) -> Example:
    """A library's whole value outranks the model, and the model a single word."""
    text, offsets = tagging.text, tagging.offsets
    certain = tagging.certainty(0, tagging.fields) >= _SURE
    sure = {i: FIELDS[tagging.fields[i]] for i in _keys(text, offsets) if certain[i]}
    dashes = {i: "idem" for i in range(len(tagging)) if FIELDS[tagging.fields[i]] == "idem"}
    guesses = dictionary.words(text, offsets) | sure | dashes | dictionary.phrases(text, offsets)
    return partly_labelled(text, offsets, guesses)


def partly_labelled(text: str, offsets: Offsets, guesses: Guesses) -> Example:
    """One reference in which each field is one unbroken run.

    Tokens between two of one field join it. Those between two fields may belong to either, or to
    a field that has no place yet, but not to one that stands elsewhere.
    """
    example = Example(text, unsure=[Span(0, len(text), ())])
    runs = unbroken(guesses)
    placed = {run.label for run in runs}.difference(_MAY_RECUR)
    edges = [Run(OUTSIDE, 0, 0, 0), *runs, Run(OUTSIDE, len(offsets), len(offsets), 0)]
    for before, after in itertools.pairwise(edges):
        if any(text[start].isalnum() for start, _ in offsets[before.end : after.start]):
            labels = tuple(f for f in FIELDS if f not in placed - {before.label, after.label})
            start, end = offsets[before.end][0], offsets[after.start - 1][1]
            example.unsure.append(Span(start, end, labels))
    example.fields = [
        Span(offsets[run.start][0], offsets[run.end - 1][1], (run.label,))
        for run in runs
        if run.label != OUTSIDE
    ]
    return example


class Run(NamedTuple):
    label: str
    start: int
    end: int
    support: int  # how many of its tokens were guessed


def unbroken(guesses: Guesses) -> list[Run]:
    """Runs of one label. While a field has two, the fewest guesses that mend it are dropped."""
    runs = _joined(Run(label, i, i + 1, 1) for i, label in sorted(guesses.items()))
    while True:
        last: dict[str, int] = {}
        mends: list[range] = []
        for j, run in enumerate(runs):
            if run.label in last and run.label not in _MAY_RECUR:
                i = last[run.label]
                mends += [range(i + 1, j), range(j, j + 1), range(i, i + 1)]
            last[run.label] = j
        if not mends:
            return runs
        dropped = min(mends, key=lambda mend: sum(runs[k].support for k in mend))
        runs = _joined(run for k, run in enumerate(runs) if k not in dropped)


def _joined(runs: Iterable[Run]) -> list[Run]:
    joined: list[Run] = []
    for run in runs:
        if joined and joined[-1].label == run.label and run.label not in _MAY_RECUR:
            before = joined.pop()
            run = run._replace(start=before.start, support=before.support + run.support)
        joined.append(run)
    return joined


def _keys(text: str, offsets: Offsets) -> dict[int, str]:
    """Each word's key. A number tells nothing by itself, so it takes in what stands around it."""
    tokens = [word_key(text[start:end]) for start, end in offsets]
    keys = {}
    for i, (start, _) in enumerate(offsets):
        if text[start].isdigit():
            before = [token for token in tokens[max(i - 2, 0) : i] if token != "."][-1:]
            keys[i] = " ".join([*before, *tokens[i : i + 2]])
        elif text[start].isalpha():
            keys[i] = tokens[i]
    return keys
