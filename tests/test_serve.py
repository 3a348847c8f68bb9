"""Our own routes, and who may call them."""

import io
import json

import pyarrow.parquet
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from serving import STRINGS, refusal, shared_server

from refnet import Result, export
from refnet.serve.formats import Format


@pytest.fixture
def server():
    return shared_server()


@pytest.fixture(scope="module")
def record(paper):
    return shared_server().extract(paper.read_bytes(), "../some/folder/paper.pdf").json()


def test_a_document_gives_its_record(record):
    assert (record["schema"], record["source"], record["pages"]) == (1, "paper.pdf", 3)
    titles = {reference["fields"].get("title") for reference in record["references"]}
    assert "The Toll House Bell" in titles


def test_every_format_is_what_the_command_writes(server, paper, record):
    assert set(Format) == {*export.FORMATS, "json", "parquet"}
    for format in export.FORMATS:
        stream = io.StringIO(newline="")
        export.write([Result.from_dict(record)], format, stream)
        answer = server.extract(paper.read_bytes(), params={"format": format})
        assert answer.text == stream.getvalue()
    table = server.extract(paper.read_bytes(), params={"format": "parquet"}).content
    assert pyarrow.parquet.read_table(io.BytesIO(table)).num_rows == len(record["references"])


def test_pages_may_be_chosen(server, paper):
    found = server.extract(paper.read_bytes(), data={"pages": "3"}).json()["references"]
    assert {box["page"] for reference in found for box in reference["boxes"]} == {3}
    assert refusal(server.extract(paper.read_bytes(), data={"pages": "x"})) == (400, "bad_request")


def test_strings_give_one_reference_each(server):
    found = server.post("/v1/parse", json={"strings": STRINGS}).json()["references"]
    assert [(each["raw"], each["fields"]["year"]) for each in found] == [
        (STRINGS[0], "1998"),
        (STRINGS[1], "2011"),
    ]
    bibtex = server.post("/v1/parse?format=bibtex", json={"strings": STRINGS}).text
    assert bibtex.count("\n  year = ") == 2


@settings(max_examples=25)
@given(st.lists(st.text(st.characters()), max_size=4), st.sampled_from(Format))
def test_any_strings_are_answered(strings, format):
    body, headers = json.dumps({"strings": strings}), {"Content-Type": "application/json"}
    answer = shared_server().post(f"/v1/parse?format={format}", content=body, headers=headers)
    assert answer.status_code == 200


def test_bad_files_are_named_with_their_cause(server, paper):
    for data, code in (
        (b"", "empty"),
        (paper.read_bytes()[:5000], "damaged"),
        (b"\x89PNG\r\n", "unknown_type"),
    ):
        answer = server.extract(data, "bad.pdf")
        assert refusal(answer) == (422, code)
        assert answer.json()["error"]["message"].startswith("bad.pdf: ")


@pytest.mark.parametrize(
    ("path", "request_", "expected"),
    [
        ("/v1/extract", {}, (400, "bad_request")),
        ("/v1/extract", {"data": {"file": "examples/paper.pdf"}}, (400, "bad_request")),
        ("/v1/parse", {"json": {"strings": [1]}}, (400, "bad_request")),
        ("/v1/parse", {"content": b"\xff{"}, (400, "bad_request")),
        ("/v1/parse?format=doc", {"json": {"strings": []}}, (400, "bad_request")),
        ("/v1/parse", {"json": {"strings": ["a"] * 10_001}}, (413, "upload_too_large")),
        ("/v1/parse", {"json": {"strings": ["a" * 20_001]}}, (413, "too_large")),
        ("/v1/health", {}, (405, "wrong_method")),
        ("/v2/parse", {}, (404, "no_route")),
    ],
)
def test_wrong_requests(server, path, request_, expected):
    assert refusal(server.post(path, **request_)) == expected


def test_uploads_are_not_kept(server, paper):
    before = set(server.folder.rglob("*"))
    assert server.extract(paper.read_bytes() + b" " * 2_000_000).status_code == 200  # is spooled
    assert set(server.folder.rglob("*")) == before


@pytest.mark.parametrize(
    ("headers", "code"),
    [
        ({"Origin": "https://elsewhere.example"}, "foreign_origin"),
        ({"Origin": "http://127.0.0.1:1"}, "foreign_origin"),
        ({"Origin": "null"}, "foreign_origin"),
        ({"Sec-Fetch-Site": "cross-site"}, "foreign_origin"),
        ({"Sec-Fetch-Site": "same-site"}, "foreign_origin"),
        ({"Host": "rebound.example", "Sec-Fetch-Site": "same-origin"}, "foreign_host"),
        ({"Host": "localhost.rebound.example:8070"}, "foreign_host"),
    ],
)
def test_other_sites_can_neither_read_nor_write(server, headers, code):
    for answer in (server.get("/v1/health", headers=headers), server.extract(b"", headers=headers)):
        assert refusal(answer) == (403, code)
        assert "access-control-allow-origin" not in answer.headers


def test_a_link_from_another_site_opens_the_page(server):
    answer = server.get("/", headers={"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"})
    assert answer.status_code == 200
    assert "default-src 'none'" in answer.headers["Content-Security-Policy"]


def test_openapi_describes_the_public_routes_alone(server):
    paths = server.get("/openapi.json").json()["paths"]
    assert {path for path in paths if not path.startswith("/api/")} == {
        "/v1/extract",
        "/v1/parse",
        "/v1/health",
    }
    assert set(paths["/v1/extract"]["post"]["responses"]) >= {"200", "413", "422", "503", "504"}
