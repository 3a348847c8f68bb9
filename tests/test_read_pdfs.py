import io

import pypdfium2
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pdfs import counted, drawn, joined, show, typeset

from refnet.errors import RefnetError
from refnet.read import READERS, read
from refnet.read.options import ReadOptions
from refnet.read.passage import Passage

pytestmark = pytest.mark.parametrize("reader", READERS)


def texts(data, reader, **options):
    return [line.text for line in read(data, "test.pdf", reader, ReadOptions(**options)).lines]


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
    words = f"Hoffmann files office {counted(0, 30)}"  # with three ligatures
    data = typeset(f"#rotate({angle}deg, reflow: true, box(width: 8cm)[{words}])")
    assert " ".join(texts(data, reader)) == words
    pdf, turned = pypdfium2.PdfDocument(typeset(words)), io.BytesIO()
    pdf[0].set_rotation(angle)
    pdf.save(turned)
    assert " ".join(texts(turned.getvalue(), reader)) == words


def test_a_lone_entry_keeps_its_wide_label_in_the_second_column(reader):
    def entry(n):
        return f"#grid(columns: (8em, 1fr), [\\[Quill {1900 + n}\\]], [{counted(n, n + 9)}])\n"

    first = "".join(map(entry, range(9)))
    data = typeset(f'#set page("a4", columns: 2)\n#set text(9pt)\n{first}#colbreak(){entry(9)}')
    expected = " ".join(f"[Quill {1900 + n}] {counted(n, n + 9)}" for n in range(10))
    assert " ".join(texts(data, reader)) == expected


def test_line_numbers_go_and_the_years_beside_them_stay(reader):
    rows = [f"{1800 + 3 * n} {counted(n, n + 4)}" for n in range(20)]
    content = "".join(
        show(n + 1, 20, 550 - 20 * n)
        + show(row[:4], 50, 550 - 20 * n)
        + show(row[5:], 90, 550 - 20 * n)
        for n, row in enumerate(rows)
    )
    assert texts(drawn(content), reader) == rows


def test_an_entry_crosses_a_page_with_its_address_and_hyphens_whole(reader):
    pages = [
        ["Tarn, O. (2003). Self-", "government and the har-", "bour. Tides 4, 112-"],
        ["131. doi:10.5555/tides.", "2003.04 and https://example.org/weir-", "keepers/list.html"],
    ]
    content = [
        show(f"Annals of Dredging {41 + n}", y=570)
        + "".join(show(text, y=520 - 12 * i) for i, text in enumerate(page))
        for n, page in enumerate(pages)
    ]
    document = read(joined(*map(drawn, content)), "test.pdf", reader)
    assert Passage(document, range(len(document.lines))).text == (
        "Tarn, O. (2003). Self-government and the harbour. Tides 4, 112-131."
        " doi:10.5555/tides.2003.04 and https://example.org/weir-keepers/list.html"
    )


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (show("Hollow Mills") + show("Hollow Mills", x=50.3), "Hollow Mills"),
        (show("Quill and Tarn", state="2.5 Tc"), "Quill and Tarn"),
        ("BT /F 10 Tf 50 500 Td [(M\xa8) 445 (uhle)] TJ ET", "Mühle"),
        (
            "BT /F 10 Tf 50 500 Td [(Ha ) 278 (fen und Ge ) 278 (zei ) 278 (ten am Wehr)] TJ ET",
            "Hafen und Gezeiten am Wehr",
        ),
        ("BT /F 10 Tf 50 500 Td [(seven) -90 (Tides of McAdam)] TJ ET", "seven Tides of McAdam"),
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


def test_chosen_pages_keep_their_numbers(reader):
    data = joined(*(drawn(show(word, y=300)) for word in ("one", "two", "three", "four")))
    document = read(data, "test.pdf", reader, ReadOptions(pages="1,3-"))
    assert [(n.page, n.text) for n in document.lines] == [(1, "one"), (3, "three"), (4, "four")]
    with pytest.raises(RefnetError, match="ends with page 4, before --pages 7-9"):
        texts(data, reader, pages="7-9")


def test_passwords(reader):
    locked, open_to_all = (drawn(show("Secret"), password=word) for word in ("weir", ""))
    assert texts(locked, reader, password="weir") == ["Secret"]
    assert texts(open_to_all, reader) == texts(open_to_all, reader, password="any") == ["Secret"]
    for password, cause in ((None, "needs a password"), ("no", "is wrong"), ("堰", "is wrong")):
        with pytest.raises(RefnetError, match=cause) as caught:
            texts(locked, reader, password=password)
        assert caught.value.code == "encrypted"


@pytest.mark.parametrize("data", [drawn(show("Text"))[:300], b"%PDF-1.4\nnothing\n%%EOF"])
def test_a_damaged_file_is_named_in_one_line(reader, data, capfd):
    with pytest.raises(RefnetError, match="^bad.pdf: the PDF is damaged") as caught:
        read(data, "bad.pdf", reader)
    assert caught.value.code == "damaged"
    assert capfd.readouterr().err == ""


INTACT = [
    drawn("".join(show(counted(n, n + 4), y=500 - 12 * n) for n in range(6))),
    drawn(show("Secret"), password=""),
    typeset(f"#set page(columns: 2)\n{counted(0, 30)}#footnote[Tarn, Tides, 4.]"),
]
PATCHES = st.binary(max_size=3) | st.text("0123456789 -./()<>[]", max_size=12).map(str.encode)


@settings(max_examples=120)
@given(st.sampled_from(INTACT), st.randoms(), st.lists(PATCHES, min_size=1, max_size=6))
def test_damage_gives_a_document_or_our_error(reader, intact, chance, patches):
    data = bytearray(intact)
    for patch in patches:
        at = chance.randrange(9, len(data))
        data[at : at + (len(patch) or 40)] = patch
    try:
        document = read(bytes(data), "test.pdf", reader, ReadOptions(ocr="never"))
    except RefnetError as error:
        assert error.message.startswith("test.pdf: ") and "\n" not in error.message
    else:
        assert all(line.text and 0 < line.page <= len(document.pages) for line in document.lines)


def test_a_head_that_occurs_once_goes_if_it_echoes_the_title(reader):
    data = typeset(
        "#set page(header: context if here().page() > 1 [Odile Tarn])\n"
        f"= Tides and tolls\nOdile Tarn\n\n{counted(0, 30)}#pagebreak(){counted(30, 60)}"
    )
    assert " ".join(texts(data, reader)) == f"Tides and tolls Odile Tarn {counted(0, 60)}"


def test_small_columns_under_large_ones_come_after_both(reader):
    def section(size, start):
        halves = f"{counted(start, start + 60)}#colbreak(){counted(start + 60, start + 120)}"
        return f"#text({size}pt, hyphenate: false, columns(2)[{halves}])\n#v(1cm)\n"

    data = typeset('#set page("a4")\n' + section(11, 0) + section(9, 120))
    assert " ".join(texts(data, reader)) == counted(0, 240)


def test_tiny_type_and_a_thousand_notes_in_a_line(reader):
    notes = "".join(show(f"{n + 1} Ab cd.", n / 4, 300) for n in range(1200))
    assert len(texts(drawn(notes.replace("10 Tf", "0.02 Tf")), reader)) == 1200
    assert texts(drawn(show("Speck", y=590).replace("10 Tf", "0.004 Tf")), reader) == ["Speck"]
