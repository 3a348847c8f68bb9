"""annotate and finetune, on generated papers. They run in this process, to load torch once."""

import json
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import torch
from test_encoder import tiny  # noqa: F401 (a fixture)

import refnet
from refnet import checkpoint
from refnet.checkpoint import Checkpoint, identify
from refnet.classify.classifier import Stage
from refnet.classify.forest import Forest
from refnet.cli import main
from refnet.prepare import Preparer
from refnet.tag.encoder import Encoder
from refnet.train import fit_tagger
from refnet.train.compare import Count
from refnet.train.tune.adapt import joined
from refnet.train.tune.run import hold_back, read_samples
from refnet.train.tune.verdict import Comparison

ROOT = Path(__file__).parent.parent
HEAD = "# refnet labels 1\n[entries]\n"
ENTRY = "<author>Roe, Ada</author> (<year>199{}</year>): <title>Tides</title>.\n"
BIBTEX = "@book{a, author = {Roe, Ada}, title = {The Tolls of the Sound}, address = {Leiden}}"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        ended = main([*map(str, arguments)])
        printed = capsys.readouterr()
        assert ended == status, printed.err
        return printed.out + printed.err

    return run


def strings(count=1, more=""):
    Path("a.refnet.txt").write_text(HEAD + "".join(map(ENTRY.format, range(count))) + more)
    return "a.refnet.txt"


def test_the_manuals_commands_teach_a_new_note_style(run, monkeypatch):
    write_papers = runpy.run_path(str(ROOT / "benchmarks" / "note_papers.py"))["write_papers"]
    write_papers(Path("papers"), 4, seed=1, notes=8)
    write_papers(Path("test-papers"), 1, seed=2, notes=16)
    Path("more-papers").mkdir()
    Path("more-papers/list.txt").write_text("Roe, Ada: The Tolls of the Sound. Leiden 1988.\n")
    Path("library.bib").write_text(BIBTEX)
    shutil.copy("test-papers/paper-1.pdf", "new-paper.pdf")
    monkeypatch.setitem(sys.modules, "typst", None)  # as without the train extra
    manual = (ROOT / "docs" / "fine-tuning.md").read_text("utf-8")
    printed = []
    for command in re.findall(r"^refnet (.*)", manual, re.M):
        printed.append(run(*shlex.split(command, comments=True)))
        if command.startswith("annotate"):  # the person's part
            assert len(list(Path("labelled").glob("*.refnet.txt"))) == 4
            for labels in Path("papers").glob("*.refnet.txt"):
                shutil.copy(labels, "labelled")
    assert len(printed) == 5
    assert re.search(r"before +after.*\nauthor.*all fields.*too small to tell", printed[1], re.S)
    name = json.loads(printed[2])["model"]
    assert name.startswith("my-model-") and name in printed[1]
    before, after = (
        json.loads(run("evaluate", "test-papers", "--json", *model).partition("\n")[0])["figures"]
        for model in ([], ["--model", "my-model"])
    )
    assert after["all"]["fields"]["f1"] > before["all"]["fields"]["f1"] + 0.05
    assert Checkpoint("my-model-2").manifest["data"]["unlabelled"] == 1


def test_annotate_keeps_corrections_and_namesakes_and_goes_on_after_a_failure(run, paper):
    Path("other").mkdir()
    Path("other/paper.html").write_text("<html><body><p>Nothing is cited here.</p></body></html>")
    Path("broken.pdf").write_bytes(b"%PDF-1.4\n")
    printed = run("annotate", paper, "broken.pdf", "other", "-o", "data", status=1)
    assert "broken.pdf: " in printed
    assert printed.index("paper-2.refnet.txt") < printed.index("paper.refnet.txt")  # least sure
    assert {path.name for path in Path("data").iterdir()} == {
        *("paper.pdf", "paper.refnet.txt", "paper-2.html", "paper-2.refnet.txt")
    }
    assert "nobody has checked" in run("finetune", "data", "-o", "model", status=1)
    labels = Path("data/paper.refnet.txt")
    labels.write_text(edited := labels.read_text("utf-8").replace(": no", ": yes", 1), "utf-8")
    assert "kept" in run("annotate", *Path("data").iterdir(), "-o", "data")
    assert labels.read_text("utf-8") == edited and len(list(Path("data").iterdir())) == 4

    labels.write_text(edited.replace("[entries]\n", f"[entries]\n{ENTRY.format(0)}"), "utf-8")
    line = edited[: edited.index("[entries]\n")].count("\n") + 2
    printed = run("finetune", "data", "-o", "model", "--strict", status=1)
    assert f"{labels}:{line}: this reference is not in {Path('data/paper.pdf')}" in printed

    labels.write_text(edited.partition("[notes]\n")[0], "utf-8")
    assert "no telling" in run("finetune", "data", "-o", "model", "--reader", "pdfium")
    old, new = Checkpoint(), Checkpoint("model")
    assert len(new.classifier().smooth.forest.roots) > len(old.classifier().smooth.forest.roots)
    assert len(new.scoring().full.profiles) > len(old.scoring().full.profiles)


def test_notes_that_another_format_leaves_unlabelled_are_not_learnt_as_prose(paper, tmp_path):
    found = refnet.extract(paper).references
    entry = next(reference for reference in found if reference.location == "bibliography")
    shutil.copy(paper, tmp_path / "a.pdf")
    (tmp_path / "a.xml").write_text(f"<title>{entry.raw}</title>", "utf-8")
    (sample,) = read_samples(tmp_path, Preparer(reader="pdfium").prepare)
    assert sample.paper.notes and not sample.notes and not sample.gold.notes_labelled
    assert len(sample.paper.entries) == 1 and sample.paper.unknown  # nor are the other entries


def test_training_stops_when_over_a_tenth_of_the_labels_are_bad(run):
    printed = run("finetune", strings(8, "<title>Open\n"), "-o", "model", status=1)
    assert "a.refnet.txt:11: <title> is not closed" in printed and "over a tenth" in printed
    assert not Path("model").exists()
    (sample,) = read_samples(Path(strings(9, "<title>Open\n")), None)
    assert len(sample.entries) == 9


def test_the_shipped_model_and_other_folders_are_never_overwritten(run):
    Path("thesis").mkdir()
    Path("thesis/model.json").write_text("{}")
    for output in (Checkpoint().folder, Checkpoint().folder / "in", "thesis", "thesis/model.json"):
        assert "choose another" in run("finetune", strings(), "-o", output, status=2)
    assert Path("thesis/model.json").read_text() == "{}"


def test_annotate_refuses_to_label_part_of_a_document(run, paper):
    assert "no --pages" in run("annotate", paper, "--pages", "1", "-o", "data", status=2)


def test_the_only_document_that_teaches_anything_is_not_held_back(run):
    Path("b.refnet.txt").write_text(HEAD)
    Path("b.html").write_text("<html><body><p>Nothing is cited here.</p></body></html>")
    strings()
    samples = read_samples(Path(), Preparer().prepare)
    assert len(samples) == 2 and not hold_back(samples)


def test_an_interrupted_run_ends_as_an_unbroken_one_does(run, monkeypatch):
    run("finetune", strings(), "-o", "whole/model", "--device", "cpu")
    drawn, draw = [], fit_tagger._draw

    def interrupting(*arguments):
        drawn.append(None)
        if len(drawn) == 7:
            raise KeyboardInterrupt
        return draw(*arguments)

    monkeypatch.setattr(fit_tagger, "_draw", interrupting)
    run("finetune", strings(), "-o", "model", "--device", "cpu", status=130)
    assert "Going on" in run("finetune", strings(), "-o", "model", "--device", "cpu")
    assert len(drawn) == 13  # twelve rounds, and the one that was cut short
    assert identify("model") == identify("whole/model")
    assert not Path("model/.tuning").exists()


def test_a_model_with_an_encoder_is_tuned_and_tuned_again(run, tiny):  # noqa: F811
    stock = Checkpoint()
    tagger = stock.tagger(torch.device("cpu"))
    tagger.network.encoder = Encoder.pretrained(str(tiny), tagger.network.sizes.token)
    checkpoint.save(Path("zero"), {"name": "zero"}, stock.classifier(), tagger, stock.scoring())
    run("finetune", strings(), "--model", "zero", "-o", "one")
    assert "starts from" in run("finetune", strings(), "--model", "one", "-o", "one", status=2)
    Path("list.txt").write_text("Poe, Ben (1988): Tolls.")
    run("finetune", strings(), "--unlabelled", "list.txt", "--model", "one", "-o", "two")
    two = Checkpoint("two")
    assert two.manifest["tuned_from"] == Checkpoint("one").name != two.name
    assert two.tagger(torch.device("cpu")).network.encoder.project.weight.abs().max() > 0


def test_what_the_starting_model_has_learnt_from_is_not_held_back(run):
    samples = read_samples(Path(strings(80)), None)
    held = hold_back(samples)
    assert (len(samples), len(held)) == (8, 2)
    again = hold_back(samples, [sample.key[:16] for sample in held])
    assert again and not [sample for sample in again if sample in held]


def test_joined_forests_vote_by_weight_whatever_their_features():
    from sklearn.ensemble import RandomForestClassifier

    rng = np.random.default_rng(0)
    columns = {name: rng.random(60) for name in "abc"}

    def stage(features):
        rows = np.array([columns[name] for name in features]).T
        model = RandomForestClassifier(3, random_state=0).fit(rows, rng.integers(5, size=60))
        return Stage(features, Forest.from_sklearn(model, 5))

    old, new = stage(["a", "b"]), stage(["c", "a"])
    both = joined(old, new, 0.3)
    both.forest.check(3, 5)
    mean = 0.7 * old.predict(columns) + 0.3 * new.predict(columns)
    assert np.allclose(both.predict(columns), mean, atol=1e-5)


@pytest.mark.parametrize(
    ("errors", "verdict"),
    [
        ([5, 6, 4, 5], "is better: it makes 49% fewer"),
        ([10, 10, 10, 10], "no better"),
        ([0, 14, 9, 14], "too small to tell that from chance"),
        ([1, 1], "too small to tell whether"),
    ],
)
def test_the_verdict_claims_no_more_than_the_sample_shows(errors, verdict):
    before, after = (
        [{"fields": Count(100, wrong, 0)} for wrong in side]
        for side in ([10] * len(errors), errors)
    )
    assert verdict in Comparison(before, after, 60).verdict()
