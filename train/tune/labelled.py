"""Read a file of labels in any of four formats: ours, EXCITE's, AnyStyle's and GROBID's.

Each line or element is read by itself, so that a bad one costs no other.
"""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

from refnet.errors import RefnetError
from refnet.train.corpora import anystyle, excite, tei
from refnet.train.example import Example, Span
from refnet.train.tune.annotation import Problem, read_annotation, text_lines
from refnet.train.tune.files import document_of, files_in, is_labels, stem_of
from refnet.train.tune.markup import check_tags

Format = Literal["refnet", "excite", "anystyle", "grobid"]

_EXCITE_TAGS = (
    *("author", "surname", "given-names", "editor", "title", "source", "year", "volume"),
    *("issue", "fpage", "lpage", "publisher", "url", "identifier", "other", "ref"),
)
_XML_TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)(?:\s[^<>]*?)?(/?)>")
_COMMENT = re.compile(r"<!--.*?-->", re.S)


class Label(NamedTuple):
    line: int
    markup: str
    example: Example
    note: bool = False  # a whole note, as against one reference


@dataclass
class Labelled:
    path: Path
    format: Format
    document: Path | None
    group: str = "other"
    labels: list[Label] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # the text of the bad labels
    untouched: bool = False  # guesses that nobody has checked

    @property
    def name(self) -> str:
        return stem_of(self.path)

    @property
    def notes_labelled(self) -> bool:
        return self.format == "refnet" or self.group in excite.NOTES_LABELLED

    def skip(self, line: int, markup: str, cause: str) -> None:
        self.problems.append(Problem(str(self.path), line, cause))
        self.skipped.append(" ".join(html.unescape(_XML_TAG.sub("", markup)).split()))


def read_labelled(data: Path) -> list[Labelled]:
    """A file, or all in a folder. One that cannot be read at all has a single problem."""
    found = []
    for path in filter(is_labels, files_in(data)):
        try:
            found.append(_read(path))
        except (RefnetError, OSError) as error:
            cause = getattr(error, "strerror", None) or str(error).removeprefix(f"{path}: ")
            found.append(Labelled(path, "refnet", None, problems=[Problem(str(path), 1, cause)]))
    # Where a document has labels of ours too, the corrected ones count, and guesses do not.
    ranked = sorted(found, key=lambda file: (not file.untouched, file.format == "refnet"))
    chosen = {file.document or file.path: file for file in ranked}
    return sorted(chosen.values(), key=lambda file: file.path)


def _read(path: Path) -> Labelled:
    data = path.read_bytes()
    lines = text_lines(data, str(path))
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), "\n".join(lines))
    file = Labelled(path, _format(path, text), document_of(path))
    match file.format:
        case "refnet":
            annotation = read_annotation(data, str(path), file.name)
            file.untouched = annotation.untouched
            for number, example in (annotation.entries | annotation.notes).items():
                note = number in annotation.notes
                file.labels.append(Label(number, lines[number - 1], example, note))
            for problem in annotation.problems:
                file.skip(problem.line, lines[problem.line - 1], problem.cause)
        case "excite":
            file.group = excite.read_groups(path.parent).get(file.name, file.group)
            _add(file, enumerate(lines, 1), _from_excite)
        case "anystyle":
            _add(file, _elements(text, "sequence"), _from_anystyle)
        case "grobid":
            _add(file, _elements(text, "bibl"), _from_grobid)
    return file


def _format(path: Path, text: str) -> Format:
    tags = {name for _, name, _ in _XML_TAG.findall(text)}
    if path.suffix.lower() != ".xml":
        return "refnet"
    if "sequence" in tags:
        return "anystyle"
    if "bibl" in tags:
        return "grobid"
    if text.lstrip().startswith("<?xml") or (text.strip() and tags.isdisjoint(_EXCITE_TAGS)):
        wanted = "EXCITE's tagged lines, AnyStyle's <sequence> or GROBID's <bibl>"
        raise RefnetError("labels", f"{path}: holds no labels; wanted {wanted}")
    return "excite"


def _add(
    file: Labelled, parts: Iterator[tuple[int, str]], read: Callable[[str, str], Example]
) -> None:
    for number, markup in filter(lambda part: part[1], parts):
        try:
            example = read(markup, file.name)
            if not example.fields:
                raise ValueError("this reference has no field tags")
            file.labels.append(Label(number, markup, example))
        except ValueError as error:
            file.skip(number, markup, str(error))


def _elements(text: str, tag: str) -> Iterator[tuple[int, str]]:
    """Each element with its first line. One that is not closed ends where the next begins."""
    opening = rf"<{tag}(?:\s[^<>]*)?(?<!/)>"
    line, position = 1, 0
    for element in re.finditer(rf"{opening}.*?(?:</{tag}\s*>|(?={opening})|\Z)", text, re.S):
        line, position = line + text.count("\n", position, element.start()), element.start()
        yield line, element[0]


def _from_excite(markup: str, document: str) -> Example:
    check_tags(markup, _EXCITE_TAGS)
    example = excite.read_line(markup, document)
    tagged = any(tag for _, tag in excite.tagged_parts(markup))
    example.fields = [_at_its_word(span, example.text) for span in example.fields if tagged]
    return example


def _at_its_word(span: Span, text: str) -> Span:
    """The corpus reader allows for slips, but a user's conventions are what is to be learnt.

    So what is not tagged `<publisher>` is none, and a leading `<editor>` that is neither
    marked as one nor inverted is a corporate author.
    """
    if len(span.labels) > 1 and "publisher" in span.labels:
        return span._replace(labels=tuple(label for label in span.labels if label != "publisher"))
    corporate = span.labels[0] == "organisation" and "," not in text[span.start : span.end]
    return span._replace(labels=("organisation",)) if corporate else span


def _from_anystyle(markup: str, document: str) -> Example:
    return anystyle.read_sequence(_parsed(markup, (*anystyle.TAGS, "sequence")), document)


def _from_grobid(markup: str, document: str) -> Example:
    within = ("persname", "forename", "surname", "hi")
    return tei.read_citation(_parsed(markup, (*tei.TAGS, *within, "bibl")), document)


def _parsed(markup: str, known: Collection[str]) -> ElementTree.Element:
    tags = (f"<{end}{name.lower()}>" for end, name, empty in _XML_TAG.findall(markup) if not empty)
    check_tags("".join(tags), known)
    try:
        return ElementTree.fromstring(markup)
    except ElementTree.ParseError as error:
        raise ValueError(f"not XML: {expat.ErrorString(error.code)}") from error
