"""A printed list of names, split into persons and organisations."""

from __future__ import annotations

import re
import unicodedata
from itertools import pairwise

from refnet.record import Name
from refnet.resolve import lexicon
from refnet.resolve.compare import fold
from refnet.resolve.person import (
    Words,
    core,
    inverted,
    is_bare_initials,
    is_initial,
    is_particle,
    is_suffix,
    only_initials,
    person,
    whole,
)

_MOST_INITIALS = 8
_REPAIRS = (
    (r"[\[\]]", ""),
    (r"(?<=\b[A-Z])„", ".,"),  # as OCR reads "Roe A., Poe B."
    (r"^(\w+)\b.{0,40}\d{4}[a-z]? (?=\1)", ""),  # the key in "Roe 2004 Roe, Ada"
    (r"\([^()]*\)|[\d*†]+(?![nr]d|\w)|[():]", " "),
    (r"(?<=\w\w) ?- ?(?=[A-Z]\. ?[^\W\d]{3}|[A-Z]\. ?[A-Z]\.)", ";"),  # "A. Roe-B. Poe"
    (r"(?<=\.) ?- ?(?=[^\W\d]{3,},? [A-Z]\b)", ";"),  # "Roe, A.-Poe, B."
    (r"(?<=\.) ?- ?(?=\w\b)|(?<=\w)- (?=\w)", "-"),  # "J. - B.", "Roe- Poe"
    (r"\.(?=[^\W\d]{3}|[A-Z][a-z](?![a-z]*\.))", ". "),  # "A.Roe"
    (r"(?<=\b\w) \.", "."),
    (r";(?= ?(?:[A-Z]\.[ -]?)+(?:[;/]|$))", ","),  # "Roe; A."
    (r"^((?:d[aeo] )?\w\w+) ([ye]) (\w\w+)(?=, )", "\\1\u00a0\\2\u00a0\\3"),  # "Roe y Poe, Ana"
)


def split_names(text: str) -> list[Name]:
    """Read "Roe, A./Poe, B.", "A. Roe and B. Poe", "Roe A, Poe B", "Roe/Poe" and the like."""
    text = _tidy(text)
    names: list[Name] = []
    for part in re.split(r";|\s/\s", text) if _is_organisation(text) else [text]:
        names += _with_organisation(part) if _is_organisation(part) else _persons(part)
    return names


def split_organisations(text: str) -> list[Name]:
    """Read a list that is known to hold corporate names, whose commas and "and" are their own."""
    parts = (_trim(part) for part in re.split(r";|\s/\s", _tidy(text)))
    return [Name(literal=part) for part in parts if _has_letter(part)]


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    for noise in (lexicon.STRAY_ROLE, lexicon.OTHERS, lexicon.HONORIFIC):
        text = noise.sub(" ", text)
    return " ".join(re.sub(r"[(\[]\s*[)\]]|…|\.{3}", " ", text).split())


def _trim(text: str) -> str:
    text = text.strip(" ,;:/&([")
    return text if re.search(r"\b\w\.$", text) else text.rstrip(".")


def _has_letter(text: str) -> bool:
    return any(c.isalpha() for c in text)


def _is_organisation(text: str) -> bool:
    if re.fullmatch(r"\W*[A-Z]{2,4}\W*", text):
        return True
    inverted = re.fullmatch(r"[^\s,]+, [^\s,]+", text.strip())
    return not inverted and any(
        len(word[0]) > 1 and not re.match(r",? (?:[A-Z]\.|[A-Z]{1,2}(?:,|$))", text[word.end() :])
        for word in lexicon.ORGANISATION.finditer(text)
    )


def _with_organisation(text: str) -> list[Name]:
    """Persons may come before a corporate name, and several bodies be parted by slashes."""
    if "/" in text and all(len(part.strip()) > 3 for part in text.split("/")):
        return [name for part in text.split("/") for name in split_names(part)]
    keyword = lexicon.ORGANISATION.search(text)
    head = text[: keyword.start()] if keyword else ""
    cuts = [cut.end() for cut in re.finditer(r",\s*(?:and |& )?|\s(?:and|und|&)\s", head)]
    persons = _persons(head[: cuts[-1]]) if cuts else []
    plainly = "," in _trim(head[: cuts[-1]]) or "." in head if cuts else False
    if plainly and persons and all(name.given for name in persons):
        return [*persons, *split_organisations(text[cuts[-1] :])]
    return split_organisations(text)


def _persons(text: str) -> list[Name]:
    for pattern, replacement in _REPAIRS:
        text = re.sub(pattern, replacement, text)
    groups = [
        [words for piece in group.split(",") if (words := _words(piece))]
        for group in lexicon.CONJUNCTION.split(f" {text} ")
    ]
    groups = [group for group in groups if group]
    pieces = [piece for group in groups for piece in group]
    if all(map(_is_lone_word, pieces)) and groups and len(groups[-1]) % 2:
        return [person(piece, []) for piece in pieces]
    if _is_vancouver(pieces):
        cuts = (next(i for i, word in enumerate(piece) if i and word.isupper()) for piece in pieces)
        return [inverted(piece[:cut], piece[cut:]) for piece, cut in zip(pieces, cuts, strict=True)]
    if re.search("[;/]", text) and all(map(_is_inverted_pair, groups)):
        return [inverted(family, given) for family, given in groups]
    return [name for group in groups for name in _group(_parted(group))]


def _words(piece: str) -> Words:
    return [word for word in piece.split(" ") if _has_letter(word)]


def _is_lone_word(piece: Words) -> bool:
    return len(core(piece)) == 1 and not only_initials(piece)


def _is_inverted_pair(group: list[Words]) -> bool:
    return len(group) == 2 and not any(map(is_initial, group[0])) and not is_suffix(group[1][0])


def _is_vancouver(pieces: list[Words]) -> bool:
    """In "Roe AB, Poe EAL", the plain initials of some names show what the others' capitals are."""
    cores = [[word for word in piece if word.isupper() or core([word])] for piece in pieces]
    if not all(len(c) > 1 and c[-1].isupper() and not " ".join(c[:-1]).isupper() for c in cores):
        return False
    dotted = any("." in word for words in cores for word in words[:-1])
    return not dotted and 2 * sum(is_bare_initials(c[-1]) for c in cores) >= len(cores)


def _parted(pieces: list[Words]) -> list[Words]:
    """Supply the commas missing from "Roe A. Poe B.", "A. Roe B. Poe" and "Roe, A. Poe, B."."""
    parted: list[Words] = []
    for position, words in enumerate(pieces):
        initial = [is_initial(word) for word in words]
        changes = [i for i in range(1, len(words)) if initial[i] != initial[i - 1]]
        after_family = bool(parted) and _is_lone_word(parted[-1]) and initial[0]
        later = pieces[position + 1 :]
        goes_on = bool(later) and only_initials(later[-1]) and is_initial(later[0][0])
        cuts = changes[1::2] if len(changes) % 2 else []
        if after_family and changes and (len(changes) == 2 or goes_on):
            cuts = changes[:1] if core(words[changes[0] :]) else []
        parted += [words[start:end] for start, end in pairwise([0, *cuts, len(words)])]
    return parted


def _group(pieces: list[Words]) -> list[Name]:
    """Read the pieces between commas, each a whole name or one half of an inverted one."""
    joined: list[Words] = []
    for piece in pieces:
        few = joined and len(joined[-1]) < _MOST_INITIALS
        more_initials = few and all(map(is_initial, joined[-1] + piece))
        if joined and (is_suffix(piece[0]) and len(piece) == 1 or more_initials):
            joined[-1] = joined[-1] + piece
        else:
            joined.append(piece)
    names = []
    position = 0
    while position < len(joined):
        piece, rest = joined[position], joined[position + 1 : position + 3]
        if rest and _is_family(piece, rest):
            names.append(inverted(piece, rest[0]))
            position += 2
        else:
            names.append(whole(piece))
            position += 1
    return names


def _is_family(piece: Words, rest: list[Words]) -> bool:
    """Whether `piece` is a family name, and the next piece its given names."""
    following = rest[0]
    if only_initials(following):
        return not (is_initial(piece[0]) and len(piece) > 1 and not is_initial(following[0]))
    if len(piece) > 1 and any(map(is_initial, piece)):
        return False
    if len(piece) > 1 and is_bare_initials(piece[-1]) and not piece[0].isupper():
        return False
    if len(rest) > 1 and all(map(is_initial, rest[1])) and not is_initial(following[-1]):
        return False
    if len(core(piece)) <= 1 or is_particle(piece[0]) or is_initial(following[-1]):
        return True
    in_capitals = " ".join(piece).isupper() and not " ".join(following).isupper()
    return len(core(following)) == 1 or in_capitals or fold(following[-1]) in lexicon.SECOND_GIVEN
