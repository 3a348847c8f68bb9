"""Each corpus's conventions, brought to ours. The strings are invented."""

import gzip

import pytest

from refnet.labels import FIELDS
from refnet.train.corpora import anystyle, excite, tei, venice
from refnet.train.example import from_markup
from refnet.train.targets import target


def allowed(example, word):
    """The labels that training allows the first token that reads `word`."""
    wanted = target(example)
    row = [example.text[a:b] for a, b in wanted.offsets].index(word)
    return {label for label, may in zip(FIELDS, wanted.fields[row], strict=True) if may}


def test_excite_leaves_open_what_it_does_not_tell_apart():
    line = (
        "<editor>Hafenamt Emden</editor> (<year>1999</year>): <title>Ebbe</title>. "
        "<other>2. Aufl., Kiel</other>, S. <fpage>12</fpage>-<lpage>14</lpage>"
    )
    example = excite.read_line(line, "a")
    assert allowed(example, "Hafenamt") == {"organisation", "author"}
    assert allowed(example, "Kiel") >= {"place", "edition"}
    assert allowed(example, "S") == {"outside"}
    assert example.values("locator") == example.values("pages") == ["12-14"]


def test_excite_joins_names_and_trusts_an_editor_mark():
    line = (
        "<author><surname>Roe</surname>, <given-names>A.</given-names></author>/"
        "<author><surname>Poe</surname></author> (Hrsg.): <title>Ebbe</title></other>"
    )
    example = excite.read_line(line, "a")
    assert example.text == "Roe, A./Poe (Hrsg.): Ebbe"
    assert example.values("editor") == ["Roe, A./Poe"]


def test_anystyle_loses_its_cue_words(tmp_path):
    (tmp_path / "a.xml").write_text(
        "<dataset><sequence><author>Roe, A.</author><title>Tides.</title>"
        "<journal>In Harbours,</journal><volume>vol. 12, no. 3,</volume><pages>pp. 5-9</pages>"
        "<date>(May 1999).</date></sequence></dataset>"
    )
    (example,) = anystyle.read(tmp_path / "a.xml")
    assert [example.values(label) for label in ("volume", "issue", "year")] == [
        ["12"],
        ["3"],
        ["1999"],
    ]
    assert all(allowed(example, cue) == {"outside"} for cue in ("In", "vol", "pp", "May"))


def test_a_tei_monograph_is_the_container_of_a_part(tmp_path):
    (tmp_path / "a.xml").write_text(
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><bibl><author>A. Roe</author>, '
        '<title level="a">Tides</title>, <title level="m">Harbours</title></bibl>'
        '<bibl><author>B. Poe</author>, <title level="m">Tolls</title></bibl></TEI>'
    )
    part, book = tei.read_citations(tmp_path / "a.xml")
    assert (allowed(part, "Harbours"), allowed(book, "Tolls")) == ({"container"}, {"title"})


def test_venice_lines_are_joined_into_references(tmp_path):
    rows = ["Cfr o o o", "Roe author b-secondary b-r", ", author i-secondary i-r"]
    rows += ["Le title i-secondary i-r", "ma title i-secondary i-r", "- title i-secondary i-r", ""]
    rows += ["ree title i-secondary i-r", "cit abbreviation e-secondary e-r", ""]
    (tmp_path / "lines.gz").write_bytes(gzip.compress("\n".join(rows).encode()))
    (example,) = venice.read_lines(tmp_path / "lines.gz")
    assert example.text == "Cfr Roe, Le maree cit"
    assert example.references == [(4, 21, ("short",))]


@pytest.mark.parametrize("markup", ["<ref>a", "a</title>", "<ref><ref>a</ref>"])
def test_unbalanced_markup_is_refused(markup):
    with pytest.raises(ValueError, match="unclosed|unmatched"):
        from_markup(markup)
