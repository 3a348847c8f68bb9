"""What a heading says of the blocks under it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from refnet.document import ELSEWHERE, Note

if TYPE_CHECKING:
    from refnet.read.flow.blocks import Block

NOTES = re.compile(
    r"(?i)[\W\d]*((foot|end) ?notes?|notes?( de (bas de page|fin))?|notas|noten|anmerkungen"
    r"|(fu(ß|ss)|end)noten|einzelnachweise|przypisy)\W*"
)
_CITING = re.compile(
    r"(?i)\b(referen[cz]|références|referências|bibliogra|\w*literatur|works cited|cited works"
    r"|quellen|schrifttum|sources|fonti|riferimenti|piśmiennictwo|литератур|further reading"
    r"|publica[tcç]|publika[tc]|pubblicazioni|veröffentlichungen|schriften)"
)
_PUBLICATIONS = re.compile(r"(?i)pubb?li[ck]a|veröffentlichungen|schriften")
_ELSEWHERE = re.compile(
    r"(?i)\b(related|similar|recommend|cited by|citing|cite (this|as)|how to cite|also (read|like)"
    r"|like this|most (read|cited|viewed|popular)|more (from|on|like)|see also|trending"
    r"|latest|comments?\b|(suggested|recommended) citation|ähnliche|verwandte|mehr zum"
    r"|zitiert von|siehe auch|zitiervorschlag|kommentare|pour citer|cité par"
    r"|voir aussi|à lire aussi|relacionad|correlat)"
)
_SUBDIVISION = re.compile(
    r"(?i)[\W\d]*(\w|(\w+\W+){0,3}(articles?|papers|books?|chapters|journals?|conferences?|theses"
    r"|preprints|reports|proceedings|monogra\w+|aufsätze|bücher|beiträge|press)\b.{0,25})?"
)
_PART = re.compile(
    r"(?i)\W*(appendix|annexe?|anhang|part|partie|teil|chapter|chapitre|kapitel|section|week|woche"
    r"|session|sitzung|table|page|seite|reading list)\b"
)
_LONGEST_HEADING = 50  # characters, where no markup says that it is one
_NUMBER = re.compile(r"[\[(]?(\d{1,4})[\]).:]* ")


def is_heading(text: str) -> bool:
    """Whether a line by itself reads as the heading of a list or of a part."""
    if len(text) > _LONGEST_HEADING or re.search(r",|\w{2}\. |\d\d[).:]+ \w", text):
        return False
    return bool(_CITING.search(text) or NOTES.fullmatch(text) or _PART.match(text))


def mark_sections(blocks: Sequence[Block]) -> None:
    """A lower heading ends no section, nor does a year or a kind of work end publications."""
    section, rank, publications = 0, 0, False
    for block, after in zip(blocks, [*blocks[1:], None], strict=False):
        alone = not block.markup.joined and not (after and after.markup.joined)
        if block.markup.heading or (alone and _may_head(block)):
            text = block.text[: 2 * _LONGEST_HEADING]
            lower = block.rank > rank > 1 or (publications and _SUBDIVISION.fullmatch(text))
            divides = publications and block.rank > rank
            if _ELSEWHERE.search(text) and "reading" not in text.lower() and not divides:
                section = ELSEWHERE if block.markup.heading and alone else -1
                rank, publications = block.rank, False
            elif _CITING.search(text) and len(text) <= _LONGEST_HEADING:
                section, rank, publications = 1, block.rank, bool(_PUBLICATIONS.search(text))
            elif block.markup.heading and alone and not lower and len(text) > 1:
                section, rank, publications = 0, 0, False
        block.markup.section = section


def mark_typed_notes(blocks: Sequence[Block]) -> None:
    """Blocks numbered from 1 under a heading such as "Notes" are endnotes."""
    wanted, chapter = 0, -1
    note: Note | None = None
    for block in blocks:
        number = _NUMBER.match(block.text)
        if block.note:
            continue
        if len(block.text) <= _LONGEST_HEADING and NOTES.fullmatch(block.text):
            wanted, note = 1, None
        elif wanted and number and int(number[1]) == wanted:
            chapter += wanted == 1
            marker, skip = number[1], number.end()
            note = Note(location="endnote", marker=marker, lines=[], skip=skip, chapter=chapter)
            block.note, wanted = note, wanted + 1
        elif block.markup.heading or (_may_head(block) and _CITING.match(block.text)):
            wanted, note = 0, None
        elif block.markup.joined or (block.markup.typed and not block.spaced):
            block.note = note
        else:
            note = None


def _may_head(block: Block) -> bool:
    text, markup = block.text, block.markup
    plain = not (markup.item or markup.link or block.note)
    return plain and len(text) <= _LONGEST_HEADING and text.count(" ") < 5 and text[-1] not in ".,"
