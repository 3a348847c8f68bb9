"""One person's name, parted into family and given names."""

from __future__ import annotations

import re

from refnet.record import Name
from refnet.resolve import lexicon

Words = list[str]
MOST_NAME_WORDS = 5  # a longer run without initials or particles is no person's name


def is_initial(word: str) -> bool:
    """A lone capital, "J.", "J.-B.", "H.-j." or "Ch."."""
    parts = [part for part in re.split(r"[-‐.]", word) if part]
    if len(parts) == 1 and len(parts[0]) > 1 and "." not in word:
        return False
    short = all(len(part) == 1 or part.title() in lexicon.SHORT_GIVEN for part in parts)
    return short and word[0].isupper()


def is_bare_initials(word: str) -> bool:
    """The "JK" of "Yu JK", but not the "ECO" of "Umberto ECO"."""
    letters = re.sub(r"[-.]", "", word)
    most_vowels = {1: 1, 2: 2, 3: 1, 4: 0}.get(len(letters), -1)
    vowels = sum(letter in "AEIOU" for letter in letters)
    return letters.isupper() and letters.isalpha() and vowels <= most_vowels and not is_suffix(word)


def is_particle(word: str) -> bool:
    return word.lower().rstrip(".'’") in lexicon.PARTICLES and not is_initial(word)


def is_suffix(word: str) -> bool:
    return bool(lexicon.SUFFIX.fullmatch(word))


def core(words: Words) -> Words:
    """The words that are neither particles nor suffixes."""
    given = [word for word in words[:1] if word in lexicon.ALSO_GIVEN]
    return given + [word for word in words if not is_particle(word) and not is_suffix(word)]


def only_initials(words: Words) -> bool:
    rest = [word for word in words if not (word.islower() and is_particle(word) or is_suffix(word))]
    return bool(rest) and (
        all(map(is_initial, rest)) or len(rest) == 1 and is_bare_initials(rest[0])
    )


def inverted(family: Words, given: Words) -> Name:
    """A name with its family name first. The particles of "Roe, Ada van" go back in front."""
    cut = len(given)
    while cut > 1 and is_particle(given[cut - 1]) and given[cut - 1].islower():
        cut -= 1
    return person(given[cut:] + family, given[:cut])


def whole(words: Words) -> Name:
    """A name without a comma, in either order."""
    suffixes = [word for word in words[1:] if is_suffix(word)]
    words = words[:1] + [word for word in words[1:] if not is_suffix(word)]
    if cut := _given_names_start(words):
        return inverted(words[:cut] + suffixes, words[cut:])
    if len(core(words)) > MOST_NAME_WORDS and not any(map(is_initial, words)):
        return Name(literal=" ".join(words))
    cut = _family_name_start(words)
    return person(words[cut:] + suffixes, words[:cut])


def _given_names_start(words: Words) -> int:
    """Where they start in "Roe A. B.", "Roe AB" and "ROE Ada"; 0 in any other order."""
    shouting = " ".join(words).isupper()
    cut = len(words)
    while cut > 1 and is_initial(words[cut - 1]):
        cut -= 1
    if cut < len(words):
        return cut
    if cut > 1 and is_bare_initials(words[-1]) and not is_initial(words[0]):
        return 0 if shouting and re.fullmatch(".[AEIOU].", words[-1]) else cut - 1
    capitals = [i for i, word in enumerate(words) if word.isupper() and not only_initials([word])]
    if capitals and not shouting and not core(words[: capitals[0]]):
        return (capitals[-1] + 1) % len(words)
    return 0


def _family_name_start(words: Words) -> int:
    if len(core(words)) <= 1:
        return 0
    starts = [len(words) - 1]
    starts += [i for i, word in enumerate(words) if i and is_particle(word)]
    if not " ".join(words).isupper():
        starts += [i for i, w in enumerate(words) if i and w.isupper() and not only_initials([w])]
    if len(words) > 2 and all(map(is_initial, words[:-2])) and not is_initial(words[-2]):
        starts.append(len(words) - 2)  # "A. Roe Poe": two surnames, more often than a middle name
    return min(starts)


def person(family: Words, given: Words) -> Name:
    """The record has no key for "Jr.", so it follows the given names, as in an index."""
    suffixes = [word for word in family[1:] + given[1:] if is_suffix(word)]
    family, given = (
        [*part[:1], *(w for w in part[1:] if not is_suffix(w))] for part in (family, given)
    )
    forenames = re.sub(r"(?<=\w{4})\.+$|(?<=\.)\.+$", "", " ".join(given))
    surname = re.sub(r"(?<=\b\w['’]) ", "", " ".join(family)).replace("\u00a0", " ").strip(".-")
    if not forenames:
        return Name(family=" ".join([surname, *suffixes]))
    return Name(family=surname, given=", ".join([forenames, *suffixes]))
