"""The Python interface with the shipped model, on the example paper and on strings."""

import io

import numpy as np
import pytest
import torch

import refnet
from refnet import Name, RefnetError, Result
from refnet.assemble.cuts import Listing, reconsider
from refnet.checkpoint import Checkpoint
from refnet.document import Document, Line, Page
from refnet.tag.tagger import choose_device

NEEDS_CUDA = pytest.mark.skipif(not torch.cuda.is_available(), reason="needs a CUDA device")


@pytest.fixture(scope="module")
def result(paper):
    return refnet.extract(paper)


def in_note(result, marker):
    return [reference for reference in result.references if reference.marker == marker]


def test_the_bibliography(result):
    listed = [r for r in result.references if r.location == "bibliography"]
    families = [r.fields.author[0].family for r in listed]
    assert families == ["Colvane", "Lindqvarn", "Marchais", "Okereke", "Rehwald"]
    assert listed[1].fields.to_dict() == {
        "type": "chapter",
        "author": [{"family": "Lindqvarn", "given": "Maren"}],
        "editor": [{"family": "Ashgrove", "given": "Paul"}],
        "title": "Paying by the Hour",
        "container": "Work and Water in Northern Europe",
        "year": "2016",
        "pages": "55-79",
        "publisher": "Verhaal",
        "place": "Leiden",
    }
    assert {(box.page, r.page_label) for r in listed for box in r.boxes} == {(3, "3")}


def test_citations_are_cut_out_of_a_notes_prose(result):
    book, article = in_note(result, "3")
    assert book.raw.startswith("Jutta Rehwald") and book.fields.locator[:4] == "112-"
    assert article.raw.startswith("Étienne Marchais") and article.raw.endswith("145–68.")
    assert book.context.startswith("See Jutta") and book.context.endswith("porters themselves.")
    assert in_note(result, "4") == []


@pytest.mark.parametrize(
    ("marker", "family", "page"),
    [("2", "Colvane", "44"), ("5", "Colvane", "73"), ("6", "Marchais", "160")],
)
def test_short_citations_lead_to_their_works(result, marker, family, page):
    short = in_note(result, marker)[-1]
    (work,) = (reference for reference in result.references if reference.id == short.refers_to)
    assert (short.kind, short.fields.locator) == ("short", page)
    assert (work.kind, work.fields.author[0].family) == ("full", family)


def test_bytes_files_and_the_other_reader_give_the_same(result, paper):
    assert refnet.extract(paper.read_bytes()).references == result.references
    assert refnet.extract(io.BytesIO(paper.read_bytes())).references == result.references
    other = refnet.Extractor(reader="pdfium").extract(paper).references
    assert [(r.raw, r.fields, r.refers_to) for r in other] == [
        (r.raw, r.fields, r.refers_to) for r in result.references
    ]


def test_the_record_survives_json(result):
    assert Result.from_dict(result.to_dict()) == result


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(RefnetError, match="gone.pdf: no such file"):
        refnet.extract(tmp_path / "gone.pdf")


@pytest.mark.parametrize(
    ("string", "wanted"),
    [
        (
            "Tessin, K. (2004): Ebbe und Amt. In: Zeitschrift für Hafenkunde 33, S. 29-68.",
            {"type": "article-journal", "title": "Ebbe und Amt", "volume": "33", "pages": "29-68"},
        ),
        (
            "Sur ce point, on lira Anne Lavaud, Les Passeurs du fleuve, Paris, Belin, 2004, p. 7.",
            {"type": "book", "author": [Name(family="Lavaud", given="Anne")], "locator": "7"},
        ),
        (
            "Harlow v. Dunmore County, 412 U.S. 218, 224 (1973).",
            {"type": "legal_case", "title": "Harlow v. Dunmore County", "locator": "224"},
        ),
        ("Harbours Act 1964, s 14.", {"type": "legislation"}),
        (
            "Archivio di Stato di Venezia, Senato Terra, reg. 41, c. 12v.",
            {"type": "manuscript", "archive": "Archivio di Stato di Venezia"},
        ),
    ],
)
def test_parse(string, wanted):
    fields = refnet.parse(string).fields
    assert {name: getattr(fields, name) for name in wanted} == wanted


TEXTS = [f"Roe, A. ({1900 + n}). Tides{' and tolls' * n}. Leiden: Verhaal." for n in range(12)]


def test_running_out_of_memory_halves_the_batch_and_changes_nothing(monkeypatch):
    tagger = Checkpoint().tagger(torch.device("cpu"))
    wanted, forward, sizes = tagger(TEXTS), tagger.network.forward, []

    def small(batch):
        sizes.append(len(batch.mask))
        if len(batch.mask) > 2:
            raise torch.OutOfMemoryError
        return forward(batch)

    monkeypatch.setattr(tagger.network, "forward", small)
    found = tagger(TEXTS)
    assert sizes[0] > 2 and sum(size for size in sizes if size <= 2) == len(TEXTS)
    assert [t.fields.tolist() for t in found] == [t.fields.tolist() for t in wanted]


def test_an_absent_device_is_refused():
    with pytest.raises(RefnetError, match="'cuda:99' is not available here"):
        choose_device("cuda:99")


@NEEDS_CUDA
def test_a_gpu_finds_what_the_cpu_does(paper):
    cpu, gpu = (refnet.Extractor(device=name).extract(paper) for name in ("cpu", "cuda"))
    assert [(r.raw, r.fields) for r in gpu.references] == [
        (r.raw, r.fields) for r in cpu.references
    ]


@pytest.mark.parametrize("labels", [("", ""), ("1. ", "2. "), ("[Roe05] ", "[Poe07] ")])
def test_the_tagger_settles_cuts_that_the_forest_is_unsure_of(labels):
    texts = [
        labels[0] + "Roe, A. (2005). Keeping the tolls: The social and economic",
        "benefits of harbours in Frisia. Leiden: Verhaal.",
        labels[1] + "Poe, B. (2007). Tides and labour. Harbour History, 12(1), 1-23.",
    ]
    lines = [Line(text=text, page=1, x0=0, top=0, x1=9, bottom=1, size=1) for text in texts]
    forest = np.array([[1, 1, 0.7], [1, 0.7, 0.3], [1, 0.3, 1]], np.float32)
    listing = Listing(Document(pages=[Page(width=9, height=9)], lines=lines), range(3), forest)
    assert listing.runs() == [(0, 1), (1, 3)]
    (revised,) = reconsider([listing], Checkpoint().tagger(torch.device("cpu")))
    assert revised.runs() == [(0, 2), (2, 3)]
