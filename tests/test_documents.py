"""Web pages, Word files, text and pasted lists, through the shipped model and the Python API."""

import io
import textwrap
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from word_files import call, paragraph, word_file

import refnet
from refnet import export
from refnet.finish import Finisher
from refnet.labels import Citation
from refnet.read import read
from refnet.read.list_marks import without_list_marks
from refnet.read.passage import Passage
from refnet.strings import with_stated

WORKS = [
    "Abel, R. (1994). Salt marshes and their makers. Journal of Coastal History, 12(3), 201-229.",
    "Colvane, H. (1998). The toll house bell: Sound and order in a river town. London: Wrenfield.",
    "Dräger, K., & Lind, B. (2003). Ferries before the bridges. Transport Review, 8(1), 33-58.",
    "Marsh, T. (2011). Counting the tide. In P. Oakes (Ed.), Harbour lives (pp. 7-31). York: Kiln.",
    "Nyström, E. (2015). Weights and measures on the northern coast. Economic Past, 41(2), 90-117.",
    "Roe, A. (2020). A history of the inner bay. Oxford: Harbour Press.",
]
PROSE = (
    "The bell was rung whenever a barge came up with the tide, and it is clear that the keepers "
    "were paid by the town for this work, though they often complained that it was not enough."
)
MENU = '<nav><ul><li><a href="/">Home</a><li><a href="/about">About</a></ul></nav>'


def raws(text):
    return [reference.raw for reference in refnet.extract(text.encode()).references]


def test_an_article_page():
    items = "".join(
        f'<li id="b{n}">{work} <a href="/p/{n}">PubMed</a> | '
        f'<a href="https://doi.org/10.1000/w{n}">CrossRef</a></li>'
        for n, work in enumerate(WORKS)
    )
    body = "".join(f'<p>{PROSE} {n}<a href="#b{n}">[{n}]</a></p>' for n in range(len(WORKS)))
    others = "".join(
        f"<li>Penn, O. ({year}). Later notes on river tolls. River Studies, 5(2), 11-19.</li>"
        for year in (2021, 2022, 2023)
    )
    page = (
        f'<html><meta name="citation_doi" content="10.1000/own">{MENU}<h1>Bells</h1>{body}'
        f"<h2>References</h2><ol>{items}</ol><h2>Cited by</h2><ul>{others}</ul>"
    )
    result = refnet.extract(page.encode())
    assert (result.pages, result.doi) == (0, "10.1000/own")
    found = [(each.raw, each.fields.doi, each.boxes) for each in result.references]
    assert found == [(work, f"10.1000/w{n}", []) for n, work in enumerate(WORKS)]


def test_a_list_of_publications_under_years():
    years = "".join(f"<h3>{work.split('(')[1][:4]}</h3><p>{work}</p>" for work in WORKS[::-1])
    assert raws(f"<html>{MENU}<p>{PROSE}</p><h2>Publications</h2>{years}") == WORKS[::-1]


def test_a_notes_stated_citation_replaces_what_was_found_in_it():
    page = '<p>Bells.<a href="#fn1">1</a><ol><li id="fn1"><cite>"Tolls". Bay.</cite> Also Roe.</ol>'
    document = read(page.encode(), "page")
    (note,) = document.notes
    passage = Passage(document, note.lines, note.skip)
    found = [Citation(text=text, segments=[]) for text in ("Bay", "Roe")]
    taggings = Finisher(device="cpu").tagger(note.stated)
    stated, kept = with_stated(note, 0, passage, found, taggings)
    assert (stated.text, stated.marker, stated.short) == ('"Tolls". Bay.', "1", False)
    assert kept is found[1]


def test_a_page_that_cites_nothing():
    teasers = '<li><a href="/a">Ferry Returns to the Inner Bay</a> 12 March 2019</li>' * 4
    assert raws(f"<html>{MENU}<h1>Bell Rings Again</h1><p>{PROSE}</p><ul>{teasers}</ul>") == []


def test_a_page_that_scripts_would_fill_says_so():
    result = refnet.extract(b'<html><div id="app"></div><script src="app.js"></script>')
    assert (result.references, "scripts" in result.warnings[0]) == ([], True)


@pytest.mark.parametrize(("indent", "gap"), [("", "\n"), ("    ", "\n"), ("", "\r\n\r\n")])
def test_a_pasted_list_whose_entries_wrap_needs_no_heading(indent, gap):
    wrapped = (textwrap.fill(work, 60, subsequent_indent=indent) for work in WORKS)
    assert raws(gap.join(wrapped)) == WORKS


@pytest.mark.parametrize(("mark", "kept"), [("{}. ", True), ("[{}] ", True), ("- ", False)])
def test_a_typed_number_or_bullet_opens_an_entry(mark, kept):
    marked = [mark.format(n) + work for n, work in enumerate(WORKS, 1)]
    assert raws("\n".join(textwrap.fill(line, 50) for line in marked)) == (
        marked if kept else WORKS
    )


def test_short_web_references_stay_apart_and_an_appendix_is_no_list():
    works = [*WORKS, *(f"Tide Office ({y}). Tables. https://example.org/{y}" for y in (2021, 2022))]
    appendix = "\n".join(f"{year}  Bell recast at the town's cost" for year in range(1801, 1809))
    text = "\n".join([PROSE, "", "References", *works, "", "Appendix", "", appendix])
    assert raws(text) == works


def test_a_word_file_keeps_its_notes_and_its_bibliography_apart():
    note = "See Harriet Colvane, The Toll House Bell (London: Wrenfield Press, 1998), 41."
    body = paragraph(PROSE, call(1), " So it went on.", call(2)) + paragraph("Bibliography")
    data = word_file(body + "".join(map(paragraph, WORKS[2:])), [note, "Ibid., 44."])
    first, ibid, *listed = refnet.extract(data).references
    assert (first.location, first.marker, first.context) == ("footnote", "1", note)
    assert (ibid.marker, ibid.refers_to, ibid.fields.locator) == ("2", first.id, "44")
    assert [(each.location, each.raw) for each in listed] == [
        ("bibliography", w) for w in WORKS[2:]
    ]


def test_a_failed_download_is_an_error_and_a_misnamed_list_is_read(tmp_path):
    path = tmp_path / "paper.pdf"
    path.write_text(f"<html>{MENU}<h1>Sign in</h1><p>Your session has ended.</p>")
    with pytest.raises(refnet.RefnetError, match="paper.pdf: is not a PDF"):
        refnet.extract(path)
    path.write_text("\n".join(WORKS), "utf-8")
    assert len(refnet.extract(path).references) == len(WORKS)


def test_paths_bytes_and_open_files(tmp_path):
    path = tmp_path / "list"
    path.write_text("\n".join(WORKS), "utf-8")
    expected = refnet.extract(path).references
    assert len(expected) == len(WORKS)
    with path.open("rb") as file:
        for source in (str(path), path.read_bytes(), io.BytesIO(path.read_bytes()), file):
            assert refnet.extract(source).references == expected
    with path.open() as file, pytest.raises(refnet.RefnetError, match="mode 'rb'"):
        refnet.extract(file)


@pytest.fixture(scope="module")
def extractor():
    return refnet.Extractor(device="cpu", limits=refnet.Limits(string_characters=500))


@pytest.mark.parametrize(
    "mark",
    ["• ", "•\t", "\uf0b7\t", "- ", "– ", "* ", "{}. ", "{}.", "[{}] ", "{}) ", "({}) ", "{} "],
)
def test_bullets_numbers_and_spelling_change_no_field(extractor, mark):
    typed = [
        unicodedata.normalize("NFD", mark.format(n) + work).replace(" ", "\xa0")
        for n, work in enumerate(WORKS, 1)
    ]
    plain, other = (extractor.parse_all(["References", *lines]) for lines in (WORKS, typed))
    assert [(r.fields, r.confidence) for r in other] == [(r.fields, r.confidence) for r in plain]


def test_a_repeated_author_and_a_volume_are_no_list_marks():
    lines = [WORKS[0], "– (1995). Dykes.", "– (1996). Drains.", "410 U.S. 113", "42 U.S.C. § 1983"]
    assert without_list_marks(lines) == lines


def test_a_line_that_is_no_reference_is_empty_and_left_out(extractor):
    lines = ["Works Cited", WORKS[0], "Part Two: The Later Years", "2019", "Please check these!"]
    references = extractor.parse_all(lines)
    assert [each.raw for each in references] == lines
    for each in references[:1] + references[2:]:
        assert (each.fields.to_dict(), each.confidence <= 0.1) == ({}, True)
    export.write_parsed(references, "ris", stream := io.StringIO())
    assert stream.getvalue().count("TY  -") == 1


def test_a_string_past_the_limit_is_refused(extractor):
    with pytest.raises(refnet.RefnetError, match="longer than 500 characters"):
        extractor.parse("word " * 101)


PIECES = st.text(st.characters(), max_size=8) | st.sampled_from(" ".join(WORKS).split())


@settings(max_examples=60)
@given(st.lists(st.lists(PIECES, max_size=12).map(" ".join), max_size=4))
def test_any_strings_give_one_reference_each(extractor, strings):
    references = extractor.parse_all(strings)
    assert len(references) == len(strings)
    assert all(0 <= reference.confidence <= 1 for reference in references)


def test_a_fragment_that_opens_with_a_comment_is_a_web_page():
    (line,) = read(b"<!-- saved --><p>Bells &amp; tolls</p>", "fragment").lines
    assert line.text == "Bells & tolls"
