"""Web pages, Word files and text as lines and notes. No model is needed."""

import base64
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from word_files import MAIN, call, paragraph, run, word_file, zipped

from refnet.document import ELSEWHERE
from refnet.errors import RefnetError
from refnet.read import read
from refnet.read.options import Limits, ReadOptions
from refnet.read.passage import Passage

WORK = "Roe A, Lind B. Tides of the inner bay. J Coast Res. 1990;4:1-9."


def blocks(data):
    """Each block's text and markup."""
    document = read(data if isinstance(data, bytes) else f"<html>{data}".encode(), "file")
    starts = [i for i, line in enumerate(document.lines) if not line.wrapped]
    ends = [*starts[1:], len(document.lines)]
    return [
        (Passage(document, range(start, end)).text, document.lines[start].markup)
        for start, end in zip(starts, ends, strict=False)
    ]


def texts(data):
    return [text for text, _ in blocks(data)]


def notes(data):
    document = read(data, "file")
    return [(n.location, n.marker, Passage(document, n.lines, n.skip).text) for n in document.notes]


@pytest.mark.parametrize(
    "data",
    [
        b"Tides",
        b"\n<!-- saved --><!DOCTYPE html><title>x</title><p>Tides",
        b"<div>Tides</div>",
        b'<?xml version="1.0"?><html><body><p>Tides</p></body></html>',
        "<html><p>Tides".encode("utf-16"),
        b'Content-Type: multipart/related; boundary="b"\n\n--b\nContent-Type: text/html\n'
        b"Content-Transfer-Encoding: base64\n\n" + base64.b64encode(b"<p>Tides") + b"\n--b--",
        word_file(paragraph("Tides")),
    ],
)
def test_content_decides_the_type(data):
    document = read(data, "named.pdf")
    assert [line.text for line in document.lines] == ["Tides"]
    assert "though its name says PDF" in document.warnings[0]


@pytest.mark.parametrize(
    "text", ["<http://example.org/a> Tides", "A PDF opens with %PDF-1.7, always"]
)
def test_text_may_speak_of_other_types(text):
    assert texts(text.encode()) == [text]


@pytest.mark.parametrize(
    ("data", "code", "cause"),
    [
        (b"", "empty", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty", "blank"),
        (bytes(range(256)), "unknown_type", "binary"),
        (bytes(range(1, 256)), "unknown_type", "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "unknown_type", "save it as .docx"),
        (b"{\\rtf1 Tides}", "unknown_type", "RTF"),
        (b"\x89PNG\r\n", "unknown_type", "image"),
        (b'<?xml version="1.0"?><article/>', "unknown_type", "XML"),
        (zipped({"a.pdf": "x"}), "unknown_type", "zip archive"),
        (word_file(paragraph("Tides"))[:-30], "damaged", "Word"),
        (zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "damaged", "Word"),
    ],
)
def test_what_cannot_be_read_is_named(data, code, cause):
    with pytest.raises(RefnetError, match=f"^file: .*{cause}") as caught:
        read(data, "file")
    assert caught.value.code == code


@pytest.mark.parametrize(
    ("declared", "actual", "text"),
    [
        ("iso-8859-1", "cp1252", "„Höhe“ – 1"),
        ("iso-8859-2", "iso-8859-2", "Łódź"),
        ("windows-1251", "cp1251", "Москва"),
        ("Shift_JIS", "cp932", "東京①"),
        ("iso-8859-1", "utf-8", "Höhe"),
        ("utf-16", "utf-8", "Höhe"),
        ("base64", "cp1252", "Höhe"),
    ],
)
def test_a_pages_encoding(declared, actual, text):
    assert texts(f'<html><meta charset="{declared}"><p>{text}'.encode(actual)) == [text]


@pytest.mark.parametrize(
    "markup",
    [
        f'{WORK} <a href="/p">PubMed</a> | <a href="/c">CrossRef</a>',
        f'{WORK} [<a href="/g">Google Scholar</a>] [<a href="/s">Scopus (12)</a>]',
        f'<a href="#call">↑</a> {WORK}<div>View at: <a href="/p">Publisher Site</a></div>',
        f'{WORK}<script>a</script><button>Copy</button><span class="sr-only">opens a tab</span>',
        "<ol><li>Roe A</li><li>Lind B.</li></ol>" + WORK[14:],
        "<div>Roe</div> <div>A</div>, <div>Lind B</div>. <div>Tides of the inner bay</div>. "
        "<div>J Coast Res</div>. <div>1990;4:1-9</div>.",
        "<div>Roe A, Lind B</div><div>Tides of the inner bay</div><p>J Coast Res. 1990;4:1-9.</p>",
        "<b>Roe A, Lind B.</b><i>Tides of the inner bay.</i> J&nbsp;Coast Res. 1990;4:1-9.",
    ],
)
def test_an_entry_reads_as_it_is_shown(markup):
    found = blocks(f"<ul><li>{markup}</li><li>Other</li></ul>")[:-1]
    assert " ".join(text for text, _ in found) == WORK
    assert [markup.joined for _, markup in found[1:]] == [True] * (len(found) - 1)


def test_ligatures_and_loose_accents_are_mended_and_long_addresses_kept():
    address = "https://example.org/" + "a-b/" * 30
    text = (
        f"Mu\u0308ller, The ﬁeld of pre- and post-war\u00ad tides, {address} and 10.1000/a-b, 1–9"
    )
    mended = f"Müller, The field of pre- and post-war tides, {address} and 10.1000/a-b, 1–9"
    assert texts(f"<p>{text}") == texts(text.encode()) == [mended]
    assert texts(word_file(paragraph(text))) == [mended]


def test_a_heading_marks_its_section_and_the_lower_ones():
    page = f"<h2>References</h2><h3>Cited works</h3><h4>Primary</h4><p>{WORK}<h2>Contact</h2><p>B."
    found = dict(blocks(page + "<h2>Cited by</h2><p>C."))
    assert [found[text].section for text in (WORK, "B.", "C.")] == [1, 0, ELSEWHERE]


def test_a_pop_up_copy_of_an_entry_is_dropped():
    entry = WORK + " With a longer remark."
    found = blocks(f'<div hidden>{entry}</div><p>A<a href="#r1">1</a><ol><li id="r1">{entry}</ol>')
    assert [markup.called for text, markup in found if text == entry] == [True]


def test_a_dash_is_a_bullet_in_a_dashed_list_alone():
    typed = f"Aims:\n- Bells\n- Tolls\nReferences\n{WORK}\n- Dykes. 1991."
    assert texts(typed.encode()) == [
        "Aims:",
        "Bells",
        "Tolls",
        "References",
        WORK,
        "- Dykes. 1991.",
    ]


def test_the_notes_of_a_page_and_of_a_text():
    page = '<p>Bells.<a href="#fn1">[1]</a><ol><li id="fn1"><a href="#up">^</a> See Roe.</ol>'
    assert notes(page.encode()) == [("footnote", "1", "See Roe.")]
    typed = b"Bells.1\n\nNotes\n\n1. See Roe,\nTides.\n2. Ibid.\n\nReferences\n1. Roe"
    assert notes(typed) == [("endnote", "1", "See Roe, Tides."), ("endnote", "2", "Ibid.")]


@pytest.mark.parametrize(
    ("note", "stated"),
    [
        ("<cite>Roe. <a href=/t>Tides</a>. <q>It rose.</q></cite>", ["Roe. Tides."]),
        ("<cite>Roe.</cite>, <cite>Lind.</cite> But see <cite>Abel.</cite>", ["Roe.", "Lind."]),
        ("<cite>Tides</cite>, London 1990.", []),
    ],
)
def test_a_note_may_state_its_citations(note, stated):
    page = f'<p>Bells.<a href="#fn1">[1]</a><ol><li id="fn1">{note}</ol>'
    assert read(page.encode(), "file").notes[0].stated == stated


def test_a_word_file_has_its_real_notes():
    body = paragraph("Bells.", call(2), call(1, "endnote"), " Tolls.", call(1))
    data = word_file(body, ["Ibid.", "See Roe.\nAnd <b>Lind</b>."], ["Later."])
    assert notes(data) == [
        ("footnote", "1", "See Roe. And <b>Lind</b>."),
        ("endnote", "1", "Later."),
        ("footnote", "2", "Ibid."),
    ]
    assert texts(data)[-1] == "Bells. Tolls."


def test_notes_are_numbered_as_word_prints_them():
    star = '<w:r><w:footnoteReference w:customMarkFollows="1" w:id="1"/><w:t>*</w:t></w:r>'
    restart = '<w:sectPr><w:footnotePr><w:numRestart w:val="eachSect"/></w:footnotePr></w:sectPr>'
    body = paragraph(f"<w:pPr>{restart}</w:pPr>", star, call(2), f"<w:del>{call(3)}</w:del>")
    body += paragraph(run("Two."), call(4), call(1, "endnote"), call(2, "endnote")) + restart
    data = word_file(body, ["* Thanks.", "A.", "Gone.", "B."], ["C.", "D."], "<w:endnotePr/>")
    marked = [(marker, text) for _, marker, text in notes(data)]
    assert marked == [("*", "Thanks."), ("1", "A."), ("1", "B."), ("i", "C."), ("ii", "D.")]
    assert [note.chapter for note in read(data, "file").notes[:3]] == [0, 0, 1]


@pytest.mark.parametrize(
    ("limit", "data"),
    [
        ("file_mb", b"word " * 300_000 + b"\n"),
        ("unpacked_mb", word_file(" " * 1_500_000)),
        ("pages", b"line\n" * 200),
        ("pages", b"<html>" + b"<p>line" * 200),
        ("pages", word_file(paragraph("line") * 200)),
        ("page_characters", b"two words"),
        ("html_depth", b"<div>" * 20 + b"deep"),
        ("html_depth", word_file(paragraph("deep"))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_limit_names_its_flag(limit, data):
    with pytest.raises(RefnetError, match=f"^file: .*--max-{limit.replace('_', '-')} ") as caught:
        read(data, "file", options=ReadOptions(limits=Limits(**{limit: 1})))
    assert caught.value.code == "too_large"


UNDER_A_CAP = """
import resource, sys
from refnet import Limits, RefnetError
from refnet.read import read
from refnet.read.source import load
resource.setrlimit(resource.RLIMIT_DATA, (300 << 20, 300 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
for path in sys.argv[1:]:
    try:
        read(load(path, Limits())[1], path)
    except RefnetError as error:
        print(error.message.split("; ")[1].split()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_the_default_limits_refuse_under_a_cap_on_memory_and_time(tmp_path):
    words = "ab " * 8_000_000
    files = [
        ("--max-file-mb", b""),
        ("--max-unpacked-mb", zipped({"word/document.xml": bytes(210_000_000)})),
        ("--max-pages", zipped({"word/document.xml": f"<w:p {MAIN}>" + "<w:p/>" * 4_000_000})),
        ("--max-page-characters", words.encode()),
        ("--max-page-characters", f"<p>{words}".encode()),
        ("--max-page-characters", word_file(paragraph(words))),
        ("--max-html-depth", b"<div>" * 1_000_000),
    ]
    paths = [tmp_path / str(number) for number in range(len(files))]
    for path, (_, data) in zip(paths, files, strict=True):
        path.write_bytes(data)
    with paths[0].open("wb") as sparse:
        sparse.truncate(50_000_000_000)
    done = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *paths], capture_output=True, text=True
    )
    assert (done.stdout.split(), done.stderr) == ([flag for flag, _ in files], "")


def assert_lines_or_our_error(data):
    try:
        document = read(data, "file")
    except RefnetError as error:
        assert error.message.startswith("file: ")
        return
    assert all(line.text.strip() and line.text.encode() for line in document.lines)
    assert all(note.lines for note in document.notes)


TAGS = ["p", "div", "li", "ol", "ul", "table", "tr", "td", "dt", "dd", "a", "b", "h2", "pre"]
TAGS += ["br", "span", "sup", "script", "svg", "meta", "body", "html"]
ATTRIBUTES = ["", ' id="fn1"', ' href="#fn1"', " href", ' href="https://doi.org/10.1000/a"']
ATTRIBUTES += [" hidden", ' class="note"', " class", ' name="citation_doi"']
WORDS = [WORK, "1", "[1]", "1.", ",", " ", "\n", "- ", "•", "Notes", "References", "PDF", "&#0;"]
SOUP = st.lists(
    st.builds("<{}{}>".format, st.sampled_from(TAGS), st.sampled_from(ATTRIBUTES))
    | st.builds("</{}>".format, st.sampled_from(TAGS))
    | st.sampled_from(WORDS)
    | st.text(max_size=5),
    max_size=40,
)


@given(SOUP)
def test_any_html(parts):
    assert_lines_or_our_error("".join(["<html>", *parts]).encode())


@given(st.binary() | st.lists(st.sampled_from(WORDS) | st.text()).map("\n".join).map(str.encode))
def test_any_text_or_bytes(data):
    assert_lines_or_our_error(data)


@given(st.data())
def test_any_damage_to_a_word_file_or_to_its_xml(data):
    body = paragraph("Bells.", call(1), call(1, "endnote")) + "<w:sectPr/>"
    at, width = data.draw(st.integers(0, 700)), data.draw(st.integers(0, 20))
    junk, whole = data.draw(st.binary(max_size=4)), word_file(body, [WORK], [WORK])
    assert_lines_or_our_error(whole[:at] + junk + whole[at + width :])
    at %= len(body)
    assert_lines_or_our_error(word_file(body[:at] + body[at + width :], [WORK], [WORK]))


def test_the_lines_of_one_item_are_no_list_of_authors():
    page = b"<ul><li><b>Tolls and tides</b><br>Ann Roe, Tom Hale<br>River Studies, 2019</ul>"
    assert texts(page) == ["Tolls and tides.", "Ann Roe, Tom Hale.", "River Studies, 2019"]
