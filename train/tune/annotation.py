"""The labels file: `NAME.refnet.txt` beside `NAME.pdf`, one tagged entry or whole note a line.

A file of guesses carries a digest of its own lines. While that fits, nobody has corrected it.
"""

from __future__ import annotations

import codecs
import hashlib
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from refnet.errors import RefnetError
from refnet.labels import Citation
from refnet.read.passage import Passage
from refnet.train.example import KINDS, Example, Span, concatenate
from refnet.train.tune.markup import TAGS, read_line, write_line

if TYPE_CHECKING:
    from refnet.prepare import Prepared

VERSION = 1
SUFFIX = ".refnet.txt"

_HEAD = re.compile(r"# refnet labels (\d{1,9})")
_SEAL = "# guesses "
_ENTRIES, _NOTES = "[entries]", "[notes]"
_HELP = (
    "Under [entries], each line is one entry of the bibliography. Under [notes], each line is one"
    " whole note, with <ref>...</ref> around each full reference and <short>...</short> around"
    ' each short one; a note with no tags is prose. Tag a field\'s value alone, without "In:" or'
    f' "pp.". The fields: {", ".join(tag for tag in TAGS if tag not in KINDS)}.'
)
_UNCHECKED = "# checked: no (any edit marks this file as checked; if all is right, write yes)"


class Problem(NamedTuple):
    """A label that cannot be used."""

    file: str
    line: int
    cause: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.cause}"


@dataclass
class Annotation:
    """Entries and notes, by the line that they stand on."""

    entries: dict[int, Example] = field(default_factory=dict)
    notes: dict[int, Example] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    untouched: bool = False  # the model's guesses, as they were written


def write_annotation(
    entries: Iterable[Example], notes: Iterable[Example], *, guessed: bool = False
) -> str:
    """A file's text. Training passes over a `guessed` file until somebody edits it."""
    lines = [f"# refnet labels {VERSION}", *([_UNCHECKED] if guessed else [])]
    lines += [f"# {line}" for line in textwrap.wrap(_HELP, 96)]
    for heading, examples in ((_ENTRIES, entries), (_NOTES, notes)):
        written = (write_line(example, entry=heading == _ENTRIES) for example in examples)
        lines += ["", heading, *(_as_text(line) for line in written if line)]
    if guessed:
        lines.insert(1, _seal(lines))
    return "\n".join(lines) + "\n"


def read_annotation(data: bytes, name: str, document: str = "") -> Annotation:
    """`name` stands for the file in messages. Lines that cannot be read become `problems`."""
    lines = text_lines(data, name)
    head = _HEAD.fullmatch(next(filter(None, lines), ""))
    if not head:
        cause = f'not a labels file; its first line must be "# refnet labels {VERSION}"'
        raise RefnetError("labels", f"{name}: {cause}")
    if int(head[1]) > VERSION:
        cause = f"labels format {head[1]}, but this refnet reads {VERSION}; upgrade refnet"
        raise RefnetError("labels", f"{name}: {cause}")
    found = Annotation(untouched=_seal(lines) in lines)
    entry = True
    for number, line in enumerate(lines, 1):
        if line.lower() in (_ENTRIES, _NOTES):
            entry = line.lower() == _ENTRIES
        elif line and not line.startswith("#"):
            try:
                example = read_line(line, document, entry=entry)
                (found.entries if entry else found.notes)[number] = example
            except ValueError as error:
                found.problems.append(Problem(name, number, str(error)))
    return found


def annotated(
    prepared: Prepared, citations: Sequence[Citation]
) -> tuple[list[Example], list[Example]]:
    """The model's reading of a document: its entries, and all its notes, prose included."""
    entries = [_example(citation) for citation in citations if citation.note is None]
    held: list[list[Citation]] = [[] for _ in prepared.notes]
    for citation in citations:
        if citation.note is not None:
            held[citation.note].append(citation)
    notes = []
    for note, cited in zip(prepared.notes, held, strict=True):
        rest = Passage(prepared.document, note.lines, note.skip).text
        parts: list[Example | str] = []
        for citation in cited:
            if citation.text in rest:
                before, _, rest = rest.partition(citation.text)
                parts += [before, _example(citation)]
        notes.append(concatenate([*parts, rest]))
    return entries, notes


def text_lines(data: bytes, name: str) -> list[str]:
    """Every line, blank ones too, in any encoding that Notepad offers."""
    try:
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            data = data.decode("utf-16").encode()
        if b"\0" in data:
            raise UnicodeError
    except UnicodeError as error:
        cause = "is not a text file; save it as UTF-8 text"
        raise RefnetError("not_text", f"{name}: {cause}") from error
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    return [line.strip() for line in re.split(r"\r\n?|\n", text)]


def _example(citation: Citation) -> Example:
    fields = [Span(start, end, (label,)) for label, start, end in citation.segments]
    kind = "short" if citation.short else "full"
    return Example(citation.text, fields, [Span(0, len(citation.text), (kind,))])


def _as_text(line: str) -> str:
    """Keep a line from being taken for a comment or a heading."""
    special = line.startswith("#") or line.lower() in (_ENTRIES, _NOTES)
    return f"&#{ord(line[0])};{line[1:]}" if special else line


def _seal(lines: Sequence[str]) -> str:
    sealed = "\n".join(line for line in lines if line and not line.startswith(_SEAL))
    return _SEAL + hashlib.sha256(sealed.encode()).hexdigest()[:16]
