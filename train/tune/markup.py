"""One tagged line, as a person corrects it: from an example to the line, and back."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Iterator

from refnet.labels import FIELDS, OUTSIDE
from refnet.train.example import KINDS, Example, Span

TAGS = (*KINDS, *(label for label in FIELDS if label != OUTSIDE))
TAG = re.compile(r"<(/?)([A-Za-z][\w-]*)>")

_NAMED = {"lt": "<", "gt": ">", "amp": "&"}
_ENTITY = re.compile(r"&(lt|gt|amp|#35|#91);")
_LOOKS_LIKE_MARKUP = re.compile(rf"(?={TAG.pattern})<|(?={_ENTITY.pattern})&")
_BLANK = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ufeff\u200b\ud800-\udfff]")


def write_line(example: Example, *, entry: bool) -> str:
    """An entry is one reference, so it needs no `<ref>`. A span takes the first of its labels."""
    text = _BLANK.sub(" ", example.text)
    whole = Span(0, len(text), ("full",))
    parts, position = [], 0
    for reference in [whole] if entry else _apart(example.references, whole):
        inside, at = "", reference.start
        for start, end, labels in _apart(example.fields, reference):
            inside += _escaped(text[at:start]) + _tagged(labels[0], _escaped(text[start:end]))
            at = end
        inside += _escaped(text[at : reference.end])
        kind = "short" if reference.labels[0] == "short" else "ref"
        parts += [_escaped(text[position : reference.start])]
        parts += [inside if entry else _tagged(kind, inside)]
        position = reference.end
    return ("".join(parts) + _escaped(text[position:])).strip()


def read_line(line: str, document: str = "", *, entry: bool) -> Example:
    """Raises ValueError with the cause, in words for the person who wrote the line."""
    check_tags(line, TAGS)
    example = Example("", document=document)
    opened: list[tuple[str, int]] = []
    position = 0
    for tag in TAG.finditer(line):
        example.text += _unescaped(line[position : tag.start()])
        position, name = tag.end(), tag[2]
        if tag[1]:
            spans = example.references if name in KINDS else example.fields
            if (start := opened.pop()[1]) < len(example.text):
                spans.append(Span(start, len(example.text), (KINDS.get(name, name),)))
        elif opened and (name in KINDS or opened[-1][0] not in KINDS):
            raise ValueError(f"<{name}> stands inside <{opened[-1][0]}>")
        elif not (entry or opened or name in KINDS):
            raise ValueError(f"<{name}> in a note must stand inside <ref> or <short>")
        else:
            opened.append((name, len(example.text)))
    example.text += _unescaped(line[position:])
    if entry and not example.fields:
        raise ValueError("this entry has no field tags; tag it, or delete it if it cites nothing")
    if entry and not example.references:
        example.references = [Span(0, len(example.text), ("full",))]
    return example


def check_tags(line: str, known: Collection[str]) -> None:
    """Raise ValueError unless every tag is known, and closed in the right order."""
    opened: list[str] = []
    for closing, name in TAG.findall(line):
        if name not in known:
            near = difflib.get_close_matches(name.lower(), list(known), 1)
            hint = f"did you mean <{near[0]}>?" if near else "if it is text, write &lt; for <"
            raise ValueError(f"unknown tag <{closing}{name}>; {hint}")
        if not closing:
            opened.append(name)
        elif name not in opened:
            raise ValueError(f"</{name}> closes nothing")
        elif (last := opened.pop()) != name:
            raise ValueError(f"<{last}> is not closed")
    if opened:
        raise ValueError(f"<{opened[-1]}> is not closed")


def _apart(spans: list[Span], within: Span) -> Iterator[Span]:
    """The spans in order, cut to fit `within` and not to overlap."""
    position = within.start
    for start, end, labels in sorted(spans):
        if (start := max(start, position)) < (end := min(end, within.end)):
            yield Span(start, end, labels)
            position = end


def _tagged(name: str, text: str) -> str:
    return text if name == OUTSIDE else f"<{name}>{text}</{name}>"


def _escaped(text: str) -> str:
    return _LOOKS_LIKE_MARKUP.sub(lambda mark: "&lt;" if mark[0] == "<" else "&amp;", text)


def _unescaped(text: str) -> str:
    return _ENTITY.sub(lambda entity: _NAMED.get(entity[1]) or chr(int(entity[1][1:])), text)
