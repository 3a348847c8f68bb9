"""A printed list of names, split into persons and organisations."""

from __future__ import annotations

import re
import unicodedata

from refnet.record import Name
from refnet.resolve import lexicon

Words = list[str]
MOST_NAME_WORDS = 5  # a longer run without initials or particles is no person's name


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
    if persons and all(name.given for name in persons):
        if "," in _trim(head[: cuts[-1]]) or any(map(_is_initial, _words(head[: cuts[-1]]))):
            return [*persons, *split_organisations(text[cuts[-1] :])]
    return split_organisations(text)


def _persons(text: str) -> list[Name]:
    text = re.sub(r"\([^()]*\)|[\d*†]+(?![nr]d)|[()\[\]:]", _unbracket, text)
    text = re.sub(
        r"(?<=\w\w)\s?-\s?(?=[A-Z]\.\s?[^\W\d]{3})|(?<=\.)\s?-\s?(?=[^\W\d]{3})", ";", text
    )
    text = re.sub(r"(?<=\.)\s?-\s?(?=\w\b)", "-", re.sub(r"(?<=\w)- (?=\w)", "-", text))
    text = re.sub(r"(?<![\w.] )^(\w+) y (\w+)(?=,)", "\\1\u00a0y\u00a0\\2", text)
    groups = [
        [words for piece in group.split(",") if (words := _words(piece))]
        for group in lexicon.CONJUNCTION.split(f" {text} ")
    ]
    names: list[Name] = []
    for pieces in groups:
        names += _group([run for piece in pieces for run in _runs(piece)], first=not names)
    return names


def _unbracket(match: re.Match[str]) -> str:
    return "" if match[0] in "[]" else " "


def _words(piece: str) -> Words:
    piece = re.sub(r"\.(?=[^\W\d]{3}|[A-Z][a-z](?![a-z]*\.))", ". ", piece)
    return [word for word in piece.split(" ") if _has_letter(word)]


def _is_initial(word: str) -> bool:
    """ "J.", "J.-B.", "H.-j.", "Ch." and a lone capital."""
    parts = [part for part in re.split(r"[-‐.]", word) if part]
    if not word[0].isupper() or (word in lexicon.SHORT_GIVEN):
        return False
    return all(len(part) == 1 or part in lexicon.SHORT_GIVEN for part in parts)


def _is_bare_initials(word: str) -> bool:
    """The "JK" of "Yu JK"."""
    letters = re.sub(r"[-.]", "", word)
    return letters.isupper() and len(letters) <= 3 and not lexicon.SUFFIX.fullmatch(word)


def _is_particle(word: str) -> bool:
    return word.lower().rstrip(".'’") in lexicon.PARTICLES and not _is_initial(word)


def _only_initials(words: Words) -> bool:
    rest = [w for w in words if not (w.islower() and _is_particle(w)) and not _is_suffix([w])]
    return bool(rest) and all(_is_initial(w) or _is_bare_initials(w) for w in rest)


def _is_suffix(words: Words) -> bool:
    return len(words) == 1 and bool(lexicon.SUFFIX.fullmatch(words[0]))


def _core(words: Words) -> Words:
    return [word for word in words if not _is_particle(word) and not _is_suffix([word])]


def _runs(words: Words) -> list[Words]:
    """Part names that lack their comma: "Roe A. Poe B." and "A. Roe B. Poe"."""
    initial = [_is_initial(word) for word in words]
    changes = [i for i in range(1, len(words)) if initial[i] != initial[i - 1]]
    if len(changes) < 3 or len(changes) % 2 == 0:
        return [words]
    cuts = [0, *changes[1::2], len(words)]
    return [words[start:end] for start, end in zip(cuts, cuts[1:], strict=False)]


def _group(pieces: list[Words], first: bool) -> list[Name]:
    """Read the pieces between commas, each a whole name or one half of an inverted one."""
    joined: list[Words] = []
    suffixes: dict[int, str] = {}
    for piece in pieces:
        if joined and _is_suffix(piece):
            suffixes[len(joined) - 1] = piece[0]
        else:
            joined.append(piece)
    if len(joined) > 2 and len(joined) % 2 and all(_is_lone_word(piece) for piece in joined):
        return [Name(family=" ".join(piece).rstrip(".")) for piece in joined]
    names = []
    position = 0
    while position < len(joined):
        piece, rest = joined[position], joined[position + 1 : position + 4]
        inverted = bool(rest) and _is_inverted(piece, rest, len(joined) - position)
        if inverted and len(rest) > 1 and _only_initials(rest[1]):
            rest[0], joined[position + 2] = _split_off(rest[0], rest[1])
        end = position + 1 + inverted
        name = _inverted(piece, rest[0]) if inverted else _whole(piece)
        for suffix in (suffixes[i] for i in range(position, end) if i in suffixes):
            name = _with_suffix(name, suffix)
        names.append(name)
        position = end
        while position < len(joined) and not joined[position]:
            position += 1
    return names


def _split_off(given: Words, initials: Words) -> tuple[Words, Words]:
    """Mend "Roe, A., B." and leave "Roe, A. Poe, B." to the caller."""
    return given + initials, []


def _is_lone_word(piece: Words) -> bool:
    return len(_core(piece)) == 1 and not _only_initials(piece)


def _is_inverted(piece: Words, rest: list[Words], left: int) -> bool:
    """Whether `piece` is a family name and the next piece its given names."""
    following = rest[0]
    if _only_initials(following):
        return True
    if len(piece) > 1 and any(_is_initial(word) for word in piece):
        return len(_core(following)) == 1 and left == 2 and not _is_initial(piece[0])
    if len(piece) > 1 and _is_bare_initials(piece[-1]) and not piece[0].isupper():
        return False
    if len(_core(piece)) <= 1:
        return not (len(rest) > 1 and _only_initials(rest[1]) and _is_lone_word(following))
    if _is_particle(piece[0]) or _is_initial(following[-1]):
        return True
    return len(_core(following)) == 1 or (" ".join(piece).isupper() > " ".join(following).isupper())


def _inverted(family: Words, given: Words) -> Name:
    particles: Words = []
    while len(given) > 1 and _is_particle(given[-1]) and given[-1].islower():
        particles, given = [given[-1], *particles], given[:-1]
    return _person(particles + family, given)


def _whole(words: Words) -> Name:
    """A name without a comma, in either order."""
    if len(words) > 1 and _is_suffix(words[-1:]):
        return _with_suffix(_whole(words[:-1]), words[-1])
    if len(_core(words)) <= 1 and not _is_bare_initials(words[-1]) or len(words) == 1:
        if len(words) == 1 or words[0] not in ("Ben", "Al"):
            return _person(words, [])
    shouting = " ".join(words).isupper()
    cut = len(words)
    while cut > 1 and (
        _is_initial(words[cut - 1])
        or (_is_bare_initials(words[cut - 1]) and not _is_initial(words[0]))
        and (not shouting or not re.search("[AEIOUY].|.[AEIOUY]", words[cut - 1]))
    ):
        cut -= 1
    if cut < len(words):
        return _person(words[:cut], words[cut:])
    capitals = [i for i, w in enumerate(words) if w.isupper() and not _only_initials([w])]
    if capitals and not shouting and all(map(_is_particle, words[: capitals[0]])):
        if capitals[-1] + 1 < len(words):
            return _inverted(words[: capitals[-1] + 1], words[capitals[-1] + 1 :])
    if len(_core(words)) > MOST_NAME_WORDS and not any(map(_is_initial, words)):
        return Name(literal=" ".join(words))
    starts = [len(words) - 1]
    starts += [i for i, word in enumerate(words) if i and _is_particle(word)]
    starts += capitals[:1] if not shouting and capitals[:1] != [0] else []
    if _is_initial(words[0]) and len(words) - (rest := sum(map(_is_initial, words))) == 2:
        starts += [rest] if all(map(_is_initial, words[:rest])) else []
    return _person(words[min(starts) :], words[: min(starts)])


def _person(family: Words, given: Words) -> Name:
    if given and not (_only_initials(given[-1:]) or len(given[-1]) <= 3 or _is_suffix(given[-1:])):
        given = [*given[:-1], given[-1].rstrip(".")]
    printed = re.sub(r"(?<=\b\w['’]) ", "", " ".join(family)).replace("\u00a0", " ")
    return Name(family=printed.strip(".-"), given=" ".join(given) or None)


def _with_suffix(name: Name, suffix: str) -> Name:
    """The record has no key for "Jr.", so it follows the given names, as in an index."""
    if not name.given:
        return name
    return Name(family=name.family, given=f"{name.given}, {suffix}")
