"""Labels for references that nobody has tagged, after Masada, Takasu, Shibata and Oguri.

A token is labelled where a dictionary or the model is sure of it. The rest stay open, and the
CRF's marginal likelihood sums over what they may be.
"""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from refnet.labels import FIELDS, OUTSIDE
from refnet.tag.tagging import Tagging
from refnet.tag.tokens import tokenise, word_key
from refnet.train.example import Example, Span
from refnet.train.targets import target

Offsets = Sequence[tuple[int, int]]
Guesses = dict[int, str]  # labels, by the token's place
Key = tuple[str, ...]

_SURE = 0.9  # the model's marginal
_SEEN, _PURE = 3, 0.95  # a word must occur this often, and this share of it in one field
_PHRASE = 3  # words; a library's value of this length is no chance match
_MAY_RECUR = (OUTSIDE, "year", "note")


class Dictionary:
    """Words that belong to one field, alone or beside another; and a library's whole values."""

    def __init__(self, examples: Iterable[Example], values: Iterable[tuple[str, str]] = ()) -> None:
        """`values` are pairs of a label and a text."""
        counts: defaultdict[Key, Counter[str]] = defaultdict(Counter)
        for wanted in map(target, examples):
            for i, key in _keys(wanted.text, wanted.offsets):
                if wanted.fields[i].sum() == 1:
                    counts[key][FIELDS[wanted.fields[i].argmax()]] += 1
        phrases: defaultdict[Key, set[str]] = defaultdict(set)
        for label, text in values:
            phrase = tuple(_words(text, tokenise(text)).values())
            phrases[phrase].add(label)
            for word in filter(str.isalpha, phrase):
                counts[word,][label] += 1
        self._keys = {
            key: label
            for key, seen in counts.items()
            for label, count in seen.most_common(1)
            if count >= max(_SEEN, _PURE * seen.total())
        }
        self._phrases: defaultdict[Key, dict[Key, str]] = defaultdict(dict)  # by their first words
        for phrase, labels in sorted(phrases.items(), key=lambda pair: -len(pair[0])):
            if len(phrase) >= _PHRASE and len(labels) == 1:
                self._phrases[phrase[:_PHRASE]][phrase] = labels.pop()

    def words(self, text: str, offsets: Offsets) -> Guesses:
        """The words on whose field all their known keys agree."""
        found: defaultdict[int, set[str]] = defaultdict(set)
        for i, key in _keys(text, offsets):
            if key in self._keys:
                found[i].add(self._keys[key])
        return {i: labels.pop() for i, labels in found.items() if len(labels) == 1}

    def phrases(self, text: str, offsets: Offsets) -> Guesses:
        """The longest value that starts at each word, unless an earlier one covers the word."""
        placed = _words(text, offsets)
        places, words = list(placed), tuple(placed.values())
        found: Guesses = {}
        for at, place in enumerate(places):
            for phrase, label in self._phrases.get(words[at : at + _PHRASE], {}).items():
                if place not in found and words[at : at + len(phrase)] == phrase:
                    found |= dict.fromkeys(places[at : at + len(phrase)], label)
        return found


def weakly_labelled(tagging: Tagging, dictionary: Dictionary) -> Example:
    """A library's whole value outranks the model, and the model a single word."""
    text, offsets = tagging.text, tagging.offsets
    guesses = dictionary.words(text, offsets) | sure_of(tagging) | dictionary.phrases(text, offsets)
    return partly_labelled(text, offsets, guesses)


def sure_of(tagging: Tagging) -> Guesses:
    """The model's labels for those words that it is sure of, and for a dash that means "idem"."""
    certainty = tagging.certainty(0, tagging.fields)
    return {
        i: FIELDS[label]
        for i, (label, (start, _)) in enumerate(zip(tagging.fields, tagging.offsets, strict=True))
        if FIELDS[label] == "idem" or (certainty[i] >= _SURE and tagging.text[start].isalnum())
    }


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


def _words(text: str, offsets: Offsets) -> dict[int, str]:
    return {i: word_key(text[a:b]) for i, (a, b) in enumerate(offsets) if text[a].isalnum()}


def _keys(text: str, offsets: Offsets) -> Iterator[tuple[int, Key]]:
    """Each word with the one before, with the one after, and by itself unless it is a number."""
    tokens = [word_key(text[start:end]) for start, end in offsets]
    places = [0, *_words(text, offsets), len(tokens)]
    for before, i, after in zip(places, places[1:], places[2:], strict=False):
        yield i, ("before", *tokens[before : i + 1])
        yield i, ("after", *tokens[i : after + 1])
        if text[offsets[i][0]].isalpha():
            yield i, (tokens[i],)
