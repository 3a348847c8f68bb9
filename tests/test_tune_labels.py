"""The labels file, the other formats, and labels for what nobody has tagged."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refnet.errors import RefnetError
from refnet.labels import FIELDS
from refnet.tag.tokens import tokenise
from refnet.train.example import Example, Span, concatenate, from_markup
from refnet.train.gold import read_gold
from refnet.train.targets import target
from refnet.train.tune.annotation import read_annotation, write_annotation
from refnet.train.tune.labelled import read_labelled
from refnet.train.tune.weak import Dictionary, partly_labelled, unbroken

ENTRY = "<author>Roe, Ada</author> (<year>1990</year>): <title>Tides</title>. <place>Kiel</place>."
EXCITE = (
    "<author><surname>Roe</surname>, <given-names>Ada</given-names></author> (<year>1990</year>):"
    " <title>Tides</title>. <other>Kiel</other>."
)
SEQUENCE = (
    "<sequence>\n<author>Roe, Ada</author> <date>(1990):</date>\n<title>Tides.</title></sequence>"
)
BIBL = "<bibl><author>Roe, Ada</author> (<date>1990</date>):<lb/>\n<title>Tides</title></bibl>"
FORMATS = {  # a file's name, its head, a label and its foot
    "refnet": ("a.refnet.txt", "# refnet labels 1\n[entries]\n", ENTRY, ""),
    "excite": ("a.xml", "", EXCITE, ""),
    "anystyle": ("a.xml", '<?xml version="1.0"?>\n<dataset>\n', SEQUENCE, "</dataset>"),
    "grobid": (
        "a.training.references.tei.xml",
        "<TEI><!-- <bibl>\n --><listBibl>\n",
        BIBL,
        "</listBibl></TEI>",
    ),
}
BITS = st.sampled_from(["<title>", "</ref>", "&lt;", "&", "<", "#", "[notes]", "é", "a b", "&#35;"])
TEXTS = st.lists(BITS, min_size=1, max_size=3).map("".join)


@given(st.lists(st.tuples(TEXTS, st.sampled_from(FIELDS[1:])), min_size=1, max_size=3), TEXTS)
def test_any_text_comes_back_from_the_file_with_its_labels(values, prose):
    entry = concatenate(Example(text, [Span(0, len(text), (label,))]) for text, label in values)
    entry.references = [Span(0, len(entry.text), ("full",))]
    notes = [concatenate([prose, entry, prose]), Example(prose)]
    read = read_annotation(write_annotation([entry], notes).encode(), "a")
    assert (list(read.entries.values()), list(read.notes.values())) == ([entry], notes)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_only_an_edit_marks_guesses_as_checked_however_they_are_saved(encoding):
    text = write_annotation([from_markup(ENTRY.replace("Roe", "Röe"))], [], guessed=True)
    saved = text.replace("\n", "\r\n")
    assert read_annotation(saved.encode(encoding), "a").untouched
    assert not read_annotation(saved.replace(": no", ": yes").encode(encoding), "a").untouched


def test_a_newer_format_asks_for_an_upgrade():
    with pytest.raises(RefnetError, match="format 2.*upgrade"):
        read_annotation(b"# refnet labels 2\n", "a")


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_is_read_and_a_bad_label_costs_only_itself(format, tmp_path):
    name, head, good, foot = FORMATS[format]
    unclosed, unknown = good.replace("</title>", ""), good.replace("author>", "autor>")
    (tmp_path / name).write_text(head + "\n".join([good, unclosed, unknown, good, foot]))
    (tmp_path / "a.pdf").touch()
    (file,) = read_labelled(tmp_path)
    assert (file.format, file.document) == (format, tmp_path / "a.pdf")
    first, step = head.count("\n") + 1, good.count("\n") + 1
    assert [str(problem) for problem in file.problems] == [
        f"{tmp_path / name}:{first + step}: <title> is not closed",
        f"{tmp_path / name}:{first + 2 * step}: unknown tag <autor>; did you mean <author>?",
    ]
    (gold,) = read_gold(tmp_path)
    assert [(r["fields"]["title"], r["fields"]["year"]) for r in gold.full] == [
        ("Tides", "1990")
    ] * 2


def test_a_file_that_holds_no_labels_is_one_problem(tmp_path):
    (tmp_path / "a.xml").write_text("<?xml version='1.0'?><feed><title>News</title></feed>")
    (tmp_path / "b.refnet.txt").write_bytes(b"\0\1")
    (tmp_path / "c.xml").write_text("<dataset><sequence><title>A & B</title></sequence></dataset>")
    causes = [problem.cause for file in read_labelled(tmp_path) for problem in file.problems]
    assert [cause[:12] for cause in causes] == ["holds no lab", "is not a tex", "not XML: not"]


@pytest.mark.parametrize(("guessed", "format"), [(True, "excite"), (False, "refnet")])
def test_of_two_files_for_one_document_the_checked_one_counts(guessed, format, tmp_path):
    (tmp_path / "a.pdf").touch()
    (tmp_path / "a.xml").write_text(EXCITE)
    text = write_annotation([from_markup(ENTRY)], [], guessed=guessed)
    (tmp_path / "a.refnet.txt").write_text(text)
    assert [file.format for file in read_labelled(tmp_path)] == [format]


def test_a_note_gives_gold_for_each_of_its_references(tmp_path):
    note = from_markup(f"See <ref>{ENTRY}</ref> and <short><ibid>ibid</ibid>.</short>")
    (tmp_path / "a.refnet.txt").write_text(write_annotation([], [note, Example("Prose.")]))
    ((full, short),) = (gold.references for gold in read_gold(tmp_path / "a.refnet.txt"))
    assert (full["raw"], full["fields"]["place"]) == ("Roe, Ada (1990): Tides. Kiel.", "Kiel")
    assert short["kind"] == "short"


@given(st.dictionaries(st.integers(0, 15), st.sampled_from(["author", "title", "place", "year"])))
def test_each_field_is_one_run_and_its_edges_were_guessed(guesses):
    runs = unbroken(guesses)
    labels = [run.label for run in runs if run.label != "year"]
    assert len(labels) == len(set(labels)) and bool(runs) == bool(guesses)
    assert all(guesses[run.start] == guesses[run.end - 1] == run.label for run in runs)
    assert all(one.end <= other.start for one, other in itertools.pairwise(runs))


def test_a_stray_guess_is_outvoted_and_the_gaps_stay_open():
    text = "Roe: Tides of Kiel and tolls. Harbour Review, Oslo"
    guesses = {0: "author", 2: "title", 4: "place", 6: "title", 11: "place"}
    example = partly_labelled(text, tokenise(text), guesses)
    assert example.values("title") == ["Tides of Kiel and tolls"]
    wanted = target(example)
    harbour = {FIELDS[i] for i in wanted.fields[8].nonzero()[0]}
    assert {"title", "container", "place", "outside"} <= harbour and "author" not in harbour
    assert wanted.extents.all()


def test_the_dictionary_knows_words_of_one_field_and_a_librarys_whole_values():
    tagged = [from_markup(ENTRY)] * 3 + [from_markup("<title>On Kiel, again</title>")]
    dictionary = Dictionary(tagged, [("container", "Annals of Dredging"), ("title", "Mud")])
    text = "Mud Tides by Kiel, ANNALS OF DREDGING"
    assert dictionary.words(text, tokenise(text)) == {1: "title"}
    assert dictionary.phrases(text, tokenise(text)) == dict.fromkeys((5, 6, 7), "container")
