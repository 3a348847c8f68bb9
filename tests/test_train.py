"""`refnet train` and `refnet evaluate` on a corpus of generated papers."""

import json
import random
import shutil

import pytest
import typst

from refnet import Reference
from refnet.checkpoint import Checkpoint
from refnet.cli import main
from refnet.record import Fields
from refnet.train import fit_tagger
from refnet.train.evaluate import Report
from refnet.train.gold import Gold
from refnet.train.synthetic.grammar import Writer

CONFIG = """
name = "tiny"
validation = 0.3
[tagger]
rounds = 3
examples_a_round = 250
batch_tokens = 250
learning_rate = 0.02
sizes = { word = 8, piece = 4, character = 8, spelling = 16, token = 32, hidden = 24, layers = 1 }
shares = { excite = 300 }
[forest]
trees = 9
folds = 2
[synthetic]
entries = 0
notes = 40
papers = 1
pages = 2
"""


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    (folder / "excite").mkdir()
    (folder / "tiny.toml").write_text(CONFIG)
    writer = Writer(random.Random(0), "en")
    for number in range(8):
        source, lines = "#lorem(200)\n= References\n#set par(hanging-indent: 1em)\n", []
        for _ in range(10):
            name, title, city, press = map(writer.write, ("surname", "heading", "city", "press"))
            year = writer.write("recent")
            source += f'#"{name}, A. ({year}): {title}. {city}: {press}."\n\n'
            lines.append(
                f"<author>{name}, A.</author> (<year>{year}</year>): <title>{title}</title>. "
                f"<other>{city}</other>: <publisher>{press}</publisher>."
            )
        (folder / "excite" / f"{number}.pdf").write_bytes(typst.compile(source.encode()))
        (folder / "excite" / f"{number}.xml").write_text("\n".join(lines), "utf-8")
    return folder


def train(corpus, output, config="tiny.toml"):
    return main(["train", str(corpus), "-o", str(output), "--config", str(corpus / config)])


@pytest.fixture(scope="module")
def model(corpus):
    assert train(corpus, corpus / "model") == 0
    return corpus / "model"


def test_the_trained_model_has_learnt_the_corpus(corpus, model, capsys):
    assert main(["evaluate", str(corpus / "excite"), "--model", str(model), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)["figures"]["all"]
    assert figures["references"]["gold"] == 80 and figures["references"]["f1"] > 0.9
    assert figures["year"]["f1"] > 0.9 and figures["title"]["f1"] > 0.7
    manifest = Checkpoint(model).manifest
    assert manifest["name"] == "tiny" and manifest["validation"]["references"]["gold"] > 0


def test_an_interrupted_run_resumes_and_ends_with_the_same_model(
    corpus, model, tmp_path, monkeypatch
):
    batches, rounds = fit_tagger._batches, []

    def interrupting(*arguments):
        rounds.append(1)
        if len(rounds) == 3:
            raise KeyboardInterrupt
        return batches(*arguments)

    monkeypatch.setattr(fit_tagger, "_batches", interrupting)
    assert (train(corpus, tmp_path), train(corpus, tmp_path), len(rounds)) == (130, 0, 4)
    assert Checkpoint(tmp_path).manifest == Checkpoint(model).manifest


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ("[tagger]\nround = 3", "unknown setting tagger.round"),
        ("seed = 'one'", "seed must be of type int"),
        ("[tagger]\nrounds = 0", "tagger.rounds must be above 0"),
        ("[tagger.shares]\nexcit = 3", "unknown source tagger.shares.excit"),
        ("validation = 1.5", "validation must be below 1"),
        ("seed =", "bad.toml: Invalid value"),
    ],
)
def test_a_bad_config_is_named(corpus, tmp_path, capsys, config, cause):
    (corpus / "bad.toml").write_text(config)
    assert train(corpus, tmp_path, "bad.toml") == 1
    assert cause in capsys.readouterr().err


def test_a_folder_without_labelled_papers_is_refused(corpus, tmp_path, capsys):
    shutil.copy(corpus / "tiny.toml", tmp_path)
    assert train(tmp_path, tmp_path / "model") == 1
    assert "no labelled papers" in capsys.readouterr().err


def test_what_the_labels_cannot_judge_is_set_aside(tmp_path):
    labelled = [
        {"raw": "Roe, Tides, Kiel 1999", "fields": {"title": "Tides", "year": "1999"}},
        {"raw": "Poe, Harbour Tolls of the North, Leiden 2004", "fields": {"year": "2004"}},
    ]
    gold = Gold("a", "list", labelled, ["title", "year"], tmp_path, notes_labelled=False)
    found = [
        {"raw": "Roe, Tides, Kiel 1999.", "fields": Fields(title="Tides", year="1990")},
        {"raw": "Contents of the next issue"},
        {"raw": "Ibid.", "kind": "short"},
        {"raw": "Zed, Bells, Bonn 1888", "location": "footnote"},
    ]
    report = Report()
    report.add_document(gold, [Reference(id="r", confidence=1, **each) for each in found])
    figures = report.figures["list"]
    assert figures["references"] == {"precision": 0.5, "recall": 0.5, "f1": 0.5, "gold": 2}
    assert (figures["title"]["f1"], figures["year"]["f1"]) == (1, 0)
    assert [error.split("\t")[1] for error in report.errors] == ["year", "wrong", "missed"]


def test_evaluate_says_what_it_could_not_read(paper, tmp_path, capsys):
    (tmp_path / "gold").mkdir()
    (tmp_path / "gold" / "cut.pdf").write_bytes(paper.read_bytes()[:500])
    references = [
        {"raw": "Roe, Tides, 1999", "fields": {"year": "1999"}},
        {"raw": "A", "fields": None},
    ]
    rows = (json.dumps({"id": name, "references": references}) for name in ("cut", "absent"))
    (tmp_path / "gold.jsonl").write_text("\n".join(rows))
    assert main(["evaluate", str(tmp_path / "gold.jsonl"), "--json"]) == 1
    printed = capsys.readouterr()
    assert "1 of 2 have no PDF" in printed.err and "cut.pdf" in printed.err
    assert json.loads(printed.out)["figures"]["all"]["year"]["gold"] == 1
