import pytest
from citing import cite, one_each, paper
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.report import merge
from refnet.report.tally import Report

TITLE = "Salt roads of the inland sea"
ARTICLE = {"container": "Journal of Harbour Studies", "volume": "12", "pages": "101-130"}
CHAPTER = {"container": "Inland Seas", "pages": "40-62"}

SAME = {
    "initials and case": ({}, {"author": "QUILL, A.", "title": TITLE.upper()}),
    "umlauts": ({"author": "Grünau, Ute"}, {"author": "Gruenau, U."}),
    "a misprinted title": ({}, {"title": "Salt raods of teh inland sea"}),
    "a misprinted name": ({}, {"author": "Qiull, Ada"}),
    "a misprint in each name": ({"author": "Quiller, A."}, {"author": "Qiuler, A."}),
    "an ampersand": ({"title": "Salt and iron"}, {"title": "Salt & Iron"}),
    "a subtitle": ({}, {"title": f"The {TITLE}: a history"}),
    "a place taken for title": ({"title": f"{TITLE}, Leeds"}, {"place": "Leeds"}),
    "a subtitle against a place": (
        {"title": f"{TITLE}, Leeds"},
        {"title": f"{TITLE}: a history", "place": "Leeds"},
    ),
    "a lost title": ({}, {"title": None, "raw": f"A. Quill, {TITLE} (1990)"}),
    "a turned name": ({}, {"author": "Ada, Quill"}),
    "no year": ({}, {"year": ""}),
    "an article without its title": (ARTICLE, ARTICLE | {"title": None}),
    "an abbreviated journal": (ARTICLE, ARTICLE | {"container": "J. Harb. Stud."}),
    "a wrong year in the same place": (ARTICLE, ARTICLE | {"year": "1991"}),
    "one DOI": ({"doi": "10.5555/AB"}, {"doi": "10.5555/ab", "year": "1989"}),
    "the book taken for the chapter's title": (
        CHAPTER | {"title": "Salt"},
        {"title": "Inland Seas", "pages": "40-62", "raw": "Quill A. Salt. Inland Seas, 40-62"},
    ),
}
APART = {
    "another title": ({}, {"title": "Salt mines of the inland sea"}),
    "another country": ({"title": "The salt trade of Iran"}, {"title": "The salt trade of Iraq"}),
    "opposites": ({"title": "Basic microeconomics"}, {"title": "Basic macroeconomics"}),
    "a negation": ({"title": "Typical salt lakes"}, {"title": "Atypical salt lakes"}),
    "parts": ({"title": f"{TITLE}, part II"}, {"title": f"{TITLE}, part III"}),
    "parts without a space": ({"title": f"{TITLE}, part1"}, {"title": f"{TITLE}, part2"}),
    "a sequel": ({}, {"title": f"{TITLE}. Part 2"}),
    "a longer title": ({}, {"title": f"{TITLE} revisited"}),
    "subtitles": ({"title": f"{TITLE}: the north"}, {"title": f"{TITLE}: the south"}),
    "volumes": ({"volume": "I"}, {"volume": "2"}),
    "editions": ({}, {"year": "2004"}),
    "another author": ({}, {"author": "Brandt, Ada"}),
    "namesakes": ({"title": "Salt"}, {"title": "Salt", "author": "Quill, Tom"}),
    "instalments": (ARTICLE, ARTICLE | {"pages": "301-322"}),
    "editorials": (
        {"title": "Editorial", "container": "Harbour Studies"},
        {"title": "Editorial", "container": "Mining Quarterly"},
    ),
    "a chapter and its book": (CHAPTER, {"title": "Inland Seas"}),
    "a chapter named after its book": (
        {"title": "Inland Seas: an outline", "container": "Inland Seas: lakes and law"},
        {"title": "Inland Seas: lakes and law"},
    ),
    "two DOIs": ({"doi": "10.5555/a"}, {"doi": "10.5555/b"}),
    "shelfmarks": tuple(
        {"author": "", "title": None, "archive": "Town Archive", "archive_location": mark}
        for mark in ("B 1/23", "B 12/3")
    ),
    "ideographs": ({"title": "内陆海的盐路研究"}, {"title": "内陆海的铁路研究"}),
}


@pytest.mark.parametrize("case", [*SAME, *APART])
def test_variants_are_merged_and_look_alikes_are_not(case):
    one, other = (SAME | APART)[case]
    for first, second in ((one, other), (other, one)):  # the more cited one leads the group
        report = one_each(cite(**first), cite(**first), cite(**second))
        assert [work.documents for work in report.works] == ([3] if case in SAME else [2, 1])


def test_a_reference_that_fits_two_works_joins_neither():
    report = one_each(cite(title=f"{TITLE}: north"), cite(title=f"{TITLE}: south"), cite())
    assert len(report.works) == 3


def test_a_short_title_does_not_join_two_works_even_if_it_is_cited_most():
    north, south = cite(title=f"{TITLE}: north"), cite(title=f"{TITLE}: south")
    report = one_each(cite(), cite(), north, south)
    assert not any({north.raw, south.raw} <= dict(work.forms).keys() for work in report.works)


def test_year_letters_tell_works_apart_only_within_one_document():
    assert len(Report([paper("a", cite(year="1990a"), cite(year="1990b"))]).works) == 2
    assert len(one_each(cite(year="1990a"), cite(year="1990b")).works) == 1


def test_a_work_takes_its_commonest_spelling_and_lists_every_form():
    cited = [cite("Qiull, A."), cite("Quill, A."), cite(), cite(title=TITLE.upper())]
    report = one_each(*cited)
    assert [work.name for work in report.works] == [f"Quill (1990): {TITLE}"]
    assert dict(report.works[0].forms) == {each.raw: 1 for each in cited}
    assert [author.name for author in report.authors] == ["Quill, Ada"]


def grouped(rows):
    return {frozenset(dict(row.forms) or [row.name]) for row in rows}


@pytest.mark.parametrize(
    "groups",
    [
        [["Journal of Harbour Studies", "J. Harb. Stud.", "JHS", "Journal of Harbor Studies"]],
        [["Zeitschrift für Salzkunde", "Ztschr. Salzk.", "ZEITSCHRIFT FUER SALZKUNDE"]],
        [["Journal of Salt Ecology"], ["Journal of Salt Economics"], ["J. Salt Eco."]],
        [["Gene"], ["Genetics"]],
        [["Ethos"], ["Ethnos"]],
        [["Harbour Review A"], ["Harbour Review B"]],
    ],
    ids=lambda groups: groups[0][0],
)
def test_journals(groups):
    names = [name for group in groups for name in group]
    cited = [cite(year=str(1990 + n), container=name, volume="1") for n, name in enumerate(names)]
    report = one_each(*cited, cite(year="1950", container=names[0], volume="9"))
    assert grouped(report.journals) == set(map(frozenset, groups))


@pytest.mark.parametrize(
    "groups",
    [
        [["Quill, Ada B.", "Quill, A. B.", "QUILL, Ada"]],
        [["Quill, Ada"], ["Quill, Arno"], ["Quill, A."]],
        [["Quill, Ada B."], ["Quill, Ada C."]],
    ],
)
def test_authors(groups):
    names = [name for group in groups for name in group]
    report = one_each(*(cite(name, str(1990 + n)) for n, name in enumerate(names)))
    assert grouped(report.authors) == set(map(frozenset, groups))


def test_a_crowd_of_namesakes_is_not_compared_in_pairs(monkeypatch):
    compared, fit = [], merge.fit
    monkeypatch.setattr(merge, "fit", lambda *pair: compared.append(pair) or fit(*pair))
    titles = [f"{number} reasons for a study of salt roads" for number in range(500)]
    names = ("Wang, Yi", "Wang, Y. X.")
    report = one_each(*(cite(name, title=title) for title in titles for name in names))
    assert [work.documents for work in report.works] == [2] * len(titles)
    assert len(compared) < 10 * len(titles)


odd = st.text("aeI1 .:-&(ü盐\u0301", max_size=10)
anything = st.builds(cite, odd, odd, odd, container=odd, volume=odd, pages=odd)
known = st.sampled_from([each for pair in (SAME | APART).values() for each in pair])


@settings(max_examples=60)
@given(st.lists(anything | known.map(lambda values: cite(**values)), max_size=8))
def test_every_citation_is_counted_once_in_any_order(cited):
    report = one_each(*cited)
    for rows in (report.works, report.years, report.types):
        assert sum(row.citations for row in rows) + report.left_out == len(cited)
    counts = [work.citations for work in one_each(*reversed(cited)).works]
    assert counts == [work.citations for work in report.works]
