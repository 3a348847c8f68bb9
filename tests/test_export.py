import csv
import io
import json
import re
import unicodedata

import citeproc
import pybtex.database
import pytest
import rispy
from citeproc.source.json import CiteProcJSON
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree
from pylatexenc.latex2text import LatexNodes2Text, MacroTextSpec, get_default_latex_context_db
from sample_records import ARTICLE, BOOK, broken, cite, paper

from refnet import export
from refnet.export.text import plain
from refnet.record import Fields, Name, Result

TEI = {"t": "http://www.tei-c.org/ns/1.0"}
BIBLIOGRAPHIC = ["csl", "bibtex", "biblatex", "ris", "tei", "csv"]
SYMBOLS = {
    "textbraceleft": "{",
    "textbraceright": "}",
    "textless": "<",
    "textgreater": ">",
    "textasciicircum": "^",
}
MACROS = get_default_latex_context_db()
MACROS.add_context_category(
    "symbols", prepend=True, macros=[MacroTextSpec(*pair) for pair in SYMBOLS.items()]
)

PIECES = [*'{}%&<>\\$#_~^@=+",;\n\r\t\0\x9b\u2028\udce9é', "\x1b[2J", " and ", "]]>", "\nER  - "]
hostile = st.lists(st.sampled_from([*PIECES, "word", "[red]", "@book{x,"]), max_size=8).map("".join)
anything = hostile | st.text(max_size=12)


def written(results, format):
    stream = io.StringIO(newline="")
    export.write(results, format, stream)
    return stream.getvalue()


def from_tex(text):
    return LatexNodes2Text(latex_context=MACROS).latex_to_text(text)


def read_back(text, format):
    """Each entry's key, type, title and citing document, by an outside parser."""
    data = text.encode()
    if format == "csl":
        items = json.loads(data)
        return [(i["id"], i["type"], i.get("title"), i["custom"]["cited-in"]) for i in items]
    if format in ("bibtex", "biblatex"):
        return [
            (key, e.type, from_tex(e.fields.get("title", "")), from_tex(e.fields["citedin"]))
            for key, e in pybtex.database.parse_string(text, "bibtex").entries.items()
        ]
    if format == "ris":
        return [
            (e["id"], e["type_of_reference"], e.get("title"), e["notes"][-1][len("Cited in: ") :])
            for e in rispy.loads(text)
        ]
    if format == "tei":
        title, source = ".//t:title[@type='main']", "t:note[@type='cited_in']"
        return [
            (e.get("n"), e.get("type"), e.findtext(title, None, TEI), e.findtext(source, None, TEI))
            for e in etree.fromstring(data).iterfind("t:text/t:back/t:div/t:listBibl/*", TEI)
        ]
    rows = csv.DictReader(io.StringIO(text, newline=""))
    return [(row["key"], row["type"], row["title"], row["source"]) for row in rows]


@pytest.mark.parametrize("format", BIBLIOGRAPHIC)
def test_each_work_comes_once_for_each_document_that_cites_it(format):
    found = read_back(written([paper(), broken(), paper("b.pdf", "abcdef12")], format), format)
    assert [(key, title, source) for key, _, title, source in found] == [
        ("vanderhohe1987glocken-9f2c41", BOOK.title, "paper.pdf"),
        ("marchais2004horloges-9f2c41", ARTICLE.title, "paper.pdf"),
        ("vanderhohe1987glocken-abcdef", BOOK.title, "b.pdf"),
        ("marchais2004horloges-abcdef", ARTICLE.title, "b.pdf"),
    ]


@pytest.mark.parametrize("format", BIBLIOGRAPHIC)
def test_nothing_found_is_still_a_valid_file(format):
    assert read_back(written([broken()], format), format) == []


@pytest.mark.parametrize("format", BIBLIOGRAPHIC)
def test_keys_stay_unique_when_a_document_or_a_string_is_repeated(format):
    assert len({key for key, *_ in read_back(written([paper()] * 3, format), format)}) == 6
    stream = io.StringIO(newline="")
    strings = [cite("r1", BOOK), cite("r2", Fields()), cite("r3", BOOK)]
    export.write_parsed(strings, format, stream, source="list.txt")
    keys = [key for key, *_ in read_back(stream.getvalue(), format)]
    assert keys == ["vanderhohe1987glocken", "vanderhohe1987glocken_2"]


@pytest.mark.parametrize("format", BIBLIOGRAPHIC)
@settings(max_examples=40)
@given(text=hostile)
@example(text="".join(PIECES))
def test_a_title_stays_text(format, text):
    title = f"A{text}z"
    result = Result(source="a.pdf", references=[cite("r1", Fields(title=title))])
    [(_, type, found, _)] = read_back(written([result], format), format)
    assert type
    assert found.split() == plain(title).split()


@pytest.mark.parametrize("format", export.FORMATS)
@settings(max_examples=40)
@given(text=anything)
@example(text="".join(PIECES))
def test_no_value_breaks_a_file_or_reaches_the_terminal(format, text):
    names = [Name(family=text, given=text), Name(literal=text), Name(given=text)]
    values = {
        key: names if isinstance(empty, list) else text for key, empty in vars(Fields()).items()
    }
    fields = Fields(**values | {"title": "T" + text})
    reference = cite("r1", fields, raw=text, marker=text, location="footnote")
    output = written([Result(source="s" + text, sha256=text, references=[reference])], format)
    assert not {c for c in output if unicodedata.category(c) in ("Cc", "Cs")} - {"\r", "\n"}
    if format in BIBLIOGRAPHIC:
        assert len(read_back(output, format)) == 1


def test_jsonl_keeps_every_citation_and_every_character():
    results = [paper("a\x1b\x9b\u2028é.pdf"), broken()]
    lines = written(results, "jsonl").splitlines()
    assert [Result.from_dict(json.loads(line)) for line in lines] == results


def test_an_undecodable_file_name_is_spelt_out():
    assert json.loads(written([paper("caf\udce9.pdf")], "jsonl"))["source"] == r"caf\xe9.pdf"


@pytest.mark.filterwarnings("ignore:The following arguments")  # citeproc-py lacks `custom`
def test_citeproc_typesets_the_csl():
    source = CiteProcJSON(json.loads(written([paper()], "csl")))
    style = citeproc.CitationStylesStyle("harvard-cite-them-right", validate=False)
    bibliography = citeproc.CitationStylesBibliography(style, source, citeproc.formatter.plain)
    bibliography.register(citeproc.Citation([citeproc.CitationItem(key) for key in source]))
    book, article = map(str, bibliography.bibliography())
    assert re.search(r"van der Höhe.*Rope and Sail, Ltd.*1987.*Glocken & Löhne.*Tessmer", book)
    assert re.search(r"Marchais.*2004.*Les horloges du port.*Revue fluviale.*23.*145", article)


@pytest.mark.parametrize(
    ("format", "journal", "year"),
    [("bibtex", "journal", "year"), ("biblatex", "journaltitle", "date")],
)
def test_bibtex_names_and_fields(format, journal, year):
    library = pybtex.database.parse_string(written([paper()], format), "bibtex")
    book, article = library.entries.values()
    person, firm = book.persons["author"]
    assert (person.prelast_names, person.last_names) == (["van", "der"], ["Höhe"])
    assert firm.last_names == ["{Rope and Sail, Ltd}"]
    assert (book.type, book.fields[year], article.type) == ("book", "1987", "article")
    found = [article.fields[key] for key in (journal, "pages", "doi", "url")]
    assert found == [ARTICLE.container, "145--168", ARTICLE.doi, ARTICLE.url]


def test_ris_fields():
    book, article = rispy.loads(written([paper()], "ris"))
    assert book["authors"] == ["van der Höhe, Jutta Marie", "Rope and Sail, Ltd"]
    found = [article[key] for key in ("type_of_reference", "start_page", "end_page", "doi")]
    assert found == ["JOUR", "145", "168", ARTICLE.doi]


def test_tei_has_the_shape_of_grobids():
    root = etree.fromstring(written([paper(), paper()], "tei").encode())
    assert len(root.findall(".//t:listBibl", TEI)) == 1
    assert root.xpath("//t:biblStruct/@xml:id", namespaces=TEI) == ["b0", "b1", "b2", "b3"]
    expected = {
        "[1]/t:monogr/t:title[@level='m']": BOOK.title,
        "[1]/t:monogr/t:author/t:persName/t:forename[@type='middle']": "Marie",
        "[1]/t:monogr/t:imprint/t:date[@type='published']/@when": "1987",
        "[1]/t:monogr/t:imprint/t:pubPlace": "Köln",
        "[2]/t:analytic/t:title[@level='a']": ARTICLE.title,
        "[2]/t:analytic/t:author/t:persName/t:surname": "Marchais",
        "[2]/t:analytic/t:idno[@type='DOI']": ARTICLE.doi,
        "[2]/t:analytic/t:ptr/@target": ARTICLE.url,
        "[2]/t:monogr/t:title[@level='j']": ARTICLE.container,
        "[2]/t:monogr/t:imprint/t:biblScope[@unit='page']/@to": "168",
        "[2]/t:note[@type='raw_reference']": "raw r5",
    }
    found = {path: root.xpath(f"string(//t:biblStruct{path})", namespaces=TEI) for path in expected}
    assert found == expected


@pytest.mark.parametrize("title", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "\r=1"])
def test_a_csv_cell_is_never_a_formula(title):
    result = Result(source="=a.pdf", references=[cite("r1", Fields(title=title))])
    [(_, _, found, source)] = read_back(written([result], "csv"), "csv")
    assert (found, source) == ("'" + title.strip(), "'=a.pdf")


def test_csv_says_how_often_and_where():
    book, _ = csv.DictReader(io.StringIO(written([paper()], "csv")))
    assert (book["citations"], book["cited_at"]) == ("3", "note 2; note 3; bibliography")


def test_the_printed_page_tells_notes_of_one_number_apart():
    result = paper()
    for number, citation in enumerate(result.references[:3]):
        citation.page_label, citation.context = str(70 + number), citation.raw
    assert "note 2 (p. 71); note 3 (p. 72); bibliography" in written([result], "csv")
    assert "(p. 71)" not in written([result], "table")
    result.references[2].marker = "2"
    assert re.search(r"note 2 \(p. 71\)\n.*note 2 \(p. 72\): Ibid", written([result], "table"))


def test_the_table_shows_an_ibid_beside_its_work():
    table = written([paper(), broken()], "table")
    assert table.startswith("paper.pdf: 3 pages, 2 works, 5 citations\n")
    assert re.search(r"Glocken & Löhne +3× +note 2\n.*note 3: Ibid., 44.\n.*bibliography\n", table)
    assert re.search(r"not linked.*note 1: Ebd.", table)
    assert table.endswith("bad.pdf: failed (damaged)\n")


def test_the_table_reads_no_markup():
    result = Result(source="[b]a.pdf", references=[cite("r1", Fields(title="[red]A[/] :smile:"))])
    table = written([result], "table")
    assert "[b]a.pdf" in table
    assert "[red]A[/] :smile:" in table


@pytest.mark.parametrize("format", export.FORMATS)
def test_a_document_is_written_before_the_next_is_asked_for(format):
    stream = io.StringIO()

    def results():
        yield paper()
        assert "horloges" in stream.getvalue()
        yield broken()

    export.write(results(), format, stream)
