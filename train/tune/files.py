"""Which files in a folder are documents, which are labels, and which belong together."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from refnet.errors import RefnetError
from refnet.train.tune.annotation import SUFFIX

DOCUMENTS = (".pdf", ".docx", ".html", ".htm", ".xhtml", ".mhtml", ".mht", ".txt")
_GROBID = (".tei", ".references", ".training")  # as in NAME.training.references.tei.xml


def is_labels(path: Path) -> bool:
    return path.name.lower().endswith((SUFFIX, ".xml"))


def is_document(path: Path) -> bool:
    return path.suffix.lower() in DOCUMENTS and not is_labels(path)


def files_in(path: Path) -> list[Path]:
    """The file itself, or a folder's files at any depth, without the hidden ones."""
    if not path.exists():
        raise RefnetError("not_found", f"{path}: no such file or folder")
    if not path.is_dir():
        return [path]
    return sorted(
        found
        for found in path.rglob("*")
        if found.is_file() and not any(p.startswith(".") for p in found.relative_to(path).parts)
    )


def documents_in(paths: Iterable[Path]) -> list[Path]:
    """The documents in folders, and whatever is named itself but labels, each once."""
    found = (
        file
        for path in paths
        for file in (filter(is_document, files_in(path)) if path.is_dir() else [path])
    )
    return list({file.absolute(): file for file in found if not is_labels(file)}.values())


def stem_of(labels: Path) -> str:
    if labels.name.lower().endswith(SUFFIX):
        return labels.name[: -len(SUFFIX)]
    stem = labels.stem
    for part in _GROBID:
        stem = stem.removesuffix(part)
    return stem


def document_of(labels: Path) -> Path | None:
    """The document that lies beside a file of labels, under the same name."""
    endings = ("", *DOCUMENTS, *map(str.upper, DOCUMENTS))
    beside = (labels.parent / (stem_of(labels) + ending) for ending in endings)
    return next((path for path in beside if is_document(path) and path.is_file()), None)
