"""Group the names of each journal: in full, abbreviated, as an acronym, or misprinted."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from rapidfuzz import process
from rapidfuzz.distance import OSA

from refnet.report.spelling import misprinted, words

LARGEST_BLOCK = 200  # journals with the same initials; the most cited are kept
SHORTEST_ACRONYM = 3  # a shorter one counts only where a work is cited under both names
MISPRINT_SHARE = 0.2  # a spelling that is commoner than this, and than once, is a name of its own
SHORTEST_MISPRINTED = 8  # letters of a whole name: "Ethos" and "Ethnos" are two journals

_SMALL_WORDS = frozenset(
    words(
        "the of and for in on für fuer und der die das des zur zum de du la le les et"
        " di del della delle per y voor en van"
    )
)
_ACRONYM = re.compile(r"(?:[A-ZÄÖÜ][a-z]{0,2}\.? ?){2,8}")
_ASIDE = re.compile(r"\s*\([A-ZÄÖÜ]\w*[A-Z]\)$")
_Words = tuple[str, ...]


@dataclass(eq=False)
class _Form:
    words: _Words
    printed: Counter[str] = field(default_factory=Counter)
    works: set[int] = field(default_factory=set)

    @property
    def name(self) -> str:
        """The commonest spelling, and one in capitals only if there is no other."""
        return min(self.printed, key=lambda name: (name.isupper(), -self.printed[name], name))


def merge_journals(cited: Iterable[tuple[str, int, int]]) -> dict[str, str]:
    """Each printed name's journal, from names with a work's number and its citing documents."""
    forms = _forms(cited)
    full: dict[_Form, _Form] = {}
    spelt: dict[str, dict[_Form, str]] = defaultdict(dict)
    for form in sorted(
        forms, key=lambda form: (-form.printed.total(), -len(form.name), form.words)
    ):
        block, text = spelt[_initials(form.words)], " ".join(form.words)
        near = process.extract(text, block, scorer=OSA.distance, score_cutoff=1)
        full[form] = next((other for _, _, other in near if _misprints(form, other)), form)
        if full[form] is form and len(block) < LARGEST_BLOCK:
            block[form] = text
    journals: dict[str, list[_Form]] = defaultdict(list)
    for form in sorted(forms, key=lambda form: (-len("".join(form.words)), form.words)):
        if full[form] is not form:
            continue
        initials = _initials(form.words)
        if meant := _expansion(form, journals):
            full[form] = meant
        elif form in spelt[initials]:
            journals[initials].append(form)
    return {name: full[full[form]].name for form in forms for name in form.printed}


def _forms(cited: Iterable[tuple[str, int, int]]) -> list[_Form]:
    by_words: dict[_Words, _Form] = {}
    by_name: dict[str, _Form] = {}
    for name, work, documents in cited:
        if name not in by_name:
            every = words(_ASIDE.sub("", name))
            key = tuple(word for word in every if word not in _SMALL_WORDS) or (*every, name)
            by_name[name] = by_words.setdefault(key, _Form(key))
        by_name[name].printed[name] += documents
        by_name[name].works.add(work)
    return list(by_words.values())


def _initials(name: _Words) -> str:
    return "".join(word[0] for word in name)


def _misprints(form: _Form, other: _Form) -> bool:
    if len(form.words) != len(other.words) or not all(map(misprinted, form.words, other.words)):
        return False
    if not form.works.isdisjoint(other.works):
        return True
    rare = form.printed.total() <= max(1, MISPRINT_SHARE * other.printed.total())
    return rare and len("".join(form.words)) >= SHORTEST_MISPRINTED


def _expansion(form: _Form, journals: dict[str, list[_Form]]) -> _Form | None:
    """The one journal that a short name stands for. Works cited under both settle a doubt."""
    name = form.name
    fitting = [
        other
        for other in journals[_initials(form.words)]
        if all(map(_shortens, form.words, other.words))
    ]
    sure = [other for other in fitting if _looks_abbreviated(name, form.words, other.words)]
    if _ACRONYM.fullmatch(name):
        capitals = "".join(words("".join(filter(str.isupper, name))))
        spelt_out = [other for other in journals[capitals] if other not in fitting]
        fitting += spelt_out
        sure += spelt_out if len(capitals) >= SHORTEST_ACRONYM else []
    shown = [other for other in fitting if not form.works.isdisjoint(other.works)]
    found = shown or sure
    return found[0] if len(found) == 1 else None


def _shortens(short: str, word: str) -> bool:
    """As "Soc." does by its start, "Natl." by its start and end, and "Ztschr." by consonants."""
    if word.startswith(short):
        return short == word or not word.isdigit()
    if len(short) + 2 > len(word):
        return False
    if short[-1] == word[-1] and len(short) > 3 and word.startswith(short[:-1]):
        return True
    rest = iter(word)
    return set(short).isdisjoint("aeiou") and all(letter in rest for letter in short)


def _looks_abbreviated(name: str, short: _Words, full: _Words) -> bool:
    """Without a stop, "Gene" is not short for "Genetics", nor "Social Work" for "Social Worker"."""
    cut = [word for word, whole in zip(short, full, strict=True) if word != whole]
    return "." in name or len(cut) > 1 or (len(short) > 1 and len(cut[0]) <= 3)
