"""Measure two checkpoints on the same samples, and say in words what the difference is worth."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from refnet.checkpoint import Checkpoint
from refnet.finish import Finisher
from refnet.prepare import prepare
from refnet.record import Json
from refnet.train.compare import Count
from refnet.train.evaluate import Report
from refnet.train.tune.samples import Sample

Counts = dict[str, Count]  # by measure

_FEWEST_SAMPLES, _FEWEST_REFERENCES = 3, 30
_DRAWS, _CHANCE = 2_000, 0.05  # of the bootstrap; a gain that fails more often may be luck
_TOTALS = ("references", "fields")


def measure(folder: Path, samples: Sequence[Sample], device: str) -> list[Counts]:
    """Each sample from its document, or else from its strings."""
    finisher, classifier = Finisher(folder, device), Checkpoint(folder).classifier()
    found = []
    for sample in samples:
        report, gold = Report(), sample.gold
        if sample.paper:
            prepared = prepare(gold.id, sample.key, sample.paper.document, classifier)
            report.add_document(gold, finisher.finish([prepared])[0].references)
        else:
            parsed = finisher.parse(reference["raw"] for reference in gold.full)
            for wanted, reference in zip(gold.full, parsed, strict=True):
                report.add_fields(gold, wanted, reference)
        found.append(report.counts.get("all", {}))
    return found


@dataclass
class Comparison:
    before: list[Counts]
    after: list[Counts]
    references: int

    def figures(self) -> Json:
        """F1 before and after, and the number of labelled items, by measure."""
        measures = dict.fromkeys(name for counts in self.before + self.after for name in counts)
        fields = [name for name in measures if name not in (*_TOTALS, "confident references")]
        figures = {}
        for name in (*fields, *_TOTALS):
            before, after = (_table(side, name).sum(0) for side in (self.before, self.after))
            if before.any() or after.any():
                figures[name] = {
                    "before": round(float(_f1(before)), 4),
                    "after": round(float(_f1(after)), 4),
                    "gold": int(before[0] + before[2]),
                }
        return figures

    def lines(self) -> Iterator[str]:
        if figures := self.figures():
            yield f"{'F1':<18}{'before':>8}{'after':>8}{'change':>8}{'labels':>8}"
            for name, row in figures.items():
                title = {"references": "references found", "fields": "all fields"}.get(name, name)
                before, after = row["before"], row["after"]
                yield f"{title:<18}{before:8.3f}{after:8.3f}{after - before:+8.3f}{row['gold']:8,}"
            yield ""
        yield self.verdict()

    def verdict(self) -> str:
        if not self.before:
            return (
                "No labelled references could be held back, so there is no telling if it is better."
            )
        before, after = (_table(side, "fields") for side in (self.before, self.after))
        old, new = _f1(before.sum(0)), _f1(after.sum(0))
        if len(before) < _FEWEST_SAMPLES or self.references < _FEWEST_REFERENCES:
            return "The sample is too small to tell whether the model is better. Label more papers."
        if new <= old:
            return "The tuned model is no better. Check the labels, or keep the model that you had."
        drawn = np.random.default_rng(0).integers(len(before), size=(_DRAWS, len(before)))
        failing = np.mean(_f1(after[drawn].sum(1)) <= _f1(before[drawn].sum(1)))
        gain = f"{(new - old) / (1 - old):.0%} fewer field errors"
        if failing > _CHANCE:
            return f"It makes {gain}, but the sample is too small to tell that from chance."
        return f"The tuned model is better: it makes {gain}."


def _table(samples: Sequence[Counts], name: str) -> NDArray[np.int64]:
    """(samples, 3): right, wrong and missed."""
    return np.array([counts.get(name, Count()) for counts in samples], np.int64).reshape(-1, 3)


def _f1(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    return 2 * counts[..., 0] / np.maximum(counts[..., 0] + counts.sum(-1), 1)
