"""What the bibliographic formats share: each work once a document, typed and with a key."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from refnet.export.text import plain
from refnet.record import Fields, Json, Name, Reference, Result
from refnet.resolve.works import works

ROLES = ("author", "editor", "translator")
FALLBACK_TYPE = "document"
# Keys are typed by hand, so their parts are short.
KEY_WORD_LENGTH = 20
KEY_DIGEST_LENGTH = 6
# Shorter title words are mostly articles and prepositions.
TELLING_WORD_LENGTH = 4

_PAGE_RANGE = re.compile(r"(\w+)-(\w+)")
_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A work, with all its text made printable. `source` is the document that cites it."""

    key: str
    type: str
    fields: Fields
    raw: str
    source: str
    confidence: float
    citations: list[Reference]

    @property
    def year(self) -> str | None:
        """The year alone: "1983" for "1983a", and None for "forthcoming"."""
        return _year(self.fields)

    @property
    def page_range(self) -> tuple[str, str] | None:
        match = _PAGE_RANGE.fullmatch(self.fields.pages or "")
        return (match[1], match[2]) if match else None


def entries(results: Iterable[Result]) -> Iterator[Entry]:
    """The works of each document in turn, less those with no values at all.

    A key ends in the start of its document's SHA-256, so it does not depend on the other
    documents, and only one counter a document has to be remembered.
    """
    digests: Counter[str] = Counter()
    unhashed: Counter[str] = Counter()
    for result in results:
        digest = "".join(_words(result.sha256))[:KEY_DIGEST_LENGTH]
        suffix = "-" + _numbered(digest, digests) if digest else ""
        stems: Counter[str] = Counter() if digest else unhashed
        for work in works(result.references):
            fields = printable(work.fields)
            if fields.to_dict().keys() <= {"type", "locator"}:
                continue
            yield Entry(
                key=_numbered(_stem(fields), stems) + suffix,
                type=fields.type or FALLBACK_TYPE,
                fields=fields,
                raw=plain(work.reference.raw),
                source=plain(result.source),
                confidence=work.reference.confidence,
                citations=list(work.citations),
            )


def printable(fields: Fields) -> Fields:
    values: Json = {}
    for key, value in fields.to_dict().items():
        if key in ROLES:
            names = [{part: plain(text) or None for part, text in name.items()} for name in value]
            values[key] = [name for name in names if any(name.values())]
        else:
            values[key] = plain(value) or None
    return Fields.from_dict(values)


def inverted(name: Name) -> str:
    """A person as "Family, Given", or an organisation."""
    return name.literal or ", ".join(filter(None, (name.family, name.given)))


def where(citation: Reference, *, with_page: bool = True) -> str:
    """The citation's place in its document: "note 7 (p. 12)", "endnote 2" or "bibliography"."""
    if citation.location == "bibliography":
        return "bibliography"
    noun = "note" if citation.location == "footnote" else "endnote"
    page = f"(p. {citation.page_label})" if with_page and citation.page_label else None
    return plain(" ".join(filter(None, (noun, citation.marker, page))))


def _year(fields: Fields) -> str | None:
    match = _YEAR.search(fields.year or "")
    return match[0] if match else None


def _stem(fields: Fields) -> str:
    names = fields.author or fields.editor
    name = "".join(_words(names[0].family or names[0].literal)) if names else ""
    words = _words(fields.title or fields.container)
    word = next((word for word in words if len(word) >= TELLING_WORD_LENGTH), "")
    return name[:KEY_WORD_LENGTH] + (_year(fields) or "") + word[:KEY_WORD_LENGTH] or "work"


def _words(text: str | None) -> list[str]:
    folded = unicodedata.normalize("NFKD", (text or "").casefold())
    return re.findall("[a-z0-9]+", folded.encode("ascii", "ignore").decode())


def _numbered(word: str, seen: Counter[str]) -> str:
    seen[word] += 1
    return word if seen[word] == 1 else f"{word}_{seen[word]}"
