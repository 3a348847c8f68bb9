"""Precision, recall and F1 by group of documents and by field, with every error."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from rapidfuzz import fuzz

from refnet.errors import RefnetError
from refnet.record import Json, Reference
from refnet.train.align import ALIKE, fold
from refnet.train.compare import Count, compare
from refnet.train.gold import Gold, read_gold
from refnet.train.progress import progress, say

if TYPE_CHECKING:
    from refnet.pipeline import Extractor

_PAIRED = 60  # a found reference this like a labelled one has its fields judged against it
_CONFIDENT = 0.9


@dataclass
class Report:
    counts: dict[str, dict[str, Count]] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    unread: int = 0  # documents that failed

    @property
    def figures(self) -> dict[str, dict[str, dict[str, float]]]:
        """By group, then by measure: "references", "confident references", "fields", each field."""
        return {
            group: {measure: _rates(count) for measure, count in counts.items()}
            for group, counts in self.counts.items()
        }

    def add_document(self, gold: Gold, references: Sequence[Reference]) -> None:
        """Short citations, entries that merge works and unlabelled notes are not judged."""
        found = [reference for reference in references if reference.kind == "full"]
        partners = _pair(gold.references, found)
        merged = [fold(r["raw"]) for r in gold.references if r.get("kind") == "merged"]
        likeness = dict(partners.values())
        self._add(gold, "references", Count())
        for i, reference in enumerate(found):
            j, score = partners.get(i, (-1, 0))
            wanted = gold.references[j] if j >= 0 else {}
            unjudged = reference.location != "bibliography" and not gold.notes_labelled
            unjudged |= any(fuzz.partial_ratio(fold(reference.raw), m) >= ALIKE for m in merged)
            if "kind" in wanted or (unjudged and not wanted):
                continue
            count = Count(right=1) if score >= ALIKE else Count(wrong=1)
            self._add(gold, "references", count)
            confident = count if reference.confidence >= _CONFIDENT else Count(missed=count.right)
            self._add(gold, "confident references", confident)
            if count.wrong:
                self.errors.append(f"{gold.id}\twrong\t{reference.raw}")
            self.add_fields(gold, wanted, reference)
        for j, wanted in enumerate(gold.references):
            if "kind" not in wanted and likeness.get(j, 0) < ALIKE:
                self._add(gold, "references", Count(missed=1))
                self._add(gold, "confident references", Count(missed=1))
                self.errors.append(f"{gold.id}\tmissed\t{wanted['raw']}")
                if j not in likeness:
                    self.add_fields(gold, wanted, None)

    def add_fields(self, gold: Gold, wanted: Json, found: Reference | None) -> None:
        labelled, values = wanted.get("fields", {}), found.fields.to_dict() if found else {}
        cited = compare("pages", labelled.get("pages"), values.get("locator"))
        if cited.right and not gold.exact:  # most corpora label the page cited as `pages`
            values["pages"] = values["locator"]
        for name in gold.judged:
            if name not in wanted.get("unjudged", ()):
                count = compare(name, labelled.get(name), values.get(name), gold.exact)
                self._add(gold, "fields", count)
                self._add(gold, name, count)
                if wanted and found and (count.wrong or count.missed):
                    cells = gold.id, name, labelled.get(name), values.get(name), wanted["raw"]
                    self.errors.append("\t".join(map(str, cells)))

    def _add(self, gold: Gold, measure: str, count: Count) -> None:
        for group in dict.fromkeys(("all", gold.group)):
            counts = self.counts.setdefault(group, {})
            counts[measure] = Count(
                *map(sum, zip(counts.get(measure, Count()), count, strict=True))
            )


def evaluate(gold: Path, extractor: Extractor, *, strings: bool = False) -> Report:
    """Measure from the PDFs, or with `strings` from the labelled strings alone."""
    report, documents = Report(), read_gold(gold)
    if not strings:
        listed, documents = len(documents), [d for d in documents if d.pdf.exists()]
        if not documents:
            raise RefnetError("gold", f"{gold}: none of its PDFs is there; try --strings")
        if len(documents) < listed:
            say(f"{gold}: {listed - len(documents)} of {listed} have no PDF, and are left out")
    for document in progress(documents, "Evaluating"):
        if strings:
            parsed = extractor.parse_all(reference["raw"] for reference in document.full)
            for wanted, found in zip(document.full, parsed, strict=True):
                report.add_fields(document, wanted, found)
            continue
        try:
            report.add_document(document, extractor.extract(document.pdf).references)
        except RefnetError as error:
            say(f"{error}; its references count as missed")
            report.add_document(document, [])
            report.unread += 1
    return report


def _pair(gold: Sequence[Json], found: Sequence[Reference]) -> dict[int, tuple[int, float]]:
    """Each found reference's labelled one and their likeness, the likest pairs first."""
    forms = [[fold(r[key]) for key in ("raw", "core") if key in r] for r in gold]
    pairs = sorted(
        (-max(fuzz.ratio(text, form) for form in variants), i, j)
        for i, text in enumerate(fold(reference.raw) for reference in found)
        for j, variants in enumerate(forms)
    )
    partners: dict[int, tuple[int, float]] = {}
    free = set(range(len(gold)))
    for unlikeness, i, j in pairs:
        if -unlikeness >= _PAIRED and i not in partners and j in free:
            partners[i] = j, -unlikeness
            free.remove(j)
    return partners


def _rates(count: Count) -> dict[str, float]:
    offered, gold = count.right + count.wrong, count.right + count.missed
    return {
        "precision": round(count.right / max(offered, 1), 4),
        "recall": round(count.right / max(gold, 1), 4),
        "f1": round(2 * count.right / max(offered + gold, 1), 4),
        "gold": gold,
    }
