"""Labelled documents to measure against: a jsonl file, or a folder in EXCITE's format."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from pathlib import Path

from refnet.errors import RefnetError
from refnet.record import Json
from refnet.train.corpora import excite

_EXCITE_FIELDS = (
    *("author", "editor", "title", "container", "year"),
    *("volume", "issue", "pages", "publisher", "url"),
)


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
        if path.is_dir():
            documents = [from_excite(paper, path) for paper in excite.read_papers(path)]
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


def _from_row(row: Json, folder: Path) -> Gold:
    return Gold(
        id=row["id"],
        group=row.get("group", "other"),
        references=[{"fields": {}, **one, "raw": one["raw"]} for one in row["references"]],
        judged=row.get("judged", []),
        pdf=folder / f"{row['id']}.pdf",
        notes_labelled=row.get("notes_labelled", True),
        exact=row.get("exact", False),
    )


def from_excite(paper: excite.Paper, folder: Path) -> Gold:
    references = [_from_line(line) for line in paper.lines]
    pdf = folder / f"{paper.id}.pdf"
    return Gold(paper.id, paper.group, references, [*_EXCITE_FIELDS], pdf, paper.notes_labelled)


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
