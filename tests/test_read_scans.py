import os

import pytest
from pdfs import drawn, joined, scanned, show, typeset

from refnet.errors import RefnetError
from refnet.notes import find_notes
from refnet.read import READERS, read, tesseract
from refnet.read.options import ReadOptions
from refnet.read.passage import Passage

needs_tesseract = pytest.mark.skipif(
    not (tesseract.installed() or os.getenv("CI")), reason=tesseract.INSTALL
)

PROSE = (
    "The keepers of the weir wrote down every tide for forty years, and their books are the best"
    " source that we have for the price of salt along the river. Nobody read them until the mill"
    " was sold, and by then the damp had taken half of the pages."
)
NOTES = ["Harriet Colvane, The Toll House (London, 1998), 41.", "Colvane, Toll House, 73."]
PAGE = typeset(
    "#set page(height: 8cm, width: 11cm, margin: 1cm)\n#set text(hyphenate: false)\n"
    + f"#set super(typographic: false)\n{PROSE}#footnote[{NOTES[0]}]#footnote[{NOTES[1]}]"
)
SCAN, TEXT = scanned(PAGE), drawn(show("A page with text of its own", y=300))
BLANK = scanned(typeset(""))
FIGURE = scanned(typeset("#circle(radius: 3cm, fill: gray) #rect(width: 100%, height: 6cm)"))


def opened(data, reader="pdfium", **options):
    return read(data, "test.pdf", reader, ReadOptions(**options))


def body(document):
    return " ".join(line.text for line in document.lines)


@pytest.fixture
def no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


@needs_tesseract
def test_a_scan_gives_the_same_lines_boxes_and_notes():
    original, document = opened(PAGE), opened(SCAN, "pdfplumber", ocr_language="eng")
    assert body(document).startswith(PROSE)
    for line, wanted in zip(document.lines, original.lines, strict=True):
        assert (line.x0, line.bottom) == pytest.approx((wanted.x0, wanted.bottom), abs=3)
    notes = [(n.marker, Passage(document, n.lines, n.skip).text) for n in find_notes(document)]
    assert notes == [("1", NOTES[0]), ("2", NOTES[1])]
    assert document.warnings == ["page 1: read by OCR, which misspells some words"]


@needs_tesseract
@pytest.mark.parametrize("degrees", [1.5, 90, 180])
def test_a_scan_askew_or_turned(degrees):
    assert body(opened(scanned(PAGE, degrees), ocr_language="eng")).startswith(PROSE)


@needs_tesseract
def test_a_garbled_text_layer_gives_way_to_the_picture():
    words = PROSE.split()
    rows = [" ".join(words[n : n + 8]) for n in range(0, len(words), 8)]
    visible = "".join(show(row, y=500 - 13 * n) for n, row in enumerate(rows))
    hidden = "".join(
        show("Wkh nhhshuv ri wkh zhlu " * 3, y=y, state="3 Tr") for y in range(20, 200, 9)
    )
    assert body(opened(drawn(visible + hidden), ocr_language="eng")) == PROSE


@needs_tesseract
def test_always_ignores_the_text_layer():
    data = drawn(show("The words that are seen") + show("hidden", y=300, state="3 Tr"))
    assert body(opened(data, ocr="always", ocr_language="eng")) == "The words that are seen"


@needs_tesseract
def test_a_missing_language_names_its_package():
    with pytest.raises(RefnetError, match="lacks the language zzz.*apt install tesseract-ocr-zzz"):
        opened(SCAN, ocr_language="eng+zzz")


@pytest.mark.parametrize("reader", READERS)
def test_never_says_that_it_is_a_scan(reader):
    with pytest.raises(RefnetError, match="^test.pdf: the PDF is a scan.*--ocr auto") as caught:
        opened(SCAN, reader, ocr="never")
    assert caught.value.code == "scan"


@pytest.mark.parametrize("mode", ["auto", "always"])
def test_without_tesseract_the_error_names_the_install_command(no_tesseract, mode):
    with pytest.raises(RefnetError, match="apt install tesseract-ocr"):
        opened(SCAN, ocr=mode)


@pytest.mark.parametrize("reader", READERS)
def test_among_text_only_a_scanned_page_wants_ocr(no_tesseract, reader):
    (warning,) = opened(joined(TEXT, BLANK, FIGURE, SCAN, TEXT, TEXT), reader).warnings
    assert warning.startswith("page 4: an image with no text; OCR needs Tesseract")


def test_a_blank_scan_holds_no_text(no_tesseract):
    assert opened(BLANK).warnings == ["the PDF holds no text"]
