"""GROBID's routes, through its own client and bare."""

import shutil
from xml.etree import ElementTree

import pybtex.database
import pytest
from grobid_client.format.TEI2LossyJSON import TEI2LossyJSONConverter
from grobid_client.grobid_client import GrobidClient
from serving import STRINGS, shared_server

TEI = {"": "http://www.tei-c.org/ns/1.0"}
ID = "{http://www.w3.org/XML/1998/namespace}id"


@pytest.fixture
def server():
    return shared_server()


@pytest.fixture
def client(server, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return GrobidClient(grobid_server=server.url)


def structs(tei):
    return ElementTree.fromstring(tei).findall("text/back/div/listBibl/biblStruct", TEI)


def test_the_client_reads_a_folder(client, paper, tmp_path):
    shutil.copy(paper, tmp_path)
    (tmp_path / "cut.pdf").write_bytes(paper.read_bytes()[:5000])
    options = {"include_raw_citations": True, "consolidate_citations": True}
    client.process("processReferences", str(tmp_path), n=2, tei_coordinates=True, **options)

    assert (tmp_path / "cut_500.txt").read_text().startswith("[BAD_INPUT_DATA] cut.pdf: ")
    tei = tmp_path / "paper.grobid.tei.xml"
    found = structs(tei.read_text("utf-8"))
    assert [each.get(ID) for each in found] == [f"b{n}" for n in range(len(found))]
    assert all(each.findtext("note[@type='raw_reference']", "", TEI) for each in found)
    converted = TEI2LossyJSONConverter().convert_tei_file(str(tei), stream=False)["references"]
    assert len(converted) == len(found)
    assert [each.get("title") for each in converted].count("The Toll House Bell") == 1


def test_the_client_sends_a_list_with_blank_lines(client, tmp_path):
    (tmp_path / "list.txt").write_text("\n\n".join(STRINGS) + "\n", "utf-8")
    client.process("processCitationList", str(tmp_path), n=1)
    found = structs((tmp_path / "list.grobid.tei.xml").read_text("utf-8"))
    dates = [each.find("monogr/imprint/date[@type='published']", TEI) for each in found]
    assert [date if date is None else date.get("when") for date in dates] == ["1998", None, "2011"]
    assert found[0].find("note[@type='raw_reference']", TEI) is None


@pytest.mark.parametrize("method", ["POST", "PUT"])
def test_one_citation_is_a_bare_struct(server, method):
    answer = server.request(method, "/api/processCitation", data={"citations": STRINGS[1]})
    assert answer.headers["Content-Type"] == "application/xml; charset=UTF-8"
    struct = ElementTree.fromstring(answer.text)
    assert struct.tag == "biblStruct"
    assert struct.findtext("analytic/author/persName/surname") == "Okereke"
    assert struct.findtext("monogr/title[@level='j']") == "Harbour History"
    pages = struct.find("monogr/imprint/biblScope[@unit='page']")
    assert (pages.get("from"), pages.get("to")) == ("301", "327")


@pytest.mark.parametrize("spelt", ["Öhrn", "%C3%96hrn"])
def test_a_form_is_utf8_whether_escaped_or_not(server, spelt):
    body = f"includeRawCitations=1&citations={spelt}, A. (2020). The inner bay. York: Kiln."
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    answer = server.post("/api/processCitation", content=body.encode(), headers=headers)
    assert ElementTree.fromstring(answer.text).findtext("note").startswith("Öhrn, A.")


def test_bibtex_on_request(server):
    form = {"citations": STRINGS, "includeRawCitations": "true", "unknown": "1"}
    headers = {"Accept": "application/x-bibtex"}
    answer = server.post("/api/processCitationList", data=form, headers=headers)
    assert answer.headers["Content-Type"] == "application/x-bibtex; charset=UTF-8"
    entries = pybtex.database.parse_string(answer.text, "bibtex").entries
    assert {key: each.fields["raw"] for key, each in entries.items()} == dict(
        zip("01", STRINGS, strict=True)
    )


def test_a_list_of_over_a_thousand(server):
    answer = server.post("/api/processCitationList", data={"citations": STRINGS + [""] * 1000})
    assert len(structs(answer.text)) == 1002


def test_statuses(server):
    assert server.get("/api/isalive").text == "true"
    assert server.head("/api/isalive").status_code == server.head("/v1/health").status_code == 200
    assert set(server.get("/api/version").json()) == {"version", "revision"}
    for nothing in (
        server.post("/api/processReferences", files={"input": ("a.txt", b"It rained all day.")}),
        server.post("/api/processCitation", data={"citations": " "}),
    ):
        assert (nothing.status_code, nothing.content) == (204, b"")
    for route in ("processReferences", "processCitation", "processCitationList"):
        assert server.post(f"/api/{route}", data={"input": "paper.pdf"}).status_code == 400
