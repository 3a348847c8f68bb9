"""The output record: what `extract` and `parse` return, and its JSON form."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

SCHEMA = 1

Json = dict[str, Any]
Location = Literal["bibliography", "footnote", "endnote"]


@dataclass(frozen=True, kw_only=True)
class Name:
    """A person (`family` with its particles, and `given`) or an organisation (`literal`)."""

    family: str | None = None
    given: str | None = None
    literal: str | None = None


@dataclass(frozen=True, kw_only=True)
class Box:
    """A rectangle in points from the top left of a page. Pages count from 1."""

    page: int
    x0: float
    top: float
    x1: float
    bottom: float


@dataclass(kw_only=True)
class Fields:
    """A reference's values. `type` is a CSL type, and `locator` the page cited."""

    type: str | None = None
    author: list[Name] = field(default_factory=list)
    editor: list[Name] = field(default_factory=list)
    translator: list[Name] = field(default_factory=list)
    title: str | None = None
    container: str | None = None
    series: str | None = None
    edition: str | None = None
    year: str | None = None
    volume: str | None = None
    issue: str | None = None
    pages: str | None = None
    locator: str | None = None
    publisher: str | None = None
    place: str | None = None
    url: str | None = None
    doi: str | None = None
    isbn: str | None = None
    archive: str | None = None
    archive_location: str | None = None
    note: str | None = None

    def to_dict(self) -> Json:
        """The values that are present."""
        return {
            key: [_present(name) for name in value] if isinstance(value, list) else value
            for key, value in _present(self).items()
            if value
        }

    @classmethod
    def from_dict(cls, data: Json) -> Fields:
        values = _known(cls, data)
        for role in ("author", "editor", "translator"):
            values[role] = [Name(**_known(Name, name)) for name in values.get(role, [])]
        return cls(**values)


@dataclass(kw_only=True)
class Reference:
    """One citation. A short one ("ibid.") names the full one that it means in `refers_to`.

    A full one has `refers_to` only if it leaves its volume to an earlier one ("in X, op. cit.").
    """

    id: str
    kind: Literal["full", "short"] = "full"
    location: Location = "bibliography"
    marker: str | None = None
    confidence: float
    raw: str
    refers_to: str | None = None
    page_label: str | None = None
    context: str | None = None
    boxes: list[Box] = field(default_factory=list)
    fields: Fields = field(default_factory=Fields)

    def to_dict(self) -> Json:
        boxes = [_present(box) for box in self.boxes]
        return _present(self) | {"boxes": boxes, "fields": self.fields.to_dict()}

    @classmethod
    def from_dict(cls, data: Json) -> Reference:
        boxes = [Box(**_known(Box, box)) for box in data.get("boxes", [])]
        fields = Fields.from_dict(data.get("fields", {}))
        return cls(**_known(cls, data | {"boxes": boxes, "fields": fields}))


@dataclass(frozen=True, kw_only=True)
class Failure:
    """Why a document could not be read."""

    code: str
    message: str


@dataclass(kw_only=True)
class Result:
    """One document's references, in reading order."""

    source: str
    sha256: str | None = None
    model: str | None = None
    pages: int = 0
    doi: str | None = None
    warnings: list[str] = field(default_factory=list)
    error: Failure | None = None
    references: list[Reference] = field(default_factory=list)

    @property
    def status(self) -> Literal["ok", "error"]:
        return "error" if self.error else "ok"

    def to_dict(self) -> Json:
        head = {"schema": SCHEMA, "source": self.source, "sha256": self.sha256}
        record = head | {"model": self.model, "status": self.status} | _present(self)
        if self.error:
            record["error"] = _present(self.error)
        return record | {"references": [reference.to_dict() for reference in self.references]}

    @classmethod
    def from_dict(cls, data: Json) -> Result:
        error = Failure(**_known(Failure, data["error"])) if data.get("error") else None
        references = [Reference.from_dict(reference) for reference in data["references"]]
        return cls(**_known(cls, data | {"error": error, "references": references}))


def _present(record: object) -> Json:
    return {key: value for key, value in vars(record).items() if value is not None}


def _known(cls: Any, data: Json) -> Json:
    """Later releases may add keys, which this one passes over."""
    return {key: value for key, value in data.items() if key in cls.__dataclass_fields__}
