"""Fit the completeness densities, and the weights of a candidate's score."""

from __future__ import annotations

import dataclasses
import random
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit

from refnet.assemble.citations import Citations
from refnet.assemble.completeness import Density, profile
from refnet.assemble.cuts import Listing, reconsider
from refnet.assemble.entries import Entries
from refnet.assemble.sampler import Span, assemble
from refnet.assemble.scoring import TERMS, Scoring, Weights
from refnet.classify.classifier import Classifier
from refnet.tag.tagging import Tag
from refnet.train.align import alike
from refnet.train.example import Example
from refnet.train.papers import Paper
from refnet.train.targets import target

_POINTS = 800  # references in each density
_PULL = 1.0  # towards the starting weights, so that a small sample gives sane ones
_START = Weights(bias=4.0, terms=dict.fromkeys(TERMS, 0.5))
_LENIENCE = 3.0  # lets poor candidates win, so that calibration sees some

# Whether a candidate is exactly a labelled reference, and whether it is near enough to count
# as found; None where the labels cannot tell.
Verdict = tuple[bool, bool] | None
Judge = Callable[[int, Any, Span], Verdict]


def fit_densities(examples: Sequence[Example], tag: Tag, seed: int) -> Scoring:
    """Profiles of real references as the tagger reads them, with weights yet to be fitted."""
    rng, densities = random.Random(seed), []
    for kind in ("full", "short"):
        having = [e for e in examples if e.references and e.references[0].labels == (kind,)]
        targets = [target(e) for e in rng.sample(having, min(_POINTS, len(having)))]
        pairs = zip(targets, tag([t.text for t in targets]), strict=True)
        paths = [tagging.path(*t.references[0]) for t, tagging in pairs if t.references]
        densities.append(Density([profile(path) for path in paths]))
    return Scoring(_START, _START, *densities)


def fit_entry_weights(
    papers: Sequence[Paper],
    classifier: Classifier,
    tag: Tag,
    scoring: Scoring,
    terms: Sequence[str] = TERMS,
) -> Weights:
    rows = (classifier([p.document.lines[i] for i in p.lines], p.document.pages) for p in papers)
    listings = [Listing(p.document, p.lines, row) for p, row in zip(papers, rows, strict=True)]
    listings = reconsider(listings, tag)

    def landscapes(weights: Weights) -> list[Entries]:
        return [Entries(one, dataclasses.replace(scoring, entries=weights)) for one in listings]

    def judge(i: int, _: Entries, span: Span) -> Verdict:
        paper = papers[i]
        near = [entry for entry in paper.entries if entry[0] < span[1] and span[0] < entry[1]]
        if not near and paper.unknown.intersection(range(*span)):
            return None
        text, *others = (listings[i].passage(*each).text for each in [span, *near])
        return span in near, any(alike(text, other) for other in others)

    return _fit(landscapes, judge, tag, terms)


def fit_note_weights(
    notes: Sequence[Example], tag: Tag, scoring: Scoring, terms: Sequence[str] = TERMS
) -> Weights:
    taggings = tag([note.text for note in notes])
    targets = [target(note) for note in notes]

    def landscapes(weights: Weights) -> list[Citations]:
        return [Citations(t, dataclasses.replace(scoring, notes=weights)) for t in taggings]

    def judge(i: int, candidates: Citations, span: Span) -> Verdict:
        wanted, tokens = targets[i], candidates.tokens(span)
        text, *others = (
            wanted.text[wanted.offsets[a][0] : wanted.offsets[b - 1][1]]
            for a, b in [tokens, *wanted.references]
        )
        right = any(alike(text, other) for other in others)
        if not right and wanted.extents[slice(*tokens)].all():
            return None
        if not right and taggings[i].shortness(*tokens) > 0.5:
            return None if not wanted.extents[slice(*tokens), 1:].any() else (False, False)
        return tokens in wanted.references, right

    return _fit(landscapes, judge, tag, terms)


def _fit(
    landscapes: Callable[[Weights], Sequence[Entries | Citations]],
    judge: Judge,
    tag: Tag,
    names: Sequence[str],
) -> Weights:
    """First learn to tell the exact span from its rivals, then calibrate on those that win."""

    def sample(weights: Weights, winners: bool) -> tuple[NDArray[Any], NDArray[Any]]:
        explored = landscapes(weights)
        rows, truths = [], []
        for i, (one, won) in enumerate(zip(explored, assemble(explored, tag), strict=True)):
            for span in won if winners else one.terms:
                if verdict := judge(i, one, span):
                    rows.append([1, *(one.terms[span].get(name, 0) for name in names)])
                    truths.append(verdict[winners])
        return np.array(rows).reshape(-1, len(names) + 1), np.array(truths, float)

    def weights(vector: NDArray[Any], lenience: float = 0) -> Weights:
        bias, *rest = vector.round(3).tolist()
        return Weights(bias + lenience, dict(zip(names, rest, strict=True)))

    start = np.array([_START.bias, *(_START.terms[name] for name in names)])
    ranking = _logistic(*sample(weights(start), winners=False), start)
    rows, truths = sample(weights(ranking, _LENIENCE), winners=True)
    scores = np.c_[rows[:, 0], rows @ ranking]
    offset, slope = _logistic(scores, truths, np.array([0.0, 1.0]))
    return weights(slope * ranking + np.r_[offset, np.zeros(len(names))])


def _logistic(rows: NDArray[Any], truths: NDArray[Any], start: NDArray[Any]) -> NDArray[Any]:
    """Logistic regression in which only the first weight, the bias, may be negative."""

    def loss(vector: NDArray[Any]) -> tuple[float, NDArray[Any]]:
        scores, away = rows @ vector, vector - start
        value = (np.logaddexp(0, scores) - truths * scores).sum() + _PULL * away @ away / 2
        return value, rows.T @ (expit(scores) - truths) + _PULL * away

    bounds = [(None, None)] + [(0, None)] * (len(start) - 1)
    fitted: NDArray[Any] = minimize(loss, start, jac=True, bounds=bounds).x
    return fitted
