"""The page's jobs, which run in a worker."""

from __future__ import annotations

import base64
import hashlib
import itertools

from refnet.labels import Citation
from refnet.read.list_marks import without_list_marks
from refnet.record import Json, Reference, Result
from refnet.serve import words
from refnet.serve.corrections import Corrections, spell
from refnet.serve.jobs import Model, Upload


def open_document(upload: Upload, model: Model) -> Json:
    from refnet.finish import find_citations

    prepared, finisher = model.prepare(upload), model.finisher
    document = prepared.document
    (citations,) = find_citations([prepared], finisher.tagger, finisher.scoring)
    pages = document.pages if document.paged else []
    return vars(words.of_document(prepared, citations)) | {
        "key": prepared.sha256,
        "source": prepared.source,
        "sha256": prepared.sha256,
        "model": finisher.name,
        "doi": document.doi,
        "warnings": document.warnings,
        "pages": [{"width": p.width, "height": p.height, "label": p.label} for p in pages],
    }


def open_strings(strings: list[str], model: Model) -> Json:
    from refnet.read.mend import mend

    texts = [text for string in strings if (text := mend(string).strip())]
    citations = _tagged(without_list_marks(texts), model)
    digest = hashlib.sha256("\n".join(citation.text for citation in citations).encode())
    return vars(words.of_strings(citations)) | {
        "key": f"pasted-{digest.hexdigest()}",
        "source": "Pasted references",
        "model": model.finisher.name,
        "warnings": [],
        "pages": [],
        "pasted": True,
    }


def tag(selected: list[str], model: Model) -> Json:
    """The model's labels for words that the user calls one reference."""
    (citation,) = _tagged([spell(selected).rstrip()], model)
    starts = [0, *itertools.accumulate(len(spell([word])) for word in selected)][:-1]
    return {
        "labels": words.labels_at(starts, citation.segments),
        "short": citation.short,
        "confidence": citation.confidence,
    }


def pictures(upload: Upload, pages: list[int], _: Model) -> list[str | None]:
    from refnet.read.render import render

    return [
        f"data:image/webp;base64,{base64.b64encode(picture).decode()}" if picture else None
        for picture in render(upload.data, upload.name, pages)
    ]


def resolved(corrections: Corrections, _: Model) -> Result | list[Reference]:
    return corrections.resolved()


def annotation(corrections: Corrections, _: Model) -> str:
    return corrections.annotation()


def _tagged(texts: list[str], model: Model) -> list[Citation]:
    from refnet.strings import whole

    for number, text in enumerate(texts, 1):
        model.preparer.options.limits.check("string_characters", len(text), f"string {number}")
    return [whole(tagging) for tagging in model.finisher.tagger(texts)]
