"""The tagger's segments, mended: sure patterns laid over them, and broken runs joined."""

from __future__ import annotations

import re

from refnet.labels import Segment
from refnet.resolve import lexicon
from refnet.resolve.identifiers import LABELS, find_identifiers

NAMES = ("author", "organisation", "editor", "translator")
WORDY = ("title", "container", "series", "case", "statute", "archive_location", "note")
MOST_BRIDGED = 12  # letters and digits left untagged inside one wordy value
_LETTERS = re.compile(r"[^\W_](?:.*[^\W_])?[\u0300-\u036f]*", re.DOTALL)


def mend(text: str, tagged: list[Segment]) -> list[Segment]:
    segments = [part for segment in tagged for part in _trimmed(text, segment)]
    segments.sort(key=lambda segment: segment.start)
    patterns = (_cues, find_identifiers, _missed_year)
    for sure in [found for pattern in patterns for found in pattern(text, segments)]:
        segments = _overlay(text, segments, sure)
    return _joined(text, segments)


def _trimmed(text: str, segment: Segment) -> list[Segment]:
    """The segment from its first letter or digit to its last. Only a dash needs none."""
    if letters := _LETTERS.search(text, segment.start, segment.end):
        return [Segment(segment.label, *letters.span())]
    return [segment] if segment.label == "idem" else []


def _missed_year(text: str, segments: list[Segment]) -> list[Segment]:
    """A year caught at the end of a place or publisher, where no other is tagged."""
    if any(segment.label == "year" for segment in segments):
        return []
    imprint = (segment for segment in segments if segment.label in ("place", "publisher"))
    years = ((lexicon.YEAR.search(text, s.start, s.end), s.end) for s in imprint)
    return [Segment("year", year.start(), end) for year, end in years if year][:1]


def _cues(text: str, segments: list[Segment]) -> list[Segment]:
    """The words that point back, wherever the tagger took them for something else."""
    found = [Segment("backref", *match.span()) for match in lexicon.BACKREF.finditer(text)]
    for label, pattern in (("ibid", lexicon.IBID), ("idem", lexicon.IDEM)):
        for match in pattern.finditer(text):
            before = text[: match.start()]
            if not before.rstrip()[-1:].isalpha() or lexicon.IN.search(before):
                found.append(Segment(label, *match.span()))
    first = min((s.start for s in segments if s.label != "number"), default=len(text))
    numbered = max((s.end for s in segments if s.label == "number" and s.end <= first), default=0)
    dash = lexicon.DASH.search(text, numbered, first)
    named = any(s.label in NAMES and s.start == first for s in segments)
    if dash and not (named and text[dash.end() : first].strip() in ("", ".")):
        found.append(Segment("idem", *dash.span()))
    return [cue for cue in found if not _is_explained(cue, segments)]


def _is_explained(cue: Segment, segments: list[Segment]) -> bool:
    """Whether the tagger has a cue there already, or the word lies deep in a title or address."""
    for label, start, end in segments:
        if start < cue.end and cue.start < end:
            if label in ("ibid", "idem", "backref", *LABELS):
                return True
            if label in WORDY and cue.label != "backref" and start < cue.start < cue.end < end:
                return True
    return False


def _overlay(text: str, segments: list[Segment], sure: Segment) -> list[Segment]:
    kept = [sure]
    for label, start, end in segments:
        if end <= sure.start or sure.end <= start:
            kept.append(Segment(label, start, end))
        elif label not in LABELS:
            for low, high in ((start, sure.start), (sure.end, end)):
                kept += _trimmed(text, Segment(label, low, high)) if low < high else []
    return sorted(kept, key=lambda segment: segment.start)


def _joined(text: str, segments: list[Segment]) -> list[Segment]:
    joined: list[Segment] = []
    for segment in segments:
        last = joined[-1] if joined else None
        if last and last.label == segment.label and _bridges(last, text[last.end : segment.start]):
            joined[-1] = last._replace(end=segment.end)
        else:
            joined.append(segment)
    return joined


def _bridges(segment: Segment, gap: str) -> bool:
    letters = sum(c.isalnum() for c in gap)
    if segment.label in (*LABELS, "idem", "year"):
        return False
    if segment.label in ("volume", "issue", "pages"):
        return bool(re.fullmatch(r"\s*(?:[-‐‑–—−/]+|to|bis|à)?\s*", gap))
    if segment.label in WORDY:
        return letters <= MOST_BRIDGED and not lexicon.IN.search(gap)
    return not letters or bool(lexicon.CONJUNCTION.fullmatch(gap))
