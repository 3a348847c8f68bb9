import csv
import io
import json
from pathlib import Path

import lxml.html
import networkx
import pytest
from citing import cite, ibid, paper
from commands import refnet

from refnet import Result
from refnet.cli import main
from refnet.record import Failure
from refnet.report import page
from refnet.report.periods import periods
from refnet.report.tally import Row

HOSTILE = '=1+1 <script>alert("x")</script> & [bold]\x1b[2J'
ROADS = "Quill (1990): Salt roads of the inland sea"


def write(path, *records):
    Path(path).parent.mkdir(exist_ok=True, parents=True)
    Path(path).write_text("".join(json.dumps(each.to_dict()) + "\n" for each in records))


@pytest.fixture(autouse=True)
def papers(tmp_path, monkeypatch):
    """One work is cited by three documents, and another more often, but by one."""
    monkeypatch.chdir(tmp_path)
    tides = cite("Brandt, Ole", "2001", "Tides", container="Harbour Studies", volume="3")
    found = [
        paper("a.pdf", cite(), ibid("r1"), tides, *(ibid("r3") for _ in range(5)), ibid(None)),
        paper("b & c.pdf", cite("Quill, A."), cite("Quill, A.", "2001", "Iron")),
        paper("d.pdf", cite(), cite("", "", HOSTILE)),
        Result(source="e.pdf", error=Failure(code="damaged", message="cut off")),
    ]
    write("in.jsonl", *found)
    return found


@pytest.fixture
def report(capsys):
    def run(*arguments, status=0):
        assert main(["report", *arguments]) == status
        return capsys.readouterr()

    return run


def counts(text, section):
    rows = [row for row in csv.DictReader(io.StringIO(text)) if row["section"] == section]
    return [(row["name"], int(row["documents"]), int(row["citations"])) for row in rows]


def test_documents_count_once_and_short_citations_count_for_their_work(report):
    text = report("in.jsonl", "-f", "csv").out
    assert counts(text, "work")[:2] == [(ROADS, 3, 4), ("Brandt (2001): Tides", 1, 6)]
    assert counts(text, "author") == [("Quill, Ada", 3, 5), ("Brandt, Ole", 1, 6)]
    assert counts(text, "journal") == [("Harbour Studies", 1, 6)]
    assert counts(text, "year") == [("1990", 3, 4), ("2001", 2, 7), ("undated", 1, 1)]
    assert counts(text, "type") == [("article-journal", 1, 6), ("book", 3, 6)]
    assert any(name.startswith("'=1+1") for name, *_ in counts(text, "work"))


def test_the_table_says_what_it_left_out(report):
    text = report("in.jsonl", "-f", "table").out
    assert "3 documents, 12 citations, 4 works." in text
    assert "Left out: 1 failed document, 1 unlinked citation." in text
    assert ROADS in text and "[bold]" in text and "\x1b" not in text


def test_a_folder_and_a_pipe_give_what_the_file_gives(report, papers):
    for number, result in enumerate(papers):
        write(f"out/{number}/paper.jsonl", result)
    wanted = report("in.jsonl").out
    assert json.loads(wanted.splitlines()[0])["name"] == ROADS
    assert report("out").out == wanted
    assert refnet("report", "-", input=Path("in.jsonl").read_text()).stdout == wanted


def test_a_copy_of_a_document_is_counted_once(report, papers):
    papers[0].sha256 = "ab"
    write("in.jsonl", papers[0], papers[0])
    text = report("in.jsonl", "-f", "table").out
    assert "1 document, 8 citations" in text and "1 duplicate document" in text


def test_other_pages_of_one_file_are_no_copy(report, papers):
    papers[0].sha256 = papers[1].sha256 = "ab"
    write("in.jsonl", *papers[:2])
    assert report("in.jsonl", "-f", "table").out.startswith("2 documents")


def test_joined_outputs_of_parse_keep_their_own_links(report):
    lists = paper("", cite(), ibid("r1")), paper("", cite(title="Iron"), ibid("r1"), ibid("r1"))
    write("in.jsonl", *(each for found in lists for each in found.references))
    text = report("in.jsonl", "-f", "csv").out
    assert counts(text, "work") == [("Quill (1990): Iron", 1, 3), (ROADS, 1, 2)]


def test_the_page_stands_alone_and_shows_charts_and_merges(report):
    report("in.jsonl", "-o", "report.html")
    root = lxml.html.parse("report.html").getroot()
    assert not root.xpath("//script | //link | //*[@src] | //a[not(starts-with(@href, '#'))]")
    assert '<script>alert("x")</script>' in root.text_content()
    assert root.xpath("//*[@id='works']//details//bdi/text()") == [
        cite().raw,
        cite("Quill, A.").raw,
    ]
    columns = root.xpath("//*[@id='years']//rect")
    heights = [float(column.get("height")) / page.CHART_HEIGHT for column in columns]
    assert heights == pytest.approx([4 / 7, *[0] * 10, 1], abs=0.01)


def test_the_page_lists_merges_below_the_top(report):
    write("in.jsonl", paper("a", *[cite(title="Iron")] * 3, cite(), cite("Quill, A.")))
    root = lxml.html.fromstring(report("in.jsonl", "-f", "html", "--top", "1").out)
    assert len(root.xpath("//*[@id='works']//tbody/tr")) == 1
    assert root.xpath("//*[@id='works']/details/ul/li/bdi/text()") == [ROADS]


def test_networkx_reads_who_cites_what(report):
    report("in.jsonl", "--graph", "cites.graphml", "--top", "1")
    graph = networkx.read_graphml("cites.graphml")
    labels = dict(graph.nodes(data="label"))
    edges = {(labels[a], labels[b]): weight for a, b, weight in graph.edges(data="weight")}
    assert graph.is_directed() and len(graph) == 7
    assert edges == {
        ("a.pdf", ROADS): 2,
        ("a.pdf", "Brandt (2001): Tides"): 6,
        ("b & c.pdf", ROADS): 1,
        ("b & c.pdf", "Quill (2001): Iron"): 1,
        ("d.pdf", ROADS): 1,
        ("d.pdf", HOSTILE.replace("\x1b", r"\x1b")): 1,
    }
    assert graph.nodes["w1"]["documents"] == 3


@pytest.mark.parametrize("format", ["table", "csv", "html", "jsonl"])
def test_no_records_make_an_empty_report(report, format):
    write("in.jsonl")
    assert not report("in.jsonl", "-f", format, "--graph", "cites.graphml").err
    assert not networkx.read_graphml("cites.graphml")


def test_a_damaged_line_is_named_and_the_rest_is_counted(report):
    Path("in.jsonl").write_text(Path("in.jsonl").read_text() + '{"source": "f.p')
    done = report("in.jsonl", "-f", "csv", status=1)
    assert "in.jsonl: line 5" in done.err
    assert counts(done.out, "work")[0] == (ROADS, 3, 4)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("missing.jsonl -o old.html", 1, "missing.jsonl"),
        ("old.html", 1, "is not refnet's jsonl"),
        ("in.jsonl -o report.bib", 2, ".html"),
        ("in.jsonl --graph in.jsonl", 2, "is also an input"),
        ("in.jsonl -o old.html --graph old.html", 2, "both"),
        ("in.jsonl -o old.html --graph nowhere/cites.graphml", 2, "cannot be written"),
        (". -o more.jsonl", 2, "part of the batch"),
    ],
)
def test_a_wrong_call_gets_one_line_and_harms_no_file(report, arguments, status, message):
    Path("old.html").write_text("kept")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    error = report(*arguments.split(), status=status).err
    assert message in error and error.count("\n") == 1
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_few_classics_do_not_set_the_scale_of_the_years():
    years = [Row("1516", citations=1), *(Row(str(y), citations=10) for y in range(1990, 2010))]
    found = [(period.name, period.citations) for period in periods(years, 3)]
    assert found == [("before 1990", 1), ("1990–1999", 100), ("2000–2009", 100)]
