"""The works cited so far, and the search among them for the one that a short citation means."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable

from refnet.labels import Citation
from refnet.resolve import compare
from refnet.resolve.compare import fold
from refnet.resolve.fit import HINT, Query, Target, content, fit
from refnet.resolve.hosts import choose_host
from refnet.resolve.reading import Reading

STEM = 4  # letters at each end of a word under which it is looked up, so one end may be misread
MOST_PER_KEY = 100  # latest works read under one key, which keeps the time linear
MOST_COMPARED = 12  # works with the most keys in common, which are compared in earnest
MARGIN = HINT / 2  # works whose fits are closer than this fit equally


class Catalogue:
    """Full references by their words, their announced short names and their notes."""

    def __init__(self) -> None:
        self._by_key: dict[str, list[Target]] = defaultdict(list)
        self._by_alias: dict[str, Target] = {}
        self._by_note: dict[tuple[int, str, str | None], list[Target]] = defaultdict(list)
        self._entered: set[tuple[object, ...]] = set()

    def add(self, target: Target) -> None:
        reading, fields = target.reading, target.reading.fields
        self.add_alias(reading.alias, target)
        names = [word for name in fields.author + fields.editor for word in compare.surname(name)]
        identity = (*names, reading.citation.chapter, fold(reading.citation.text))
        if identity not in self._entered:
            self._entered.add(identity)
            for key in _keys(names, (*names, *target.words), fields.year):
                self._by_key[key].append(target)

    def add_alias(self, alias: str | None, target: Target) -> None:
        if fold(alias):
            self._by_alias[fold(alias)] = target

    def cited_in(self, citation: Citation, target: Target) -> None:
        """Record that a note cites the work, in full or not."""
        self._by_note[citation.chapter, citation.location, citation.marker].append(target)

    def find(self, query: Query) -> Target | None:
        """The one work that fits best, if there is one."""
        citation, number = query.reading.citation, query.reading.note_number
        noted = (
            self._by_note.get((citation.chapter, citation.location, number), []) if number else []
        )
        if noted and not query.words:
            return _only(noted)
        if fitting := _best(query, noted):
            return _only(fitting)
        if target := self._aliased(query):
            return target
        if fitting := _best(query, self._near(query)):
            return _only(fitting)
        return _only(noted) if noted and not query.names and not query.reading.fields.year else None

    def find_host(self, reading: Reading) -> Target | None:
        """The volume of a chapter that is cited "in X, op. cit."."""
        names = [word for name in reading.fields.editor for word in compare.surname(name)]
        keys = _keys(names, (*names, *content(reading.fields.container)), None)
        return choose_host(reading, self._sharing(keys))

    def _aliased(self, query: Query) -> Target | None:
        reading = query.reading
        end = reading.first("locator", "pages", "backref", "volume")
        head = reading.citation.text[: end.start if end else None]
        names = "".join(name.family or name.literal or "" for name in query.names)
        shelved = reading.fields.archive_location
        forms = (head, names + (query.title or "") + (reading.fields.year or ""))
        found = (self._by_alias.get(fold(form)) for form in forms if not shelved)
        return next((target for target in found if target), None)

    def _near(self, query: Query) -> list[Target]:
        names = [word for name in query.names for word in compare.surname(name)]
        return self._sharing(_keys(names, query.words, query.reading.fields.year))

    def _sharing(self, keys: list[str]) -> list[Target]:
        shared: Counter[Target] = Counter()
        for key in keys:
            shared.update(reversed(self._by_key.get(key, [])[-MOST_PER_KEY:]))
        return [target for target, _ in shared.most_common(MOST_COMPARED)]


def _keys(names: list[str], words: Iterable[str], year: str | None) -> list[str]:
    """Stems alone, and with the first name, by which a prolific author's works are told apart."""
    long = content(" ".join(words))
    stems = [word[:STEM] for word in long] + [f"-{word[-STEM:]}" for word in long if word[STEM:]]
    paired = [f"{name} {word}" for name in names[:1] for word in (*long, year)]
    return list(dict.fromkeys(stems + paired + [f"by {name}" for name in names]))


def _best(query: Query, targets: list[Target]) -> list[Target]:
    fits = {target: fit(query, target) for target in targets}
    top = max(fits.values(), default=0)
    return [target for target, value in fits.items() if value > max(top - MARGIN, 0)]


def _only(targets: list[Target]) -> Target | None:
    """The first of the targets, provided that they are all one work."""
    return targets[0] if all(_one_work(targets[0], other) for other in targets[1:]) else None


def _one_work(one: Target, other: Target) -> bool:
    """A work may be cited in full more than once, volume by volume or without its subtitle."""
    ours, theirs = one.reading.fields, other.reading.fields
    if one is other or fold(one.reading.citation.text) == fold(other.reading.citation.text):
        return ours.author == theirs.author
    letters = {one.reading.year_letter, other.reading.year_letter} - {None}
    if len(letters) > 1 or fold(ours.archive_location) != fold(theirs.archive_location):
        return False
    pairs = zip(compare.creators(ours)[:1], compare.creators(theirs), strict=False)
    if any(not compare.same_name(a, b) or compare.initials_differ(a, b) for a, b in pairs):
        return False
    if ours.year and theirs.year and ours.year != theirs.year and ours.volume == theirs.volume:
        return False
    return compare.same_main_title(ours.title, theirs.title)
