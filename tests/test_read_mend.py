import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refnet.document import Document, Line, Page
from refnet.read.mend import mend
from refnet.read.passage import Passage


@pytest.mark.parametrize(
    ("pasted", "mended"),
    [
        ("Hafen- ordnung und Zoll", "Hafenordnung und Zoll"),
        ("Studi- en zur Zunft", "Studien zur Zunft"),
        ("Schleswig- Holstein", "Schleswig-Holstein"),
        ("self- esteem, evidence- based", "self-esteem, evidence-based"),
        ("a self- ish act", "a selfish act"),
        ("state-of- the-art", "state-of-the-art"),
        ("Küsten\xad schutz", "Küstenschutz"),
        ("pp. 112- 140 and 7– 9", "pp. 112-140 and 7–9"),
        ("doi:10.5555/ab12- 0034-x.", "doi:10.5555/ab12-0034-x."),
        ("doi: 10. 5555/ tide.2019. 0412", "doi: 10.5555/tide.2019.0412"),
        ("<https://tides.example. org/a/ b_1.pdf>.", "<https://tides.example.org/a/b_1.pdf>."),
        ("http:// www.example.org/long- name", "http://www.example.org/long-name"),
        ("Schiﬀahrt und Auﬂage", "Schiffahrt und Auflage"),
        ("M¨uhlbach, Mu¨hlbach, Mu ¨hlbach", "Mühlbach, Mühlbach, Mühlbach"),
        ("Garc´ıa, Jose´, Fran¸cois, Dvoˇrak", "García, José, François, Dvořak"),
        ("Pen\u0303a", "Peña"),
        ("a\xa0b\u2009c\t d\x00\x1b\u200b(cid:12)", "a b c d"),
    ],
)
def test_mends(pasted, mended):
    assert mend(pasted) == mended


@pytest.mark.parametrize(
    "text",
    [
        "Wasser- und Wegerecht",
        "Ein- u. Ausfuhr, Ein- bzw. Ausfuhr",
        "pre- and post-war, short- to medium-term",
        "land- och sjöfart",
        "micro- et macroéconomie",
        "Tides - a history",
        "l´histoire d`Italia, O´Arty, Miller´s",
        "https://example.org/a. Accessed 3 May 2020",
        "https://example.org/ 12.03.2020",
        "https://example.org/a.pdf https://example.org/b",
        "doi:10.5555/abc. 2019.",
        "www.example.org/~quill and elsewhere",
    ],
)
def test_leaves_alone(text):
    assert mend(text) == text


@settings(derandomize=True, max_examples=300)
@given(st.text() | st.text("aeı-–´¨\u0301\xad /.10:htpw"))
def test_any_string_comes_out_clean(text):
    mended = mend(text)
    assert mended == " ".join(mended.split())
    assert not any(unicodedata.category(char) in ("Cc", "Cf") for char in mended)


def document(*texts):
    lines = [
        Line(text=text, page=1, x0=0, x1=len(text), top=10 * i, bottom=10 * i + 8, size=8)
        for i, text in enumerate(texts)
    ]
    return Document(pages=[Page(width=100, height=100)], lines=lines)


def test_the_documents_own_spelling_decides_a_hyphen():
    assert Passage(document("a tide-", "mill"), [0, 1]).text == "a tidemill"
    assert Passage(document("a tide-", "mill", "The tide-mill."), [0, 1]).text == "a tide-mill"


def test_boxes_follow_the_text_across_a_mended_break():
    passage = Passage(document("12 See Hafen-", "ordnung, 4.", "unused"), [0, 1], skip=3)
    assert passage.text == "See Hafenordnung, 4."
    boxes = passage.boxes(4, 16)
    assert [(box.x0, box.x1, box.top) for box in boxes] == [(7, 13, 0), (0, 7, 10)]
    assert len(passage.boxes(0, 3)) == 1


@settings(derandomize=True)
@given(st.lists(st.text("ab1-/. ", min_size=1).map(str.strip).filter(bool), min_size=1))
def test_joining_loses_only_hyphens(texts):
    passage = Passage(document(*texts), range(len(texts)))
    drop = str.maketrans("", "", "- ")
    assert passage.text.translate(drop) == "".join(texts).translate(drop)
