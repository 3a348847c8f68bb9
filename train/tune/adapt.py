"""Adapt each part of a checkpoint, while holding it near what it was."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
import torch

from refnet.assemble.completeness import Density
from refnet.assemble.scoring import Scoring, Weights
from refnet.checkpoint import Checkpoint
from refnet.classify.classifier import Classifier, Stage
from refnet.classify.forest import Forest
from refnet.tag.tagger import Tagger
from refnet.tag.tagging import Tagging
from refnet.train.example import Example, from_markup
from refnet.train.fit_forest import fit_classifier
from refnet.train.fit_scoring import fit_densities, fit_entry_weights
from refnet.train.fit_tagger import fit_tagger
from refnet.train.papers import Paper
from refnet.train.progress import say
from refnet.train.self_label import self_label
from refnet.train.settings import ForestSettings, load_settings
from refnet.train.synthetic.entries import write_list
from refnet.train.synthetic.house import HouseStyle
from refnet.train.synthetic.languages import pick_language
from refnet.train.synthetic.library import Library
from refnet.train.synthetic.notes import Composer
from refnet.train.tune.samples import Sample
from refnet.train.tune.unlabelled import Unlabelled
from refnet.train.tune.weak import Dictionary, weakly_labelled

_ROUNDS = 4  # of each run; an interruption costs one of them at most
_SEED = 1


@dataclass(frozen=True)
class Recipe:
    runs: int = 3  # their weights are averaged, since one run on so little data is erratic
    passes: int = 8  # of each run over the labelled examples
    weak_passes: int = 3  # over the unlabelled ones
    most: int = 10_000  # examples drawn of either kind, which bounds the time
    rehearsed: float = 0.3  # generated examples for each of the user's
    batch_tokens: int = 600
    learning_rate: float = 0.0025
    moved: float = 0.9  # how far the tagger's weights go from the old ones to the trained ones
    trees: int = 45
    most_share: float = 0.5  # of the new trees and sampler weights, given very many entries
    half_share_at: int = 100  # entries

    def share(self, papers: Sequence[Paper]) -> float:
        entries = sum(len(paper.entries) for paper in papers)
        return self.most_share * entries / (entries + self.half_share_at)


def adapt_classifier(old: Classifier, papers: Sequence[Paper], recipe: Recipe) -> Classifier:
    """New trees vote beside the old ones, the more so the more entries they have seen."""
    if not (share := recipe.share(papers)):
        return old
    settings = ForestSettings(recipe.trees, leaf=1, folds=1)
    new = fit_classifier(papers, old.wording, settings, _SEED, first=old.screen)
    screen, smooth = joined(old.screen, new.screen, share), joined(old.smooth, new.smooth, share)
    return dataclasses.replace(old, screen=screen, smooth=smooth)


def joined(old: Stage, new: Stage, weight: float) -> Stage:
    """One forest that predicts the weighted mean of two, whose features may differ."""
    features = list(dict.fromkeys([*old.features, *new.features]))
    renumbered = np.array([*map(features.index, new.features), -1], np.int16)
    first, second = old.forest, new.forest
    nodes, leaves = len(first.feature), len(first.values)
    right = second.right + np.where(second.feature < 0, leaves, nodes).astype(np.int32)
    forest = Forest(
        roots=np.r_[first.roots, second.roots + nodes],
        weights=np.r_[first.weights * (1 - weight), second.weights * weight],
        feature=np.r_[first.feature, renumbered[second.feature]],
        threshold=np.r_[first.threshold, second.threshold],
        right=np.r_[first.right, right],
        values=np.r_[first.values, second.values],
    )
    return Stage(features, forest)


def adapt_densities(old: Scoring, samples: Sequence[Sample], tagger: Tagger) -> Scoring:
    new = fit_densities([e for s in samples for e in (*s.entries, *s.notes)], tagger, _SEED)
    full = Density(np.r_[old.full.profiles, new.full.profiles])
    short = Density(np.r_[old.short.profiles, new.short.profiles])
    return dataclasses.replace(old, full=full, short=short)


def adapt_weights(
    start: Checkpoint, papers: Sequence[Paper], recipe: Recipe, device: torch.device
) -> Scoring:
    """Fitted with the old model, since the new one knows these papers too well."""
    scoring = start.scoring()
    if not (share := recipe.share(papers)):
        return scoring
    old = scoring.entries
    new = fit_entry_weights(papers, start.classifier(), start.tagger(device), scoring)

    def mixed(before: float, after: float) -> float:
        return round(before + share * (after - before), 3)

    terms = {name: mixed(old.terms.get(name, 0), weight) for name, weight in new.terms.items()}
    return dataclasses.replace(scoring, entries=Weights(mixed(old.bias, new.bias), terms))


def adapt_tagger(
    start: Checkpoint,
    samples: Sequence[Sample],
    unlabelled: Unlabelled,
    recipe: Recipe,
    device: torch.device,
    work: Path,
) -> Tagger:
    """Train among generated examples of other styles, and average with the old weights.

    `work` is a folder for what an interrupted run needs.
    """
    entries = [entry for sample in samples for entry in sample.entries]
    notes = [note for sample in samples for note in sample.notes]
    untagged = [*unlabelled.entries, *unlabelled.notes]
    labelled = min(recipe.passes, recipe.most / max(len(entries) + len(notes), 1))
    draws = {"entries": labelled * len(entries), "notes": labelled * len(notes)}
    draws["self-labelled"] = min(recipe.weak_passes * len(untagged), recipe.most)
    rehearsed = _generated(math.ceil(recipe.rehearsed * sum(draws.values()) / 2))
    draws |= {name: len(examples) for name, examples in rehearsed.items()}
    settings = dataclasses.replace(
        load_settings().tagger,
        rounds=_ROUNDS,
        examples_a_round=math.ceil(sum(draws.values()) / _ROUNDS),
        batch_tokens=recipe.batch_tokens,
        learning_rate=recipe.learning_rate,
        teacher="",
        self_train_from=0.5 if entries or notes else 0,  # once it knows the user's conventions
        shares=draws,
    )
    dictionary, listed = Dictionary(entries, unlabelled.values), set(unlabelled.entries)

    def label(tagging: Tagging) -> Example:
        return (
            weakly_labelled(tagging, dictionary) if tagging.text in listed else self_label(tagging)
        )

    sources = {"entries": entries, "notes": notes, **rehearsed}
    work.mkdir(parents=True, exist_ok=True)
    mean = start.tagger(device)
    for weights in mean.network.parameters():
        weights.data *= 1 - recipe.moved
    torch.set_flush_denormal(True)  # a CRF's vanishing probabilities slow a CPU down
    for run in range(1, recipe.runs + 1):
        say(f"Run {run} of {recipe.runs}")
        tagger = start.tagger(device)
        fit_tagger(tagger, sources, untagged, {}, settings, run, work / f"{run}.pt", label)
        pairs = zip(mean.network.parameters(), tagger.network.parameters(), strict=True)
        for weights, trained in pairs:
            weights.data += trained.data * (recipe.moved / recipe.runs)
    torch.set_flush_denormal(False)
    return mean


def _generated(count: int) -> dict[str, list[Example]]:
    """As many entries as notes, in house styles, which need neither typst nor a corpus."""
    rng = Random(_SEED)
    composer = Composer(Library([], rng), [])
    entries, notes = [], []
    for _ in range(count):
        entries += write_list(HouseStyle(rng, pick_language(rng), "list"), composer.library, 1)
        notes.append(composer.note(HouseStyle(rng, pick_language(rng), "note")))
    markups = {"synthetic-entries": entries, "synthetic-notes": notes}
    return {name: [from_markup(markup) for markup in rows] for name, rows in markups.items()}
