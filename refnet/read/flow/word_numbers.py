"""The numbers that Word prints on notes. The file does not hold them, and mammoth makes its own."""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from typing import Any, Literal

from lxml import etree

from refnet.document import Note
from refnet.read.options import Limits

Marks = dict[str, Note]  # still without lines, by the id that mammoth gives each

_KINDS: tuple[Literal["footnote", "endnote"], ...] = ("footnote", "endnote")
_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40}
_ROMAN |= {"x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
_HIGHEST_START = 32_767  # Word's own


@dataclass
class _Count:
    """The running number of one kind of note."""

    kind: Literal["footnote", "endnote"]
    defaults: dict[str, str]
    last: int | None = None
    chapter: int = 0
    waiting: list[Note] = field(default_factory=list)

    def end_section(self, section: Any) -> None:
        """A section's settings come after its text."""
        settings = self.defaults | _settings(section, self.kind)
        if self.waiting and (self.last is None or settings.get("numRestart") == "eachSect"):
            self.chapter += self.last is not None
            self.last = min(int(settings.get("numStart", 1)), _HIGHEST_START) - 1
        for note in self.waiting:
            note.chapter = self.chapter
            if note.marker is None:
                self.last = (self.last or 0) + 1
                note.marker = _printed(self.last, settings.get("numFmt", ""))
        self.waiting = []


def note_marks(body: bytes, settings: bytes | None, name: str, limits: Limits) -> Marks:
    stated = _tree(settings, name, limits) if settings else None
    counts = {kind: _Count(kind, _settings(stated, kind)) for kind in _KINDS}
    if stated is not None and stated.find("{*}endnotePr") is not None:
        counts["endnote"].defaults.setdefault("numFmt", "lowerRoman")  # Word's habit
    marks: Marks = {}
    wanted = ("{*}footnoteReference", "{*}endnoteReference", "{*}p", "{*}body")
    for _, element in etree.iterwalk(_tree(body, name, limits), tag=wanted):
        if element.tag.endswith("Reference"):
            count = counts["footnote" if element.tag.endswith("footnoteReference") else "endnote"]
            id = f"{count.kind}-{_attribute(element, 'id')}"
            if id not in marks and next(element.iterancestors("{*}del"), None) is None:
                marks[id] = Note(location=count.kind, marker=_own_mark(element), lines=[])
                count.waiting.append(marks[id])
            continue
        section = element.find("{*}pPr/{*}sectPr" if element.tag.endswith("p") else "{*}sectPr")
        if section is not None or element.tag.endswith("body"):
            for count in counts.values():
                count.end_section(section)
    return marks


def _tree(xml: bytes, name: str, limits: Limits) -> Any:
    depth = 0
    events = etree.iterparse(
        io.BytesIO(xml), ("start", "end"), resolve_entities=False, huge_tree=True
    )
    for event, _ in events:
        depth += 1 if event == "start" else -1
        limits.check("html_depth", depth, name)
    return events.root


def _settings(holder: Any, kind: str) -> dict[str, str]:
    children = [] if holder is None else holder.findall(f"{{*}}{kind}Pr/*")
    return {etree.QName(child).localname: _attribute(child, "val") for child in children}


def _attribute(element: Any, name: str) -> str:
    return element.get(f"{{{etree.QName(element).namespace}}}{name}", "")


def _own_mark(reference: Any) -> str | None:
    """Such as the star on an author's name, which takes no number."""
    if _attribute(reference, "customMarkFollows") not in ("1", "true", "on"):
        return None
    return (reference.getparent().findtext("{*}t") or "").strip()[:3] or "*"


def _printed(number: int, form: str) -> str:
    text = str(number)
    if form.endswith("Roman") and number > 0:
        text = ""
        for letters, value in _ROMAN.items():
            text, number = text + letters * (number // value), number % value
    elif form.endswith("Letter") and number > 0:
        text = chr(ord("a") + (number - 1) % 26) * (1 + (number - 1) // 26)
    return text.upper() if form.startswith("upper") else text
