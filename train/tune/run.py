"""`refnet finetune`: check the labels, try on most of them, measure on the rest, learn from all."""

from __future__ import annotations

import dataclasses
import hashlib
import json
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from refnet import checkpoint
from refnet.checkpoint import MANIFEST, Checkpoint, identify
from refnet.errors import RefnetError
from refnet.export.text import plain
from refnet.record import Json
from refnet.tag.tagger import choose_device
from refnet.train.progress import say
from refnet.train.tune.adapt import (
    Recipe,
    adapt_classifier,
    adapt_densities,
    adapt_tagger,
    adapt_weights,
)
from refnet.train.tune.annotation import SUFFIX
from refnet.train.tune.labelled import Labelled, read_labelled
from refnet.train.tune.output import WORK
from refnet.train.tune.samples import Prepare, Sample, gather_samples
from refnet.train.tune.unlabelled import Unlabelled
from refnet.train.tune.verdict import Comparison, measure

_MOST_BAD = 0.1
_HELD_BACK = 0.25


def read_samples(data: Path, prepare: Prepare, *, strict: bool = False) -> list[Sample]:
    """Bad labels are listed, and skipped unless they are too many."""
    files = read_labelled(data)
    if not files:
        wanted = f"NAME{SUFFIX} from `refnet annotate`, or NAME.xml"
        raise RefnetError("labels", f"{data}: no labels here; wanted {wanted}")
    checked = [file for file in files if not file.untouched]
    if unchecked := len(files) - len(checked):
        say(f"Passing over {unchecked} of {len(files)} labels files: nobody has checked them yet")
    samples = gather_samples(checked, prepare)
    _list_problems(data, checked, strict)
    return samples


def _list_problems(data: Path, files: Sequence[Labelled], strict: bool) -> None:
    problems = sorted(problem for file in files for problem in file.problems)
    for problem in problems:
        say(plain(str(problem)))
    total = len(problems) + sum(len(file.labels) for file in files)
    bad = f"{len(problems)} of {total} labels are bad"
    if problems and (strict or len(problems) > _MOST_BAD * total):
        why = "--strict allows none" if strict else "that is over a tenth"
        raise RefnetError("labels", f"{data}: {bad}, and {why}; mend the lines above")
    if problems:
        say(f"{bad} and are skipped")


def hold_back(samples: Sequence[Sample], seen: Sequence[str] = ()) -> list[Sample]:
    """A quarter, chosen by content, of those that the starting model has not learnt from."""
    fresh = [sample for sample in samples if sample.gold.full and _short(sample.key) not in seen]
    teaching = sum(bool(sample.entries or sample.notes) for sample in samples)
    count = max(round(_HELD_BACK * len(fresh)), 1) if teaching > 1 else 0
    return sorted(fresh, key=lambda sample: sample.key)[:count]


@dataclass
class Tuning:
    start: Checkpoint
    samples: list[Sample]
    unlabelled: Unlabelled
    device: str = "auto"
    recipe: Recipe = dataclasses.field(default_factory=Recipe)

    def run(self, output: Path) -> Comparison:
        """An interrupted run goes on from its last round, if its data is the same."""
        digest = self._digest()
        work = output / WORK / digest
        if work.exists():
            say("Going on with the run that was interrupted")
        work.mkdir(parents=True, exist_ok=True)
        name = f"{output.resolve().name}-{digest[:8]}"
        seen = self.start.manifest.get("tuned_on", [])
        comparison = self._try(hold_back(self.samples, seen), work)
        about = {
            "name": name,
            "tuned_from": self.start.name,
            "tuned_on": sorted({*seen, *(_short(sample.key) for sample in self.samples)}),
            "settings": dataclasses.asdict(self.recipe),
            "data": {
                "documents": sum(sample.paper is not None for sample in self.samples),
                "entries": sum(len(sample.entries) for sample in self.samples),
                "notes": sum(len(sample.notes) for sample in self.samples),
                "unlabelled": len(self.unlabelled.entries) + len(self.unlabelled.notes),
            },
            "validation": comparison.figures(),
        }
        say("Learning from all the data")
        self.fit(self.samples, output, about, work / "all")
        shutil.rmtree(output / WORK)
        return comparison

    def fit(self, samples: Sequence[Sample], folder: Path, about: Json, work: Path) -> None:
        start, recipe, device = self.start, self.recipe, choose_device(self.device)
        tagger = adapt_tagger(start, samples, self.unlabelled, recipe, device, work)
        papers = [sample.paper for sample in samples if sample.paper]
        classifier = adapt_classifier(start.classifier(), papers, recipe)
        scoring = adapt_densities(adapt_weights(start, papers, recipe, device), samples, tagger)
        checkpoint.save(folder, about, classifier, tagger, scoring)

    def _try(self, held: Sequence[Sample], work: Path) -> Comparison:
        if not held:
            return Comparison([], [], 0)
        references, trial = sum(len(sample.gold.full) for sample in held), work / "trial"
        names = ", ".join(dict.fromkeys(sample.gold.id for sample in held))
        say(plain(f"Holding back {references} references to measure on, from {names}"))
        if not (trial / MANIFEST).exists():
            keys = {sample.key for sample in held}
            rest = [sample for sample in self.samples if sample.key not in keys]
            self.fit(rest, trial, {"name": "trial"}, work / "most")
        before, after = (measure(one, held, self.device) for one in (self.start.folder, trial))
        return Comparison(before, after, references)

    def _digest(self) -> str:
        labels = [(sample.key, sample.entries, sample.notes) for sample in self.samples]
        run = [identify(self.start.folder), self.recipe, labels, self.unlabelled]
        return hashlib.sha256(json.dumps(run, default=vars).encode()).hexdigest()[:16]


def _short(key: str) -> str:
    return key[:16]
