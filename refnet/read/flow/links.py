"""A page's links: which are clutter, which give a DOI, and which call a note."""

from __future__ import annotations

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import unquote

from refnet.read.flow.dom import Paragraph, Run

# Where a link leads or what it does, as opposed to what a work is called.
_SERVICE = re.compile(
    r"(?i)(?:\W|\b(?:pubmed|medline|pmc|cross ?ref|google|scholar|scopus|web of science|worldcat"
    r"|isi|cas|ads|mathscinet|zbmath|jstor|arxiv|ssrn|doi|openurl|free|full|text|fulltext|article"
    r"|abstract|view|show|open|get|find|search|download|export|in|at|on|to|the|publisher|site|link"
    r"|pdf|ps|html|epub|bib|bibtex|ris|endnote|cite|citation|slides|poster|video|talk|code|data"
    r"|demo|paper|preprint|project|page|supplement\w*|library|edit|back|top|jump|up|volltext"
    r"|central|webcite|context|record|via|citing|cited|by|articles|bearbeiten|zurück)\b"
    r"|(?<=\w )\(\d+\))+|.* full ?text"
)
_LEAD_IN = re.compile(r"\w+( \w+){0,2}:\W*")  # as in "View at:", before nothing but clutter
_LONGEST_LABEL = 40  # characters
_REPEATED = 3  # a label that leads to this many places names none of them
_BACK = re.compile(r"[\W\ufe0e\ufe0f]*[a-z]?|\d+[.,]\d+")
_MARKER = re.compile(r"[\[(]?(?:[a-zA-Z]{1,5}\.? )?(\d{1,4}|[a-z]|[ivxlc]{2,6}|[*†‡]+)[\]).]?")
_DATED = re.compile(r".{0,50}\b(?:1[5-9]|20)\d\d[a-z]?\)?")
_SEPARATORS = " \t\r\n\xa0|·•/,;[(–—-"
_DOI = re.compile(r"(doi\.org/|/doi/(?:\w+/)?|\bdoi[=:/])(10\.\d{4,9}/[^\s?#&]+)", re.I)


@dataclass(slots=True)
class _Piece:
    """One link, or the text between two."""

    runs: list[Run]
    text: str
    address: str | None


def calls(paragraphs: Sequence[Paragraph]) -> dict[str, str]:
    """The anchors that a link such as "[3]" leads forward to, each with that marker.

    A link such as "Roe 1990" calls too, but has no marker.
    """
    found: dict[str, str] = {}
    passed: set[str] = set()
    for paragraph in paragraphs:
        passed.update(paragraph.anchors)
        for piece in _pieces(paragraph):
            anchor = unquote((piece.address or "").partition("#")[2])
            if not anchor or anchor in passed:
                continue
            if _DATED.fullmatch(piece.text):
                found.setdefault(anchor, "")
            elif marker := _MARKER.fullmatch(piece.text):
                found.setdefault(anchor, marker[1])
    return found


def drop_clutter(paragraphs: Sequence[Paragraph], own_doi: str | None) -> None:
    """Take out "PubMed | CrossRef", "[pdf]" and "↑", and note each paragraph's linked DOI."""
    pieces = [_pieces(paragraph) for paragraph in paragraphs]
    places: defaultdict[str, set[str]] = defaultdict(set)
    for piece in itertools.chain.from_iterable(pieces):
        if piece.address is not None:
            places[piece.text].add(piece.address)

    def is_clutter(piece: _Piece) -> bool:
        text, address = piece.text, piece.address
        if address is None or len(text) > _LONGEST_LABEL:
            return False
        leads_nowhere = (address == "#" or address.startswith("javascript:")) and text.count(
            " "
        ) < 3
        idle = len(places[text]) >= _REPEATED or leads_nowhere
        return not text or bool(_SERVICE.fullmatch(text)) or (idle and not re.search(r"\d", text))

    for paragraph, own in zip(paragraphs, pieces, strict=True):
        paragraph.doi = _linked_doi(own, own_doi)
        first, last = 0, len(own)
        for i in reversed(range(len(own))):
            if is_clutter(own[i]):
                last = i
            elif i == 0 < last < len(own) and _LEAD_IN.fullmatch(own[0].text):
                last = 0
            elif any(map(str.isalnum, own[i].text)):
                break
        for i, piece in enumerate(own[:last]):
            opened = i > 0 and own[i - 1].text.endswith("[") or piece.text.startswith("[")
            if _leads_back(piece) or (opened and is_clutter(piece)):
                first = i + 1
            elif any(map(str.isalnum, piece.text)):
                break
        paragraph.runs = [run for piece in own[first:last] for run in piece.runs]
        _trim(paragraph.runs, start=first > 0, end=last < len(own))


def is_key(paragraph: Paragraph) -> bool:
    """Whether it is no more than a link such as "Roe 1990" back to the text."""
    pieces = [piece for piece in _pieces(paragraph) if piece.text]
    return all("#" in (piece.address or "") and _DATED.fullmatch(piece.text) for piece in pieces)


def _pieces(paragraph: Paragraph) -> list[_Piece]:
    pieces = []
    for link, group in itertools.groupby(paragraph.runs, lambda run: run.element.link):
        runs = list(group)
        text = " ".join("".join(run.text for run in runs).split())
        pieces.append(_Piece(runs, text, link.attributes["href"].strip() if link else None))
    return pieces


def _leads_back(piece: _Piece) -> bool:
    return (
        "#" in (piece.address or "") and len(piece.text) < 6 and bool(_BACK.fullmatch(piece.text))
    )


def _trim(runs: list[Run], start: bool, end: bool) -> None:
    """Drop the marks that stood between the text and its clutter."""
    for run in reversed(runs) if end else ():
        run.text = run.text.rstrip(_SEPARATORS)
        if run.text:
            break
    for run in runs if start else ():
        run.text = run.text.lstrip(" \t\r\n\xa0]|,")
        if run.text:
            break


def _linked_doi(pieces: list[_Piece], own: str | None) -> str | None:
    """A resolver's link is the surest; any other may carry the citing article's DOI."""
    matches = [m for piece in pieces if (m := _DOI.search(unquote(piece.address or "")))]
    matches.sort(key=lambda match: match[1].lower() != "doi.org/")
    foreign = (m[2] for m in matches if not (own and m[2].lower().startswith(own.lower())))
    return next((doi.rstrip(".") for doi in foreign if doi.isprintable()), None)
