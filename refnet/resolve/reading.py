"""What one citation says by itself: its values, and the words with which it points back."""

from __future__ import annotations

import re
from dataclasses import dataclass

from refnet.labels import Citation, Segment
from refnet.record import Fields, Name
from refnet.resolve import lexicon
from refnet.resolve.identifiers import read_identifiers
from refnet.resolve.names import split_names, split_organisations
from refnet.resolve.punctuation import printed
from refnet.resolve.segments import NAMES, mend

TITLES = ("title", "case", "statute")
FIRST_RUN = ("edition", "volume", "issue", "pages", "locator", "publisher", "place", "archive")
LONGEST_RUN = ("container", "series")
EVERY_RUN = ("archive_location", "note")


@dataclass
class Reading:
    citation: Citation
    segments: list[Segment]
    fields: Fields

    def first(self, *labels: str) -> Segment | None:
        return next((segment for segment in self.segments if segment.label in labels), None)

    @property
    def year_letter(self) -> str | None:
        """The "b" of "2004b"."""
        year = self.first("year")
        match = year and lexicon.YEAR.search(self.citation.text, year.start)
        return match[2] if match else None

    @property
    def note_number(self) -> str | None:
        """The 4 of "supra note 4". After "op. cit., p. 7", a note is the cited work's own."""
        text, backref = self.citation.text, self.first("backref")
        if backref is None:
            return None
        for match in lexicon.NOTE_NUMBER.finditer(text, backref.start):
            between = text[backref.end : match.start()]
            if not any(c.isdigit() for c in between):
                return match[1]
        return None

    @property
    def is_aside(self) -> bool:
        """Whether it stands in "(quoting ...)", which a later "Id." passes over."""
        before, found, _ = (self.citation.context or "").partition(self.citation.text or " ")
        return bool(found and lexicon.QUOTING.search(before[-20:]))

    @property
    def alias(self) -> str | None:
        """The short name that the citation, or the note just after it, announces."""
        text, context = self.citation.text, self.citation.context or ""
        if segment := self.first("alias"):
            return text[segment.start : segment.end]
        after = context.partition(text)[2] if text else ""
        match = lexicon.ALIAS.search(text) or lexicon.ALIAS.match(after.lstrip(" .,;(["))
        return match[1] if match else None


def read(citation: Citation) -> Reading:
    text = citation.text
    reading = Reading(citation, mend(text, citation.segments), Fields())
    runs: dict[str, list[str]] = {}
    for segment in reading.segments:
        label = _label(reading, segment, runs)
        value = printed(text, segment)
        if label in lexicon.KEYWORDS:
            value = lexicon.KEYWORDS[label].sub("", value)
        if label in NAMES:
            _add_names(reading, segment, value)
        elif value:
            runs.setdefault(label, []).append(value)
    values = {label: runs[label][0] for label in FIRST_RUN if label in runs}
    values |= {
        label: max(runs[label], key=len) for label in ("title", *LONGEST_RUN) if label in runs
    }
    values |= {label: ", ".join(runs[label]) for label in EVERY_RUN if label in runs}
    for label, value in (values | read_identifiers(text, reading.segments)).items():
        setattr(reading.fields, label, value)
    _read_numbers(reading, runs)
    return reading


def _label(reading: Reading, segment: Segment, runs: dict[str, list[str]]) -> str:
    if segment.label not in TITLES:
        return segment.label
    hosts = "title" in runs and lexicon.IN.search(reading.citation.text, 0, segment.start)
    return "container" if hosts and not reading.first("container") else "title"


def _add_names(reading: Reading, segment: Segment, value: str) -> None:
    names = split_organisations(value) if segment.label == "organisation" else split_names(value)
    held: list[Name] = getattr(reading.fields, role(reading, segment))
    held += [name for name in names if name not in held] if held else names


def role(reading: Reading, segment: Segment) -> str:
    """A leading name is the author unless an editor mark goes with it; one after "in" edits."""
    text = reading.citation.text
    if segment.label == "translator":
        return "translator"
    values = [s for s in reading.segments if s.label not in (*NAMES, "idem", "number")]
    earlier = [s for s in values if s.start < segment.start]
    if any(s.label in (*TITLES, "container") for s in earlier):
        hosted = lexicon.IN.search(text, 0, segment.start) and reading.fields.author
        return "editor" if segment.label == "editor" or hosted else "author"
    start = earlier[-1].end if earlier else 0
    end = next((s.start for s in values if s.start >= segment.end), len(text))
    if host := lexicon.HOSTED.search(text, start, end):
        if host.start() < segment.start:
            return "editor"
        end = host.start()
    if (year := reading.first("year")) and year.start == end:  # "Roe 1998 (Hg.): Tides"
        mark = re.match(r"[a-z]?\)? ?\(\w+\.\)", text[year.end :])
        end = year.end + mark.end() if mark else end
    if segment.label == "editor" and reading.fields.author:
        return "editor"
    others = (s.start for s in reading.segments if s.label in ("editor", "translator"))
    if segment.label == "author":
        end = min([end, *(other for other in others if other > segment.start)])
    return "editor" if lexicon.LEADING_EDITOR.search(text, start, end) else "author"


def _read_numbers(reading: Reading, runs: dict[str, list[str]]) -> None:
    fields = reading.fields
    years = (
        lexicon.YEAR.search(run) or re.match(r"(1[5-9]\d\d)\d$", run)
        for run in runs.get("year", [])
    )
    fields.year = next((year[1] for year in years if year), None)
    both = re.fullmatch(r"(\d+) ?\((\d{1,3}(?:[-–/]\d+)?)\)", fields.volume or "")
    if both and not fields.issue:
        fields.volume, fields.issue = both.groups()
    if _is_double_number(fields.volume, fields.issue, reading.citation.text):
        fields.volume, fields.issue = f"{fields.volume}/{fields.issue}", None
    if fields.locator:
        fields.locator = _hyphenated(fields.locator)
    if fields.pages:
        fields.pages = expand_pages(fields.pages)


def _is_double_number(volume: str | None, issue: str | None, text: str) -> bool:
    """As "81/82", which is one number and not volume 81, issue 82."""
    both = re.fullmatch(r"(\d{1,3})/(\d{1,3})", f"{volume}/{issue}")
    return both is not None and both[0] in text and int(both[2]) == int(both[1]) + 1


def _hyphenated(numbers: str) -> str:
    return re.sub(r"(?<=\w)\s*[-‐‑–—−]+\s*(?=\w)", "-", numbers)


def expand_pages(pages: str) -> str:
    """Turn "168 – 81" into "168-181"."""
    pages = re.sub(r"(?<=\d) (?:to|bis|à) (?=\d)", "-", _hyphenated(pages))
    return re.sub(r"(?<![\d-])(\d+)-(\d+)(?![\d-])", _expanded, pages)


def _expanded(match: re.Match[str]) -> str:
    first, last = match.groups()
    whole = first[: max(len(first) - len(last), 0)] + last
    return f"{first}-{whole}" if whole > first else match[0]
