"""Count the citations of each work, author, journal, year and type."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from refnet.export.records import Record
from refnet.export.text import count
from refnet.report.authors import fullest_names, merge_authors
from refnet.report.corpus import Corpus, Document
from refnet.report.journals import merge_journals
from refnet.report.merge import merge
from refnet.report.variants import Person, Variant

RANKING = (
    "Ranked by documents, which counts each citing document once, and then by citations, "
    'which counts every entry and note, "ibid." included.'
)
UNDATED = "undated"
NAMES_SHOWN = 3
PERIODICALS = frozenset(("article-journal", "article-magazine", "article-newspaper"))


@dataclass(slots=True, eq=False)
class Row:
    """`forms` are the spellings that were merged, each with its citations."""

    name: str
    documents: int = 0
    citations: int = 0
    works: int = 0
    forms: tuple[tuple[str, int], ...] = ()


@dataclass(slots=True, eq=False)
class Work(Row):
    authors: tuple[Row, ...] = ()
    journal: Row | None = None
    title: str = ""
    year: str = ""
    type: str = ""
    doi: str = ""


class Report:
    """The rankings are sorted as `RANKING` says, the types by citations, and the years by date."""

    def __init__(self, records: Iterable[Record]) -> None:
        corpus = Corpus(records)
        self.documents = corpus.documents
        self.failed, self.copies, self.left_out = corpus.failed, corpus.copies, corpus.left_out
        groups = merge(corpus.variants.values())
        names = [fullest_names(group) for group in groups]
        works = [_work(*each) for each in zip(groups, names, strict=True)]
        authors = _add_authors(works, groups, names)
        journals = _add_journals(works, groups)
        self.work_of = {
            variant: work for work, group in zip(works, groups, strict=True) for variant in group
        }
        years = {year: Row(year or UNDATED) for year in {work.year for work in works}}
        types = {kind: Row(kind) for kind in {work.type for work in works}}
        for document in self.documents:
            cited: set[Row] = set()
            for work, citations in self.cited_by(document).items():
                rows = [work, years[work.year], types[work.type], *work.authors]
                rows += [work.journal] if work.journal else []
                is_new = not work.citations
                for row in rows:
                    row.citations += citations
                    row.works += is_new
                cited.update(rows)
            for row in cited:
                row.documents += 1
        self.works = sorted(works, key=_rank)
        self.authors = sorted(authors, key=_rank)
        self.journals = sorted((row for row in journals if row.works), key=_rank)
        self.years = sorted(years.values(), key=lambda row: row.name)
        self.types = sorted(types.values(), key=lambda row: (-row.citations, row.name))
        self.citations = sum(row.citations for row in self.types)

    def cited_by(self, document: Document) -> dict[Work, int]:
        cited: dict[Work, int] = defaultdict(int)
        for variant, citations in document.cites.items():
            cited[self.work_of[variant]] += citations
        return cited

    def summary(self) -> Iterator[str]:
        """What was counted and what was not, in sentences."""
        yield (
            f"{count(len(self.documents), 'document')}, {count(self.citations, 'citation')}, "
            f"{count(len(self.works), 'work')}."
        )
        omitted = {
            "failed document": self.failed,
            "duplicate document": self.copies,
            "unlinked citation": self.left_out,
        }
        if parts := [count(number, noun) for noun, number in omitted.items() if number]:
            yield f"Left out: {', '.join(parts)}."
        yield RANKING


def _rank(row: Row) -> tuple[int, int, str]:
    return -row.documents, -row.citations, row.name


def _work(group: list[Variant], names: tuple[Person, ...]) -> Work:
    first = group[0]
    title = _commonest((each.title, each.documents) for each in group if not each.title.isupper())
    title = title or first.title
    year = _commonest((each.marks.year, each.documents) for each in group)
    printed = [raw for each in group for raw in each.printed]
    surnames = [name.family for name in names]
    who = f"{surnames[0]} et al." if len(names) > NAMES_SHOWN else ", ".join(surnames)
    head = f"{who} ({year})".strip() if year else who
    return Work(
        name=f"{head}: {title}".removeprefix(": ") if title else first.raw,
        forms=_forms(Counter(printed).items()) if len(printed) > 1 else (),
        title=title,
        year=year,
        type=_commonest((each.type, each.documents) for each in group),
        doi=_commonest((each.marks.doi, each.documents) for each in group),
    )


def _commonest(votes: Iterable[tuple[str, int]]) -> str:
    """The first of the values with most votes, not counting the empty one."""
    totals: dict[str, int] = {}
    for value, weight in votes:
        if value:
            totals[value] = totals.get(value, 0) + weight
    return max(totals, key=totals.__getitem__, default="")


def _forms(printed: Iterable[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
    forms = sorted(printed, key=lambda form: (-form[1], form[0]))
    return tuple(forms) if len(forms) > 1 else ()


def _add_authors(
    works: list[Work], groups: list[list[Variant]], names: list[tuple[Person, ...]]
) -> list[Row]:
    cited: Counter[Person] = Counter()
    for group, listed in zip(groups, names, strict=True):
        citations = sum(variant.citations for variant in group)
        for name in listed:
            if name.surname:
                cited[name] += citations
    rows: dict[Person, Row] = {}
    for spellings in merge_authors(cited):
        row = Row(spellings[0].printed)
        if len(spellings) > 1:
            row.forms = _forms((name.printed, cited[name]) for name in spellings)
        for name in spellings:
            rows[name] = row
    for work, listed in zip(works, names, strict=True):
        work.authors = tuple(dict.fromkeys(rows[name] for name in listed if name in rows))
    return list(dict.fromkeys(rows.values()))


def _add_journals(works: list[Work], groups: list[list[Variant]]) -> list[Row]:
    """A work counts for the one journal that most of its variants name."""
    articles = {
        number: named
        for number, (work, group) in enumerate(zip(works, groups, strict=True))
        if work.type in PERIODICALS and (named := [each for each in group if each.container])
    }
    journal_of = merge_journals(
        (each.container, number, each.documents)
        for number, group in articles.items()
        for each in group
    )
    rows = {name: Row(name) for name in dict.fromkeys(journal_of.values())}
    printed: dict[str, Counter[str]] = defaultdict(Counter)
    for number, group in articles.items():
        name = _commonest((journal_of[each.container], each.documents) for each in group)
        works[number].journal = rows[name]
        for each in group:
            printed[name][each.container] += each.citations
    for name, spellings in printed.items():
        rows[name].forms = _forms(spellings.items())
    return list(rows.values())
