import io
import random

import pypdfium2
import pytest
import typst

from refnet.errors import RefnetError
from refnet.read import READERS, read

pytestmark = pytest.mark.parametrize("reader", READERS)


def typeset(source):
    return typst.compile(('#set page("a5")\n' + source).encode(), ignore_system_fonts=True)


def drawn(content, trailer=""):
    """A one-page PDF with this content stream, in Helvetica."""
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 400 600]/Contents 4 0 R"
        "/Resources<</Font<</F 5 0 R>>>>>>",
        f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ]
    body, table = "%PDF-1.4\n", "xref\n0 6\n0000000000 65535 f \n"
    for number, text in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{text}\nendobj\n"
    end = f"trailer\n<</Size 6/Root 1 0 R{trailer}>>\nstartxref\n{len(body)}\n%%EOF\n"
    return (body + table + end).encode("latin-1")


def show(text, x=50, y=500, state=""):
    return f"BT /F 10 Tf {state} {x} {y} Td ({text}) Tj ET "


def texts(data, reader):
    return [line.text for line in read(data, "test.pdf", reader).lines]


def counted(start, stop):
    return " ".join(f"{'worded'[: 1 + n * n % 11 % 6]}{n}x" for n in range(start, stop))


@pytest.mark.parametrize("columns", [1, 2, 3])
@pytest.mark.parametrize("justify", ["true", "false"])
def test_columns_under_a_wide_paragraph(reader, columns, justify):
    data = typeset(
        f"#set text(7pt, hyphenate: false)\n#set par(justify: {justify})\n"
        f"{counted(0, 40)}\n#columns({columns})[{counted(40, 900)}]"
    )
    assert " ".join(texts(data, reader)) == counted(0, 900)


def test_hanging_numbers_stay_on_their_lines(reader):
    items = "\n".join(f"+ Entry {counted(0, 9)}" for _ in range(30))
    data = typeset(f"#set page(columns: 2)\n#set text(8pt)\n#set enum(body-indent: 1.5em)\n{items}")
    openings = [text.split()[:2] for text in texts(data, reader) if "Entry" in text]
    assert openings == [[f"{n}.", "Entry"] for n in range(1, 31)]


def test_two_book_pages_on_one_sheet(reader):
    def half(number, x):
        rows = [
            show(counted(n, n + 3), x, 500 - n % 30 * 4)
            for n in range(30 * number, 30 * number + 30, 3)
        ]
        return "".join(rows)

    assert " ".join(texts(drawn(half(1, 230) + half(0, 20)), reader)) == counted(0, 60)


def test_features(reader):
    data = typeset("Plain#super(typographic: false)[12] office\n\n_Slanted_\n\n*Heavy*\n#line()")
    document = read(data, "test.pdf", reader)
    plain, slanted, heavy = document.lines
    assert (plain.text, plain.raised, plain.size) == ("Plain12 office", ((5, 7),), 11)
    assert (plain.italic, slanted.italic, plain.bold, heavy.bold) == (0, 1, 0, 1)
    assert list(plain.edges) == sorted(plain.edges) and len(plain.edges) == len(plain.text)
    assert len(document.pages[0].rules) == 1


def test_furniture_goes_and_repeated_notes_stay(reader):
    pages = "#pagebreak()".join(f"#lorem({40 + n})#footnote[Ibid.]" for n in range(5))
    data = typeset(
        '#set page(header: [Annals of Dredging], numbering: "1")\n#counter(page).update(41)\n'
        + pages.replace("#lorem(", "#v(2cm)#lorem(")
    )
    document = read(data, "test.pdf", reader)
    assert [page.label for page in document.pages] == ["41", "42", "43", "44", "45"]
    assert sum("Ibid." in line.text for line in document.lines) == 5
    assert not any("Annals" in line.text or line.text.isdigit() for line in document.lines)


def test_line_numbers_stamps_and_watermarks_go(reader):
    data = typeset(
        "#set page(background: rotate(-40deg, text(60pt, gray)[DRAFT]),"
        " foreground: place(right + horizon, rotate(90deg, reflow: true)[Downloaded today]))\n"
        f'#set text(hyphenate: false)\n#set par.line(numbering: "1")\n{counted(0, 260)}'
    )
    assert " ".join(texts(data, reader)) == counted(0, 260)


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_turned_pages(reader, angle):
    data = typeset(f"#rotate({angle}deg, reflow: true, box(width: 8cm)[{counted(0, 30)}])")
    assert " ".join(texts(data, reader)) == counted(0, 30)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (show("Hollow Mills") + show("Hollow Mills", x=50.3), "Hollow Mills"),
        (show("Quill and Tarn", state="2.5 Tc"), "Quill and Tarn"),
        ("BT /F 10 Tf 50 500 Td [(M\xa8) 445 (uhle)] TJ ET", "Mühle"),
        (show("second", x=75) + show("first"), "first second"),
        ("/Span<</ActualText()>> BDC " + show("7") + "EMC " + show("Note", x=60), "7 Note"),
        (show("1", y=506.5).replace("10 Tf", "8 Tf") + show("High marker", x=64), "1 High marker"),
    ],
)
def test_odd_drawing(reader, content, expected):
    assert texts(drawn(content), reader) == [expected]


def test_own_doi_is_not_a_cited_one(reader):
    cited = "Text.#footnote[Quill, A. (2001), Tides, doi:10.5555/cited.1.]"
    assert read(typeset(cited), "test.pdf", reader).doi is None
    own = typeset(f"DOI: 10.5555/own.2\n\n{cited}")
    assert read(own, "test.pdf", reader).doi == "10.5555/own.2"


IMAGE = "q 400 0 0 600 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q"
LOCK = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'ab' * 32}>/U<{'cd' * 32}>>>/ID[<01><01>]"


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "empty"),
        (b"plain words", "not_pdf"),
        (drawn(show("Text"))[:300], "damaged"),
        (b"%PDF-1.4\nnothing\n%%EOF", "damaged"),
        (drawn(show("Text"), LOCK), "encrypted"),
        (drawn(IMAGE), "scan"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors(reader, data, code, capfd):
    with pytest.raises(RefnetError, match="^bad.pdf: ") as caught:
        read(data, "bad.pdf", reader)
    assert caught.value.code == code
    assert capfd.readouterr().err == ""


def test_an_image_page_among_text_is_a_warning(reader):
    pdf, out = pypdfium2.PdfDocument(drawn(show("Text"))), io.BytesIO()
    pdf.import_pages(pypdfium2.PdfDocument(drawn(IMAGE)))
    pdf.save(out)
    assert read(out.getvalue(), "test.pdf", reader).warnings == ["page 2: an image with no text"]


def test_damage_gives_a_document_or_our_error(reader):
    intact = drawn("".join(show(counted(n, n + 4), y=500 - 12 * n) for n in range(6)))
    chance, outcomes = random.Random(1), set()
    for _ in range(150):
        data = bytearray(intact)
        for _ in range(4):
            data[chance.randrange(len(data))] = chance.choice(b"0123456789 -./()<>")
        try:
            read(bytes(data), "test.pdf", reader)
            outcomes.add("read")
        except RefnetError as error:
            outcomes.add(error.code)
    assert "read" in outcomes and outcomes <= {"read", "damaged", "not_pdf"}
