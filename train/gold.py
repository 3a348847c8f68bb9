"""Labelled documents to measure against: a jsonl file, or whatever `finetune` reads."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from pathlib import Path

from refnet.errors import RefnetError
from refnet.export.text import plain
from refnet.labels import FIELDS, Citation, Segment
from refnet.record import Json
from refnet.resolve import resolve
from refnet.train.corpora import excite
from refnet.train.example import Example, Span
from refnet.train.progress import say
from refnet.train.tune.files import is_labels
from refnet.train.tune.labelled import Labelled, read_labelled

_EXCITE_FIELDS = (
    *("author", "editor", "title", "container", "year"),
    *("volume", "issue", "pages", "publisher", "url"),
)
_ALL_FIELDS = (
    *_EXCITE_FIELDS,
    *("translator", "series", "edition", "locator", "place", "doi", "isbn"),
    *("archive", "archive_location"),
)
_FIELD_OF = {"organisation": "author", "case": "title", "statute": "title"}


@dataclass
class Gold:
    id: str
    group: str
    references: list[Json]  # raw, fields; perhaps core, kind ("short", "merged") and unjudged
    judged: list[str]
    pdf: Path
    notes_labelled: bool = True
    exact: bool = False

    @property
    def full(self) -> list[Json]:
        return [reference for reference in self.references if "kind" not in reference]


def read_gold(path: Path) -> list[Gold]:
    try:
        if path.is_dir() or is_labels(path):
            documents = _from_files(path)
        else:
            rows = [
                json.loads(row) for row in path.read_text("utf-8-sig").split("\n") if row.strip()
            ]
            documents = [_from_row(row, path.with_suffix("")) for row in rows]
    except OSError as error:
        raise RefnetError("unreadable", f"{path}: {error.strerror}") from error
    except (ValueError, KeyError, TypeError) as error:
        wanted = 'one JSON document a line, with "id" and "references"'
        raise RefnetError("gold", f"{path}: not a gold file; it needs {wanted}") from error
    if not documents:
        raise RefnetError("gold", f"{path}: holds no labelled documents")
    return documents


def _from_files(path: Path) -> list[Gold]:
    files = read_labelled(path)
    for file in files:
        if file.untouched:
            say(plain(f"{file.path}: left out, since nobody has checked it"))
        for problem in file.problems:
            say(plain(f"{problem}; not judged"))
    return [from_labelled(file) for file in files if not file.untouched]


def _from_row(row: Json, folder: Path) -> Gold:
    references = [
        {**one, "raw": str(one["raw"]), "fields": dict(one.get("fields") or {})}
        for one in row["references"]
    ]
    labelled = {name: None for reference in references for name in reference["fields"]}
    return Gold(
        id=row["id"],
        group=row.get("group", "other"),
        references=references,
        judged=row.get("judged", [*labelled]),
        pdf=folder / f"{row['id']}.pdf",
        notes_labelled=row.get("notes_labelled", True),
        exact=row.get("exact", False),
    )


def from_excite(paper: excite.Paper, folder: Path) -> Gold:
    references = [_from_line(line) for line in paper.lines]
    pdf = folder / f"{paper.id}.pdf"
    return Gold(paper.id, paper.group, references, [*_EXCITE_FIELDS], pdf, paper.notes_labelled)


def from_labelled(file: Labelled) -> Gold:
    """What is found within a bad label is not judged."""
    if file.format == "excite":
        references, judged = [_from_line(label.markup) for label in file.labels], [*_EXCITE_FIELDS]
    else:
        spans = [(label, span) for label in file.labels for span in label.example.references]
        citations = [_citation(label.example, span, label.note) for label, span in spans]
        references, judged = [], [*_ALL_FIELDS]
        for (label, _), found in zip(spans, resolve(citations), strict=True):
            reference: Json = {"raw": found.raw, "fields": found.fields.to_dict()}
            reference |= {"kind": "short"} if found.kind == "short" else {}
            references.append(reference | {"unjudged": _ambiguous(label.example)})
    references += [{"raw": text, "kind": "merged"} for text in file.skipped]
    pdf = file.document or file.path.with_name(f"{file.name}.pdf")
    return Gold(file.name, file.group, references, judged, pdf, file.notes_labelled)


def _citation(example: Example, span: Span, note: bool) -> Citation:
    """An entry keeps its closing punctuation, and a note's reference is cut from the note."""
    start, end = span[:2] if note else (0, len(example.text))
    segments = [
        Segment(labels[0], a - start, b - start)
        for a, b, labels in sorted(example.fields)
        if start <= a and b <= end and labels[0] in FIELDS[1:]
    ]
    return Citation(
        text=example.text[start:end],
        segments=segments,
        short=span.labels == ("short",),
        location="footnote" if note else "bibliography",
    )


def _ambiguous(example: Example) -> list[str]:
    """The fields that another format's labels do not tell apart."""
    choices = ({_FIELD_OF.get(label, label) for label in span.labels} for span in example.fields)
    return sorted({name for names in choices if len(names) > 1 for name in names})


def _from_line(line: str) -> Json:
    example = excite.read_line(line, "")
    reference: Json = {"raw": example.text, "fields": {}}
    fields = reference["fields"]
    leading = next((span.labels[0] for span in example.fields), "")
    role = "editor" if leading == "editor" else "author"
    for marked, tag in excite.tagged_parts(line):
        text = re.sub(r"<[^>]*>", "", marked).strip()
        if tag in ("author", "editor"):
            parts = [re.findall(f"<{p}>(.*?)</{p}>", marked) for p in ("surname", "given-names")]
            name = " ".join(parts[0] + parts[1]) or text
            fields.setdefault(role if fields.keys() <= {role} else tag, []).append(name)
        elif tag == "lpage" and "pages" in fields:
            fields["pages"] += f"-{text}"
        elif (key := {"source": "container", "fpage": "pages"}.get(tag, tag)) in _EXCITE_FIELDS:
            fields.setdefault(key, text)
    if example.references:
        start, end, kinds = example.references[0]
        reference["core"] = example.text[start:end]
        if kinds == ("short",):
            reference["kind"] = "short"
        elif min(line.count("<title>"), line.count("<year>")) > 1:
            reference["kind"] = "merged"
    return reference
