import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.labels import FIELDS, Citation, Segment
from refnet.record import Name, Reference
from refnet.resolve import resolve, resolve_list
from refnet.resolve.works import works


def cite(markup, **more):
    """Read "{author Roe}, {title Tides}". A leading "~" is the tagger's short flag."""
    text, segments = "", []
    for plain, label, value in re.findall(r"([^{]+)|\{(\w+) ([^}]*)\}", markup.lstrip("~")):
        if label:
            segments.append(Segment(label, len(text), len(text) + len(value)))
        text += plain + value
    return Citation(text=text, segments=segments, short=markup.startswith("~"), **more)


def notes(*markups, chapter=0):
    return [
        cite(markup, location="footnote", marker=str(n), note=n, chapter=chapter)
        for n, markup in enumerate(markups, 1)
    ]


def book(author, title, year="1990"):
    return f"{{author {author}}}, {{title {title}}}, {{place Kiel}} {{year {year}}}"


TIDES = book("Ada Roe", "Tides of the Northern Harbours")
FERRIES = book("Ada Roe", "Ferries and their Keepers", "1995")
SALT = book("Ben Poe", "Salt in the Middle Ages")


@pytest.mark.parametrize(
    ("markup", "values"),
    [
        ("“{title Who Counts}?”", {"title": "Who Counts?"}),
        ("{title Tides (1500-1600}).", {"title": "Tides (1500-1600)"}),
        ("„{title Ebbe“ und „Flut}“.", {"title": "„Ebbe“ und „Flut“"}),
        ("‘{title Sailors’ rights}’,", {"title": "Sailors’ rights"}),
        ("{title After the War, Part I}.", {"title": "After the War, Part I"}),
        ("{title Tides}: {title A History}", {"title": "Tides: A History"}),
        ("{title Deich- bau, Ost- und Westwind}", {"title": "Deichbau, Ost- und Westwind"}),
        ("{place Frankfurt/M}. {year 1983a}", {"place": "Frankfurt/M.", "year": "1983"}),
        ("{volume 81}/{issue 82}", {"volume": "81/82"}),
        ("{volume 81}/{issue 2}", {"volume": "81", "issue": "2"}),
        ("{author Roe} {year 1998} (Hg.):", {"editor": [Name(family="Roe")], "year": "1998"}),
        ("{place Kiel 1983}", {"place": "Kiel", "year": "1983"}),
        (
            "{container J. Tid. Res}. {volume vol. 4(2})",
            {"container": "J. Tid. Res.", "issue": "2"},
        ),
        ("{pages S. 168}–{pages 81}, {locator 170 f}.", {"pages": "168-181", "locator": "170 f."}),
        ("§ {statute 12 Deichgesetz}", {"title": "§ 12 Deichgesetz"}),
        ("<{url https://a.example}. org/b_ c/>.", {"url": "https://a.example.org/b_c/"}),
        ("https://example.org/a. Accessed 2020", {"url": "https://example.org/a"}),
        ("{url https://doi.org/10.5555/a(1)2}.", {"doi": "10.5555/a(1)2", "url": None}),
        ("(doi:10.5555/s1- 020-4).", {"doi": "10.5555/s1-020-4"}),
        ("ISBN 978-0-00-000000-2.", {"isbn": "978-0-00-000000-2"}),
        ("ISBN {isbn 978-0-00-000000-3}.", {"isbn": None}),
        ("{editor Roe, A}. {title Tides}", {"author": [Name(family="Roe", given="A.")]}),
        ("{author Roe} (Hg.), {title Ebbe}", {"author": [], "editor": [Name(family="Roe")]}),
        ("{organisation Roe and Poe}", {"author": [Name(literal="Roe and Poe")]}),
    ],
)
def test_values(markup, values):
    fields = resolve_list([cite(markup)])[0].fields
    assert {label: getattr(fields, label) for label in values} == values


@pytest.mark.parametrize(
    ("markup", "csl"),
    [
        (book("Roe", "A Thesis on Reports"), "book"),
        ("{title Ebb}, {container Tide Studies} {volume 4}", "article-journal"),
        ("{title Ebb}, {container Hafenzeitung}, 3.4.{year 1990}", "article-newspaper"),
        ("{title Ebb}, in {editor Poe} (ed.), {container Tides}", "chapter"),
        ("{title Ebb}, {container Proceedings of TIDE}", "paper-conference"),
        ("{title Ebb}, {note PhD thesis}, {place Kiel}", "thesis"),
        ("{title Ebb}, {series Working Paper} 4, {place Kiel}", "report"),
        ("{title Ebb}, https://example.org", "webpage"),
        ("{title Harbours Act} {year 1964} ({place UK})", "legislation"),
        ("{title Roe v. Poe}, {volume 4} {container F.2d} {pages 1}", "legal_case"),
        ("{archive Stadtarchiv Kiel}, {archive_location A 12}", "manuscript"),
        ("{title Ebb}", "document"),
    ],
)
def test_types(markup, csl):
    assert resolve_list([cite(markup)])[0].fields.type == csl


@pytest.mark.parametrize(
    ("markup", "target"),
    [
        ("~{ibid Ebd}., S. {locator 4}", "r3"),
        ("Ibid., {pages 4}", "r3"),
        ("~{idem Id}. at {locator 4}", "r3"),
        ("~{backref loc. cit}.", "r3"),
        ("~{author POE}, {backref op. cit}.", "r3"),
        ("~{author Roe}, {backref op. cit}.", None),
        ("~{author C. Poe}, {backref op. cit}.", None),
        ("~{author Doe}, {backref op. cit}.", None),
        ("~{author Poe/Doe} {locator 4}", None),
        ("~{author Roe}, {backref supra note 2}, at {locator 4}", "r2"),
        ("~{author Roe} ({backref n 1}) {locator 4}", "r1"),
        ("~{author Roe}, {backref op. cit}., n. 2", "r2"),
        ("~{author Poe} ({backref wie Anm. 1})", "r3"),
        ("~{author Roe}, {title Tides... cit}.", "r1"),
        ("~{author Roe}, {title North. Harb}., {locator 4}", "r1"),
        ("~{author Roe}, {title Fernes and theirKeepers}, cit.", "r2"),
        ("~{author Roe}, {title Lighthouses}, {locator 4}", None),
        ("~{title Ferries}, cit.", "r2"),
        ("~{idem Ders}., {title Salt}, {locator 4}", "r3"),
        ("~{author Roe} {year 1995}: {locator 4}", "r2"),
        ("~{author Roe} {year 1996}", None),
        ("{author Roe}, {title Ferries}, p. {pages 4}", "r2"),
    ],
)
def test_links(markup, target):
    last = resolve(notes(TIDES, FERRIES, SALT, markup))[-1]
    assert (last.kind, last.refers_to, last.fields.type) == ("short", target, None)


@pytest.mark.parametrize(
    "markup",
    [
        "~" + book("Cy Doe", "Dykes"),
        "~{author Doe}, {title Dykes}, in {container Tides}, {backref op. cit}.",
        "~{author Doe}, {title Dykes}, {ibid ibid}., {pages 4-9}",
        "{author Roe}, {title Lighthouses}, p. {locator 4}",
    ],
)
def test_a_new_work_is_full(markup):
    assert resolve(notes(TIDES, markup))[-1].kind == "full"


def test_chains_end_at_the_full_reference_and_break_at_an_unlinked_one():
    found = resolve(notes(TIDES, "Ibid.", "Ibid.", "~{author Doe}, op. cit.", "Ibid."))
    assert [reference.refers_to for reference in found] == [None, "r1", "r1", None, None]


def test_note_numbers_count_within_the_chapter():
    later = notes(FERRIES, "~{author Roe} ({backref n 1})", chapter=1)
    assert resolve(notes(TIDES) + later)[-1].refers_to == "r2"


def test_name_and_year_lead_to_the_bibliography():
    entries = [book("Roe, A", "Ebb", "2004a"), "———, {title Flow}, {year 2004b}"]
    entries += [book("Roe, A./Poe, B./Doe, C", "Salt", "2005"), book("Roe, A", "Sand", "2005")]
    cited = [("Roe", "2004b"), ("Roe", "2004"), ("Roe et al", "2005"), ("Roe", "2005")]
    short = notes(*(f"~{{author {name}}} {{year {year}}}" for name, year in cited))
    found = resolve(short + [cite(entry) for entry in entries])
    assert [reference.refers_to for reference in found[:4]] == ["r6", None, "r7", "r8"]


def test_an_announced_short_name_is_followed():
    found = resolve(notes(TIDES + " (hereafter cited as NH)", SALT, "~{title NH}, {locator 4}"))
    assert found[-1].refers_to == "r1"


def test_a_shelfmark_links_only_to_itself():
    full = "{archive Stadtarchiv Alt Kiel}, {archive_location Rat, Akte 12}"
    again, other = (f"~{{archive SAK}}, {{archive_location Akte {n}}}" for n in (12, 13))
    found = resolve(notes(full, again, other))
    assert [(r.kind, r.refers_to) for r in found[1:]] == [("short", "r1"), ("full", None)]


def test_idem_fills_in_names():
    roe, poe = Name(family="Roe", given="Ada"), Name(family="Poe", given="Ben")
    chapter = "{idem Dies}., {title Ebbe}, in: {idem dies}. (Hg.), {container Flut}, {year 2001}"
    joint = "{author Dies./Ben Poe}, {title Sand}, {place Kiel} {year 2002}"
    _, second, third = (r.fields for r in resolve(notes(TIDES, chapter, joint)))
    assert (second.author, second.editor, third.author) == ([roe], [roe], [roe, poe])


def test_a_pasted_list_repeats_names_only_after_an_entry():
    dash = "______ ({year 1996}): {title Sand}"
    lines = [TIDES, dash, dash, "See also " + SALT, dash, "ibid."]
    found = resolve_list([cite(line) for line in lines])
    assert [len(r.fields.author) for r in found] == [1, 1, 1, 1, 0, 0]
    assert (found[-1].kind, found[-1].refers_to) == ("short", None)


def test_works_are_merged_across_notes_and_bibliography():
    entry = book("Roe, Ada", "Tides of the Northern Harbours: A History") + ", {publisher Mole}"
    cited = notes(TIDES + ", {locator 4}", "Ibid.", book("A. Roe", "Sand"), "~{author Doe}, cit.")
    stored = [Reference.from_dict(r.to_dict()) for r in resolve([*cited, cite(entry)])]
    tides, sand = works(stored)
    assert [r.id for r in tides.citations] == ["r1", "r2", "r5"]
    assert (tides.reference.id, tides.fields.publisher, tides.fields.locator) == (
        "r5",
        "Mole",
        None,
    )
    assert (sand.fields.title, stored[0].fields.locator) == ("Sand", "4")


@pytest.mark.parametrize(
    "other",
    [
        book("Roe", "Tides, Part II"),
        book("Poe", "Tides, Part I"),
        book("Roe", "Tides, Part I", "2001"),
    ],
)
def test_near_works_stay_apart(other):
    assert len(works(resolve(notes(book("Roe", "Tides, Part I"), other)))) == 2


def test_a_new_chapter_is_completed_from_the_volume_cited_before():
    first = "{author Roe}, {title Bells}, in {editor Ben Poe} (ed.), {container Work and Water}"
    _, _, chapter, again, next_one = resolve(
        notes(
            first + ", {place Kiel} {year 1990}, {pages 5-9}",
            SALT,
            "{author Doe}, {title Dykes}, in {container Work and Water}, {backref cit}.",
            "~{ibid Ibid}., {locator 7}",
            "{author Zed}, {title Locks}, {ibid ibid}., {pages 40-44}",
        )
    )
    assert (chapter.kind, chapter.refers_to, again.refers_to) == ("full", "r1", "r3")
    for part in (chapter.fields, next_one.fields):
        assert (part.type, part.container, part.year) == ("chapter", "Work and Water", "1990")
        assert part.editor == [Name(family="Poe", given="Ben")]
    assert (chapter.fields.pages, next_one.fields.pages) == (None, "40-44")
    assert len(works([chapter, again, next_one])) == 2


def test_a_citation_without_an_imprint_is_full_if_a_later_one_points_to_it():
    bare = "~{author A. Roe}, {title Tides of the Northern Harbours}, p. {locator 3}"
    back = "~{author Roe}, {title Tides}, {backref cit}."
    found = resolve(notes(bare, "~{ibid Ivi}", back))
    assert [(r.kind, r.refers_to) for r in found] == [("full", None), *[("short", "r1")] * 2]
    assert resolve(notes(bare, "~{ibid Ivi}"))[0].kind == "short"


def test_id_passes_over_a_work_that_the_cited_one_quotes():
    cited = notes(TIDES, SALT, "~{ibid Id}. at {locator 5}")
    cited[1].context = f"{cited[0].text} (quoting {cited[1].text})."
    assert resolve(cited)[2].refers_to == "r1"


def test_a_title_with_its_year_is_a_new_work_unless_it_is_known():
    minutes = "~{title Minutes of the Harbour Board}, {year 1844}, p. {locator 8}"
    assert [r.kind for r in resolve(notes(minutes, minutes))] == ["full", "short"]


WORDS = ["Roe", "A.", "Tides", "1990", "4-9", "in:", "—", "(", "”", "²", ""]
WORDS += ["ibid.", "op. cit.", "ders.", "(n 1)", "www.a.org", "10.5555/a"]
TOKENS = st.lists(st.tuples(st.sampled_from(FIELDS), st.sampled_from(WORDS)), max_size=8)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(["", "~"]), TOKENS), max_size=6))
def test_any_tagging_gives_sound_records(tagged):
    markups = [
        flag + " ".join(w if label == "outside" else f"{{{label} {w}}}" for label, w in tokens)
        for flag, tokens in tagged
    ]
    citations = notes(*markups)
    found = resolve(citations)
    assert [r.raw for r in found] == [r.raw for r in resolve_list(citations)]
    full = set()
    for reference in found:
        assert (reference.kind == "full") == bool(reference.fields.type)
        assert reference.refers_to in ({None} if reference.kind == "full" else {None, *full})
        full |= {reference.id} if reference.kind == "full" else set()
    cited = sorted(r.id for work in works(found) for r in work.citations)
    assert cited == sorted(r.id for r in found if r.kind == "full" or r.refers_to)
