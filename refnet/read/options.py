"""How to read a document, and how much of one is too much."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, fields
from typing import Literal

from refnet.errors import RefnetError

Ocr = Literal["auto", "never", "always"]
OCR_MODES = ("auto", "never", "always")
MEGABYTE = 1_000_000

_RANGE = re.compile(r"([0-9]{1,9})(?:([-–])([0-9]{1,9})?)?")
_LANGUAGES = re.compile(r"\w+(/\w+)?(\+\w+(/\w+)?)*", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Input past one of these is refused. Each has a flag, such as --max-pages."""

    file_mb: int = 500  # a scanned book is about 100
    unpacked_mb: int = 200  # a Word file's text, or one stream of a PDF
    pages: int = 5_000  # a handbook has 1,500
    page_characters: int = 100_000  # a dense page of small print has 15,000
    html_depth: int = 500  # real pages stay under 60
    string_characters: int = 20_000  # a reference with a thousand authors has 15,000

    def __post_init__(self) -> None:
        for limit in fields(self):
            value = getattr(self, limit.name)
            if not isinstance(value, int) or value < 1:
                wanted = "must be a whole number above 0"
                raise RefnetError("option", f"the limit {limit.name} {wanted}, not {value!r}")

    def check(self, limit: str, amount: float, name: str, subject: str = "") -> None:
        """Refuse `name` if `amount` is past the limit of that name. `subject` is as "page 3"."""
        most = getattr(self, limit)
        if amount > most:
            cause = _CAUSES[limit].format(most=f"{most:,}", subject=subject or "a page")
            flag = f"--max-{limit.replace('_', '-')}"
            raise RefnetError("too_large", f"{name}: {cause}; {flag} raises the limit")


_CAUSES = {
    "file_mb": "the file is larger than {most} MB",
    "unpacked_mb": "the file unpacks to more than {most} MB",
    "pages": "the document is longer than {most} pages",
    "page_characters": "{subject} has more than {most} characters",
    "html_depth": "the markup is nested more than {most} deep",
    "string_characters": "the text is longer than {most} characters",
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """`pages` is as "1-3,7,20-", counted from 1. It, `password` and OCR concern PDFs alone."""

    pages: str | None = None
    password: str | None = field(default=None, repr=False)
    ocr: Ocr = "auto"
    ocr_language: str | None = None  # Tesseract's names, as "deu+eng"
    limits: Limits = Limits()

    def __post_init__(self) -> None:
        if self.ocr not in OCR_MODES:
            raise RefnetError("option", f"unknown ocr {self.ocr!r}; use auto, never or always")
        if self.ocr_language is not None and not _LANGUAGES.fullmatch(self.ocr_language):
            wanted = "use Tesseract's names, as in deu+eng"
            raise RefnetError("option", f"unknown OCR language {self.ocr_language!r}; {wanted}")
        self.selected(0)

    def selected(self, count: int) -> list[int]:
        """The wanted pages of a document that has `count`, in order and counted from 1."""
        if self.pages is None:
            return list(range(1, count + 1))
        wanted: set[int] = set()
        for part in str(self.pages).split(","):
            match = _RANGE.fullmatch("".join(part.split()))
            if not match or not 0 < int(match[1]) <= int(match[3] or match[1]):
                example = "count from 1, as in 1-3,7,20-"
                raise RefnetError("option", f"{self.pages!r} names no pages; {example}")
            last = int(match[3] or (count if match[2] else match[1]))
            wanted.update(range(int(match[1]), min(last, count) + 1))
        return sorted(wanted)


DEFAULTS = ReadOptions()
