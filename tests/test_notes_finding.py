import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.document import Document, Line, Page
from refnet.notes import find_notes
from refnet.read import READERS, read
from refnet.read.passage import Passage

PREAMBLE = """#set page("a5", numbering: "1")
#set text(10pt, hyphenate: false)
#set par(justify: true)
#let call(n) = super(typographic: false, str(n))
#let prose(n) = range(n).map(i => ("tide", "harbour", "mill", "of", "the", "reckoning", "salt")
  .at(calc.rem(i * i + calc.quo(i, 3) + n, 7))).join(" ") + "."
"""
ENTRIES = [
    f"Quill, {c}. ({1990 + n}). Tides and tolls. Saltby: Weir." for n, c in enumerate("ABCDEFG")
]


def notes_of(source, reader="pdfium"):
    data = typst.compile((PREAMBLE + source).encode(), ignore_system_fonts=True)
    document = read(data, "test.pdf", reader)
    return [(n, Passage(document, n.lines, n.skip).text) for n in find_notes(document)]


def footnoted(count, length=12):
    return "\n\n".join(
        f"#prose({50 + n})#footnote[See Start{n} #prose({length + n}) End{n}.]"
        for n in range(count)
    )


def assert_whole(found, count, location):
    assert [(note.marker, note.location) for note, _ in found] == [
        (str(n + 1), location) for n in range(count)
    ]
    for n, (_, text) in enumerate(found):
        assert text.startswith(f"See Start{n} ") and text.endswith(f"End{n}.")


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    "style",
    [
        "",
        "#set page(columns: 2)",
        "#set footnote.entry(separator: none)",
        "#show footnote.entry: set text(10pt)",
        '#set footnote(numbering: "[1]")',
        "#show footnote.entry: it => "
        "[#counter(footnote).at(it.note.location()).at(0). #it.note.body]",
    ],
)
def test_footnote_styles(style, reader):
    assert_whole(notes_of(f"{style}\n{footnoted(14)}", reader), 14, "footnote")


@pytest.mark.parametrize("length", [150, 900])
def test_notes_run_on_over_pages(length):
    found = notes_of(footnoted(5, length) + "\n\n#prose(600)")
    assert_whole(found, 5, "footnote")
    assert [len(text.split()) for _, text in found] == [length + n + 3 for n in range(5)]


def test_symbols_and_restarts():
    found = notes_of(
        'Title#footnote(numbering: "*")[Thanks to the millers.]#counter(footnote).update(0)\n\n'
        f"{footnoted(3)}#pagebreak()#counter(footnote).update(0)\n{footnoted(2)}"
    )
    assert [f"{note.chapter}:{note.marker}" for note, _ in found] == [
        "0:*", "0:1", "0:2", "0:3", "1:1", "1:2",
    ]  # fmt: skip


@pytest.mark.parametrize("heading", ["= Notes", "= Anmerkungen", "= Przypisy", "#v(1cm)"])
@pytest.mark.parametrize("size", [8, 10])
@pytest.mark.parametrize("after", ["= References", "= Books that were used"])
def test_endnotes_stop_before_a_bibliography(heading, size, after):
    body = " ".join(f"#prose({70 + n})#call({n + 1})" for n in range(12))
    notes = "\n".join(f"+ See Start{n} #prose({50 + n}) End{n}." for n in range(12))
    entries = "\n\n".join(ENTRIES)
    source = f"{body}\n{heading}\n#set text({size}pt)\n{notes}\n{after}\n{entries}"
    assert_whole(notes_of(source), 12, "endnote")


@pytest.mark.parametrize(
    ("call", "heading", "numbering"),
    [
        ("\\[{}\\]", "= References", "[1]"),
        ("\\[{}\\]", "", "[1]"),
        ("#call({})", "= Literatur", "1."),
    ],
)
def test_numbered_bibliographies_are_not_notes(call, heading, numbering):
    body = " ".join(f"#prose({20 + n}) {call.format(n + 1)}" for n in range(7))
    entries = "\n".join(f"+ {entry}" for entry in ENTRIES)
    source = f'{body}\n{heading}\n#set text(8pt)\n#set enum(numbering: "{numbering}")\n{entries}'
    assert notes_of(source) == []


def test_lists_headings_quotes_and_tables_are_not_notes():
    clutter = """
#set heading(numbering: "1")
= Tolls
+ #prose(20)
+ #prose(22)
= Weirs
#text(8pt)[#quote(block: true, prose(40))]
#text(8pt, table(columns: 3, ..range(1, 5).map(n => (str(n), "Mill", "4.5")).flatten()))
"""
    assert_whole(notes_of(f"{clutter}\n{footnoted(6)}\n{clutter}"), 6, "footnote")


def foot(*lines):
    body = "#prose(60)#call(1) #prose(50)#call(2) #prose(40)#call(3) #prose(30)#call(4)"
    return body + "\n#v(1fr)#line(length: 3cm)#set text(8pt)\n" + " \\\n".join(lines)


def test_a_misread_number_is_filled_in():
    found = notes_of(foot("1 Quill, Tides.", "2 Tarn, Tolls.", "° Weir, Salt.", "4 Ibid."))
    assert [(note.marker, text) for note, text in found][2:] == [
        ("3", "Weir, Salt."),
        ("4", "Ibid."),
    ]


def test_short_notes_on_one_line():
    found = notes_of(foot("#call(1) Quill, 4.#h(2em)#call(2) Ibid.#h(2em)#call(3) Tarn, 9."))
    assert [text for _, text in found] == ["Quill, 4.", "Ibid.", "Tarn, 9."]


TEXTS = ["1 See Quill.", "2 Ibid.", "3. tide", "4", "* Thanks", "Notes", "References", "mill.2 and"]


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(TEXTS), st.sampled_from([8, 10]), st.integers(10, 300))))
def test_no_line_is_in_two_notes(rows):
    lines, y = [], 0
    for text, size, step in rows:
        y += step
        page, top = y // 600 + 1, y % 600
        box = {"x0": 0, "x1": 300, "top": top, "bottom": top + size, "right": 300}
        lines.append(Line(text=text, page=page, size=size, **box))
    pages = [Page(width=300, height=620) for _ in range(y // 600 + 1)]
    owned = [i for note in find_notes(Document(pages=pages, lines=lines)) for i in note.lines]
    assert owned == sorted(set(owned))


def test_numbered_headings_in_the_body_type_are_not_notes():
    sections = "".join(
        f"#block(above: 1.6em)[{n}\\. The tolls]\nThe #prose(60)#footnote[See note {n}.]\n\n"
        for n in range(1, 9)
    )
    assert [text for _, text in notes_of(sections)] == [f"See note {n}." for n in range(1, 9)]


def test_notes_that_count_on_from_a_list_above_them():
    source = (
        "#set page(columns: 2)\n#prose(30)#footnote[First.]#footnote[Second.]#colbreak()\n"
        "+ #prose(8)\n+ #prose(9)\n#prose(60)#footnote[Third.] #prose(9)#footnote[Fourth.]"
    )
    assert [text for _, text in notes_of(source)] == ["First.", "Second.", "Third.", "Fourth."]


def test_a_numbered_bibliography_after_endnotes_is_not_more_of_them():
    calls = " ".join(f"#prose(20)#call({n})" for n in (1, 2, 3))
    notes = "\n\n".join(f"#call({n}) See note {n}." for n in (1, 2, 3))
    entries = "\n\n".join(f"\\[{n}\\] {entry}" for n, entry in enumerate(ENTRIES, 1))
    found = notes_of(f"{calls}\n= Notes\n#set text(8pt)\n{notes}\n#v(2em)\n{entries}")
    assert [text for _, text in found] == [f"See note {n}." for n in (1, 2, 3)]
