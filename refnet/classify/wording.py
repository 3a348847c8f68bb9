"""Features of a line's text: its characters, its kinds of words, and how it starts and ends."""

from __future__ import annotations

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

Columns = dict[str, NDArray[np.floating]]

_UPPER, _LOWER = "[A-ZÀ-ÞĀ-ŽА-Я]", "[a-zß-ÿā-žа-я]"
# A word is of the first kind that fits it, without the punctuation around it.
_KINDS = {
    "year": r"(1[5-9]|20)\d\d[a-z]?",
    "range": r"(\w*[.:(])?\d+[-–—‒]+\d*",
    "volume": r"\d+[(:;/][\d():;/–-]+",
    "number": r"\d{1,4}",
    "figure": r"[\d.,%*+−-]+",
    "link": r"(?i:(https?|www\.|doi).*|.*(\.html?|\.pdf|/.*/).*)",
    "locant": r"(?i:pp|vol|no|nr|jg|bd|heft|aufl|auflage|edn|pag|págs|isbn|n°)|p",
    "role": r"(?i:hrsg|hg|hgg|eds?|éds?|dir|editors|edited|cura|al|ders|dies|idem)",
    "in": r"(?i:in|dans)",
    "initials": rf"{_UPPER}([.-]+{_UPPER})*",
    "function": r"is|are|was|were|be|that|this|which|we|it|not|have|has|can|ist|sind|wird|werden"
    r"|wurde|sich|nicht|dass|daß|auch|es|sie|diese|hat|aber|est|sont|qui|que|ne|che|è|non|se",
    "capitals": rf"{_UPPER}{{2,}}.*",
    "capitalised": rf"{_UPPER}.*",
    "lower": rf"{_LOWER}.*",
    "other": r".*",
}
_KIND = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_KIND_NUMBER = {kind: number for number, kind in enumerate(_KINDS)}
LISTS = ("name", "place", "source")  # the lexicon's classes; a source is a journal or publisher
_MARKS = {"stop": ".", "comma": ",", "colon": ":", "semicolon": ";", "bracket": ")]", "dash": "-–"}
_CHARACTERS = _MARKS | {"slash": "/&", "quote": '"“”„‘«»', "space": " "}
_AROUND = ".,:;()[]\"“”„‘’«»'"
_HEADING = re.compile(
    r"(?i)\W*([\dIVX.]+ )?(\w+ ){0,2}(literatur|bibliogra|références|referen[cz]|referências"
    r"|works cited|quellen|schrifttum|sources|fonti|riferimenti|piśmiennictwo|литератур"
    r"|further reading|publica|publika)\S*( \S+){0,3}"
)
_OTHER_HEADING = re.compile(
    r"(?i)\W*([\dIVX.]+ )?(anhang|appendi|annex|index|register|tab(le|elle|\.)|abb|fig|abstract"
    r"|summary|zusammenfassung|résumé|anmerkungen|notes|endnotes|acknowledg|(zu[mr] |the |about )"
    r"(the )?aut|autor|author|kontakt|anschrift|korrespond|address|zitation|citation|bisher)"
)
_LIST_LABEL = re.compile(r"\[[^\]]{1,30}\]|\(?\d{1,3}[.)]? |[•▪■*·]")
_REPEAT = re.compile(r"[-–—_]|(?i:ders|dies|id|ead)\b")
_PAGES_END = re.compile(r"\d ?[-–—‒] ?\d+\W{0,2}$")


def bare(word: str) -> str:
    return word.strip(_AROUND)


class Wording:
    """`lexicon` gives the words of each of LISTS."""

    def __init__(self, lexicon: Mapping[str, Sequence[str]]) -> None:
        self.lexicon = lexicon
        self._lists = {word: n for n, name in enumerate(LISTS, 1) for word in lexicon[name]}
        self._code = functools.lru_cache(200_000)(self._describe)

    def _describe(self, word: str) -> int:
        """The word's kind, list and closing mark, a byte each."""
        core = bare(word)
        match = _KIND.fullmatch(core[:40])
        kind = _KIND_NUMBER[match.lastgroup or "other" if match else "other"]
        listed = self._lists.get(core.lower(), 0) if core[:1].isupper() else 0
        mark = next((n for n, marks in enumerate(_MARKS.values(), 1) if word[-1] in marks), 0)
        return kind | listed << 8 | mark << 16

    def columns(self, texts: Sequence[str]) -> Columns:
        words = [text.split() or ["."] for text in texts]
        counts = np.array([len(line) for line in words])
        codes = np.array([self._code(word) for line in words for word in line])
        kinds, listed, marks = codes & 255, codes >> 8 & 255, codes >> 16
        line = np.repeat(np.arange(len(texts)), counts)
        last = counts.cumsum() - 1
        first = last + 1 - counts
        columns: Columns = {"words": counts.astype(float)} | _character_shares(texts)
        for names, values in ((_KINDS, kinds), (("", *LISTS), listed)):
            table = np.bincount(line * len(names) + values, minlength=len(texts) * len(names))
            columns |= zip(names, table.reshape(-1, len(names)).T.astype(float), strict=True)
        del columns[""]
        columns["lower"] = columns["lower"] / counts
        columns["capitalised"] = columns["capitalised"] / counts
        second, third = np.minimum(first + 1, last), np.minimum(first + 2, last)
        for name, at in (("first", first), ("second", second), ("third", third), ("last", last)):
            columns |= {f"{name}_kind": kinds[at], f"{name}_mark": marks[at]}
            columns[f"{name}_list"] = listed[at]
        year_at = np.full(len(texts), 30.0)
        years = np.flatnonzero(kinds == _KIND_NUMBER["year"])
        np.minimum.at(year_at, line[years], years - first[line[years]])
        flat = [word for line in words for word in line]
        cited = Counter(
            bare(flat[i - back]).lower() for i in years for back in (1, 2, 3) if i >= back
        )
        openers = [bare(line[0]).lower() for line in words]
        named = np.isin(kinds[first], (_KIND_NUMBER["capitalised"], _KIND_NUMBER["capitals"]))
        given = np.isin(kinds[second], (_KIND_NUMBER["capitalised"], _KIND_NUMBER["initials"]))
        return (
            columns
            | _patterns(texts)
            | {
                "year_at": year_at,
                "opener_cited": named * np.array([min(cited[word], 4) for word in openers], float),
                "letter": np.array([_letter(word) for word in openers], float),
                "opens_with_name": 1.0 * (named & given & ((marks[first] == 2) | (year_at < 9))),
            }
        )


def _letter(word: str) -> int:
    """A number that sorts as the word's first two letters do."""
    first, second = map(ord, unicodedata.normalize("NFD", word[:2] + "  ")[:2])
    return 128 * min(first, 127) + min(second, 127)


def _patterns(texts: Sequence[str]) -> Columns:
    tests: dict[str, Callable[[str], object]] = {
        "heading": lambda text: len(text) < 50 and _HEADING.fullmatch(text),
        "other_heading": lambda text: len(text) < 70 and _OTHER_HEADING.match(text),
        "list_label": _LIST_LABEL.match,
        "repeat": _REPEAT.match,
        "ends_with_pages": lambda text: _PAGES_END.search(text[-12:]),
    }
    return {name: 1.0 * np.array([bool(test(t)) for t in texts]) for name, test in tests.items()}


@functools.cache
def _character_classes() -> NDArray[np.int64]:
    def of(character: str) -> int:
        tests = [character in marks for marks in _CHARACTERS.values()]
        return [*tests, character.isdigit(), character.isupper(), True].index(True)

    return np.array([of(chr(point)) for point in range(0x2100)])


def _character_shares(texts: Sequence[str]) -> Columns:
    names = [f"{name}_share" for name in (*_CHARACTERS, "digit", "upper", "plain")]
    lengths = np.array([len(text) for text in texts])
    points = np.frombuffer("".join(texts).encode("utf-32-le", "replace"), np.uint32)
    cells = np.repeat(np.arange(len(texts)) * len(names), lengths)
    cells += _character_classes().take(points, mode="clip")
    table = np.bincount(cells, minlength=len(texts) * len(names)).reshape(-1, len(names))
    shares = table.T / np.maximum(lengths, 1)
    return dict(zip(names, shares, strict=True)) | {"length": lengths.astype(float)}
