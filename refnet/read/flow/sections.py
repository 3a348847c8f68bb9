"""What a heading says of the blocks under it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from refnet.document import Note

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
    r"(?i)\b(related|similar|recommend|cited by|citing|cite (this|as)|how to cite|also (read|like)|like this"
    r"|most (read|cited|viewed|popular)|more (from|on|like)|see also|comments?\b|trending|latest"
    r"|(suggested|recommended) citation|ähnliche|verwandte|mehr zum|zitiert von|siehe auch"
    r"|zitiervorschlag|kommentare|pour citer|cité par|voir aussi|à lire aussi|relacionad|correlat)"
)
_SUBDIVISION = re.compile(
    r"(?i)[\W\d]*(\w|(\w+\W+){0,3}(articles?|papers|books?|chapters|journals?|conferences?|theses"
    r"|preprints|reports|proceedings|monogra\w+|aufsätze|bücher|beiträge|press)\b.{0,25})?"
)
_LONGEST_HEADING = 50  # characters, where no markup says that it is one
_NUMBER = re.compile(r"[\[(]?(\d{1,4})[\]).:]* ")


def mark_sections(blocks: Sequence[Block]) -> None:
    """A lower heading does not end a section, nor does a year or a kind of work end publications."""
    section, rank, publications = 0, 0, False
    for block, after in zip(blocks, [*blocks[1:], None], strict=False):
        alone = not block.markup.joined and not (after and after.markup.joined)
        if block.markup.heading or (alone and _may_head(block)):
            text = block.text[: 2 * _LONGEST_HEADING]
            lower = block.rank > rank > 1 or (publications and _SUBDIVISION.fullmatch(text))
            if _ELSEWHERE.search(text) and "reading" not in text.lower():
                section, rank, publications = -1, block.rank, False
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
