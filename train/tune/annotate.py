"""`refnet annotate`: a copy of each document, with the model's guesses beside it."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from refnet.errors import RefnetError
from refnet.finish import Finisher, find_citations
from refnet.labels import Citation
from refnet.prepare import Preparer
from refnet.read.kinds import kind_of
from refnet.train.tune.annotation import SUFFIX, annotated, read_annotation, write_annotation
from refnet.train.tune.files import document_of, is_document

_DOUBTFUL = 0.5
_SUFFIXES = {"PDF": ".pdf", "Word file": ".docx", "web page": ".html", "web archive": ".mhtml"}


class Guessed(NamedTuple):
    """These sort with the least sure first."""

    sureness: float  # the mean of its references'; 0 if none was found
    labels: Path
    references: int
    doubtful: int


def annotate(path: Path, folder: Path, preparer: Preparer, model: Finisher) -> Guessed | Path:
    """The guesses, or the path of a labels file that somebody has edited and that stays."""
    if not path.is_file():
        raise RefnetError("not_found", f"{path}: no such file")
    preparer.options.limits.check("file_mb", path.stat().st_size / 1e6, str(path))
    data = path.read_bytes()
    copy, labels = _places(path, data, folder)
    if labels.exists() and not _untouched(labels):
        return labels
    prepared = preparer.prepare(path)
    citations = find_citations([prepared], model.tagger, model.scoring)[0]
    if not copy.exists():
        _write(copy, data)
    _write(labels, write_annotation(*annotated(prepared, citations), guessed=True).encode())
    sure = _sureness(citations, model)
    return Guessed(fmean(sure or [0]), labels, len(sure), sum(p < _DOUBTFUL for p in sure))


def _places(path: Path, data: bytes, folder: Path) -> tuple[Path, Path]:
    """The document's own name, with a number after it if another document has that."""
    stem, suffix = path.stem, path.suffix.lower()
    if not is_document(path):
        stem, suffix = path.name, _SUFFIXES.get(kind_of(data, str(path)), ".txt")
    for name in itertools.chain([stem], (f"{stem}-{n}" for n in itertools.count(2))):
        labels = folder / f"{name.lstrip('.')}{SUFFIX}"
        copy = document_of(labels)
        if copy.read_bytes() == data if copy else not labels.exists():
            break
    return copy or folder / f"{name.lstrip('.')}{suffix}", labels


def _untouched(labels: Path) -> bool:
    try:
        return read_annotation(labels.read_bytes(), str(labels)).untouched
    except RefnetError:
        return False


def _sureness(citations: Sequence[Citation], model: Finisher) -> list[float]:
    """That a reference is found rightly, times that of the least certain label on its line."""
    taggings = model.tagger([citation.context or citation.text for citation in citations])
    return [
        citation.confidence * float(tagging.field_marginals.max(1).min(initial=1))
        for citation, tagging in zip(citations, taggings, strict=True)
    ]


def _write(path: Path, data: bytes) -> None:
    """Whole or not at all, since half a file of guesses would pass for a corrected one."""
    draft = path.with_name(".refnet-draft")
    draft.write_bytes(data)
    draft.replace(path)
