"""Finds a work's values again in the text that a CSL style made of it."""

from __future__ import annotations

import re
from functools import cache

from refnet.labels import Segment
from refnet.record import Name
from refnet.train.synthetic.grammar import data
from refnet.train.synthetic.house import tag
from refnet.train.synthetic.records import Record

_WORD = re.compile(r"\d+|[^\W\d]+")
_TEXTS = ("doi", "title", "container", "organisation", "publisher", "note", "place")
_NUMBERS = ("year", "volume", "issue", "edition", "locator")
_NAME_JOINTS = ("and", "und", "u", "et", "e", "y", "i", "en")
_ET_AL = re.compile(r"[.,]* (?:et al(?:ii)?\b|u\. ?a\b|and others|e\.a\b|i in\b)")
_EDITION_WORD = re.compile(r"(?i)\w{0,3}\.? (?:[eé]d|aufl|wyd|dr)\w*")
_BOTCHED = re.compile(r", ?(?:[,;:)]|\.(?!\.)|$)|\( ?[,)]|\d{4}vol")  # a style met a missing value
_PHRASES = {
    "number": re.compile(r"^\[?(\d+)[\].]"),
    "idem": re.compile(r"^([—–_-]+|Ders\b|Id(?:em)?\b(?=\.?,? \w{3}))"),
    "ibid": re.compile(r"(?i)^(ib[ií]d(?:em)?|ebd|ebenda|ivi|id(?:em)?|tamże)\b"),
    "backref": re.compile(
        r"(?i)\b((?:op|art|loc|ob)\. ?cit\b\.?(?:,? note \d+)?|a\. ?a\. ?O\b|cit\b"
        r"|(?:supra|above|préc\.,|wie|o\.|s\.) (?:note|n\.?|Anm\.|Fn\.) \d+|(?<=\()(?:n|Fn)\.? \d+)"
    ),
}


def label(text: str, record: Record, locator: str = "") -> str | None:
    """`text` as markup, or None unless every word is a value or one of the styles' terms."""
    if _BOTCHED.search(text):
        return None
    found = _Alignment(text)
    values = record.values | {"locator": locator}
    for name in sorted(_TEXTS, key=lambda name: -len(values.get(name, ""))):
        if not found.claim(name, values.get(name, "")) and name == "title":
            found.claim(name, values.get("short_title", ""))
    found.claim_names("author", record.authors)
    found.claim_names("editor", record.editors)
    found.claim_names("translator", record.translators)
    for name, pattern in _PHRASES.items():
        found.claim_match(name, pattern)
    first, _, last = values.get("pages", "").partition("-")
    numbers = [values[name] for name in _NUMBERS if values.get(name)] + [first] * bool(first)
    if len(set(numbers)) < len(numbers):
        return None
    any(found.claim("pages", f"{first} {end}") for end in (last, last[-2:], last[-1:], ""))
    for name in _NUMBERS:
        found.claim(name, values.get(name, ""))
    return found.markup()


@cache
def _terms() -> frozenset[str]:
    return frozenset(data("csl")["terms"].split())


class _Alignment:
    """A text's words, each of which one field may claim."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.words = list(_WORD.finditer(text))
        self.free = [word[0].casefold() for word in self.words]  # "" once claimed
        self.segments: list[Segment] = []

    def claim(self, name: str, value: str) -> bool:
        wanted = _WORD.findall(value.casefold())
        for index, word in enumerate(self.free if wanted else []):
            if word == wanted[0] and self.free[index : index + len(wanted)] == wanted:
                start, end = self.words[index].start(), self.words[index + len(wanted) - 1].end()
                closing = value[-1] in "?!)»”" and self.text[end:].lstrip().startswith(value[-1])
                end = self.text.index(value[-1], end) + 1 if closing else end
                wording = _EDITION_WORD.match(self.text, end) if name == "edition" else None
                self._take(name, start, wording.end() if wording else end)
                return True
        return False

    def claim_names(self, name: str, people: list[Name]) -> None:
        """Claim the run of family names, given names and initials around the first family name."""
        families = {word for person in people for word in _WORD.findall(person.family or "")}
        known = {word.casefold() for word in families}
        for person in people:
            given = _WORD.findall((person.given or "").casefold())
            initials = [word[0] for word in given]
            known |= {*given, *initials, "".join(initials)}
        anchor = _WORD.findall((people[0].family or "").casefold())[-1] if people else None
        if anchor not in self.free:
            return
        index = self.free.index(anchor)
        first, last = self._reach(index, -1, known), self._reach(index, 1, known)
        end = self.words[last].end()
        et_al = _ET_AL.match(self.text, end)
        self._take(name, self.words[first].start(), et_al.end() if et_al else end)

    def _reach(self, index: int, step: int, known: set[str]) -> int:
        reached = index
        while 0 <= (index := index + step) < len(self.free):
            word = self.words[index]
            is_term = word[0].islower() and len(word[0]) == 1
            is_page_mark = word[0] in "SH" and re.match(r"\.? \d{1,3}\b", self.text[word.end() :])
            if self.free[index] in known and not is_term and not is_page_mark:
                reached = index
            elif self.free[index] not in _NAME_JOINTS:
                break
        return reached

    def claim_match(self, name: str, pattern: re.Pattern[str]) -> None:
        for match in pattern.finditer(self.text):
            start, end = match.span(1)
            if all(end <= other.start or other.end <= start for other in self.segments):
                self._take(name, start, end)

    def _take(self, name: str, start: int, end: int) -> None:
        self.segments.append(Segment(name, start, end))
        for index, word in enumerate(self.words):
            if start <= word.start() < end:
                self.free[index] = ""

    def markup(self) -> str | None:
        if not self.segments or any(word and word not in _terms() for word in self.free):
            return None
        markup, position = "", 0
        for name, start, end in sorted(self.segments, key=lambda segment: segment.start):
            markup += self.text[position:start] + tag(name, self.text[start:end])
            position = end
        return markup + self.text[position:]
