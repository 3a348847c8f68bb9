"""A document's own DOI."""

from __future__ import annotations

import re
from collections import Counter

from refnet.document import Line
from refnet.read.joints import join_lines

FRONT_PAGES = 2  # a repository's cover sheet may come first

_DOI = re.compile(r"\b10\.\d{4,9}/[^\s\"<>]+")
_LABEL = re.compile(r"(?:\bdoi\b\W*|https?://|(?:dx\.|www\.)?doi\.org/|\W)*$", re.I)
_SELF = re.compile(
    r"to cite this|cite (this|as)|how to cite|(suggested|recommended) citation|citation:|zitierung"
    r"|zitiervorschlag|pour citer|link to this|©|issn|licen[sc]e|published online",
    re.I,
)
_CITED = re.compile(
    r"\((1[5-9]|20)\d\d[a-z]?\)|\b[A-Z]\w+, [A-Z]\.|^\W*\d+\W+[A-Z]|\b(see|vgl|cf)\b"
)
_LIST_HEADING = re.compile(r"\W*(references|bibliogra\w+|literatur\w*|works cited|notes)\W*", re.I)


def own_doi(lines: list[Line], furniture: list[Line]) -> str | None:
    """The DOI in the running heads or feet, or one on the first pages that is no citation."""
    running = Counter(_trim(m[0]) for line in furniture if (m := _DOI.search(line.text)))
    if running:
        return running.most_common(1)[0][0]
    for i, line in enumerate(lines):
        if line.page > FRONT_PAGES or _LIST_HEADING.fullmatch(line.text):
            break
        if match := _DOI.search(line.text):
            paragraph = _paragraph(lines, i)
            before = _LABEL.sub("", " ".join([*paragraph, line.text[: match.start()]])[-400:])
            is_note = any(
                o.raised and o.raised[0][0] == 0 for o in lines[i - len(paragraph) : i + 1]
            )
            is_cited = is_note or _CITED.search(before) or line.page > 1 and len(before) > 60
            if _SELF.search(before) or not is_cited:
                text = join_lines([other.text for other in lines[i : i + 2]])
                return _trim((_DOI.search(text) or match)[0])
    return None


def _paragraph(lines: list[Line], last: int) -> list[str]:
    """Up to four closely set lines above one."""
    first = last
    while (
        first > max(last - 4, 0)
        and -2 < lines[first].top - lines[first - 1].bottom < lines[first].size
    ):
        first -= 1
    return [line.text for line in lines[first:last]]


def _trim(doi: str) -> str:
    doi = doi.rstrip(".,;:]")
    return doi[:-1].rstrip(".") if doi.endswith(")") and doi.count(")") > doi.count("(") else doi
