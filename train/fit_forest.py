"""Train the line classifier's two forests, and the lexicon that its features use."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier

from refnet.classify.classifier import CLASSES, Classifier, Stage, doubtful, matrix
from refnet.classify.features import context_features, line_features
from refnet.classify.forest import Forest
from refnet.classify.windows import around
from refnet.classify.wording import Columns, Wording, bare
from refnet.train.example import Example
from refnet.train.papers import Paper
from refnet.train.progress import progress
from refnet.train.settings import ForestSettings

_LEXICON = {"name": ("author", "editor"), "place": ("place",), "source": ("container", "publisher")}
_FEWEST_DOCUMENTS = 3  # a word that fewer cite would only memorise those papers
_PLAIN_SHARE = 0.25  # of the lines far from any entry, which are many and much alike
_GENERATED_WEIGHT = 0.4


@dataclass
class _Lines:
    columns: Columns
    classes: NDArray[np.int64]
    weights: NDArray[np.float64]  # 0 where the class is unknown


def build_lexicon(examples: Iterable[Example], prose: Iterable[str]) -> dict[str, list[str]]:
    """Capitalised words that belong to one kind of field more than to titles or prose."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    documents: defaultdict[str, set[str]] = defaultdict(set)
    for example in examples:
        for start, end, labels in example.fields:
            kind = next((k for k, wanted in _LEXICON.items() if labels[0] in wanted), "")
            for word in example.text[start:end].replace("/", " ").split():
                counts[bare(word).lower()][kind] += 1
                documents[bare(word).lower()].add(example.document)
    for sentence in prose:
        for word in sentence.split():
            counts[bare(word).lower()][""] += 0.2  # type: ignore[assignment]
    lexicon: dict[str, list[str]] = {kind: [] for kind in _LEXICON}
    for word, cited_in in sorted(documents.items()):
        kind = counts[word].most_common(1)[0][0]
        if kind and len(word) > 2 and word.isalpha() and len(cited_in) >= _FEWEST_DOCUMENTS:
            lexicon[kind].append(word)
    return lexicon


def line_classes(paper: Paper) -> NDArray[np.int64]:
    classes = np.zeros(len(paper.lines), np.int64)
    for start, end in paper.entries:
        classes[start:end] = CLASSES.index("middle")
        classes[start], classes[end - 1] = CLASSES.index("first"), CLASSES.index("last")
        if end - start == 1:
            classes[start] = CLASSES.index("whole")
    return classes


def fit_classifier(
    papers: Sequence[Paper],
    wording: Wording,
    settings: ForestSettings,
    seed: int,
    first: Stage | None = None,
) -> Classifier:
    """The second forest learns from first passes by forests that had not seen the paper.

    `first` is such a forest, if there is one already.
    """
    rng = np.random.default_rng(seed)
    labelled = [_labelled(paper, wording) for paper in papers if paper.lines]
    kept = [
        around(lines.classes > 0, 8).any(1)
        | (lines.columns["year"] + lines.columns["initials"] > 0)
        | (rng.random(len(lines.classes)) < _PLAIN_SHARE)
        for lines in labelled
    ]
    trees = max(settings.trees // 3, 1)
    folds = max(min(settings.folds, len(labelled)), 1)
    second, unsure = [], []
    for fold in progress(range(folds), "Training the forests"):
        rest = [i for i in range(len(labelled)) if i % folds != fold or folds == 1]
        others = [labelled[i] for i in rest], [kept[i] for i in rest]
        stage = first or _fit(*others, trees, settings, seed)
        for lines in labelled[fold::folds]:
            screened = stage.predict(lines.columns)
            context = context_features(lines.columns, *screened.T)
            second.append(_Lines(lines.columns | context, lines.classes, lines.weights))
            unsure.append(doubtful(screened) | (lines.classes > 0))
    screen = _fit(labelled, kept, trees, settings, seed)
    return Classifier(wording, screen, _fit(second, unsure, settings.trees, settings, seed))


def _labelled(paper: Paper, wording: Wording) -> _Lines:
    lines = [paper.document.lines[i] for i in paper.lines]
    columns = line_features(lines, paper.document.pages, wording)
    classes = line_classes(paper)
    weights = np.full(len(lines), _GENERATED_WEIGHT if paper.source == "typeset" else 1.0)
    weights[[i for i in paper.unknown if i < len(lines) and not classes[i]]] = 0
    return _Lines({name: c.astype(np.float32) for name, c in columns.items()}, classes, weights)


def _fit(
    papers: Sequence[_Lines],
    rows: Sequence[NDArray[np.bool_]],
    trees: int,
    settings: ForestSettings,
    seed: int,
) -> Stage:
    features = list(papers[0].columns)
    chosen = [(lines, kept & (lines.weights > 0)) for lines, kept in zip(papers, rows, strict=True)]
    model = RandomForestClassifier(
        trees, min_samples_leaf=settings.leaf, max_features=0.1, n_jobs=-1, random_state=seed
    )
    model.fit(
        np.concatenate([matrix(lines.columns, features)[kept] for lines, kept in chosen]),
        np.concatenate([lines.classes[kept] for lines, kept in chosen]),
        np.concatenate([lines.weights[kept] for lines, kept in chosen]),
    )
    return Stage(features, Forest.from_sklearn(model, len(CLASSES)))
