"""A damaged checkpoint is refused by name, and a saved one loads as it was."""

import hashlib
import json
import shutil

import pytest
import safetensors.numpy
import torch

from refnet import Extractor, RefnetError
from refnet.checkpoint import Checkpoint, identify, save


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Checkpoint().folder, tmp_path / "model")


def edit_manifest(folder, change):
    manifest = json.loads((folder / "model.json").read_text("utf-8"))
    change(manifest)
    (folder / "model.json").write_text(json.dumps(manifest))


def refusal(folder):
    with pytest.raises(RefnetError) as raised:
        Extractor(folder)
    assert raised.value.code == "checkpoint" and "\n" not in str(raised.value)
    return str(raised.value)


def test_the_shipped_one_is_small_and_holds_no_pickle():
    files = list(Checkpoint().folder.iterdir())
    assert {path.suffix for path in files} == {".json", ".safetensors"}
    assert sum(path.stat().st_size for path in files) < 25e6


@pytest.mark.parametrize("name", ["model.json", "tagger.safetensors", "lexicon.json"])
def test_a_cut_off_or_missing_file_is_named(folder, name):
    (folder / name).write_bytes((folder / name).read_bytes()[:200])
    assert f"{name}: damaged checkpoint" in refusal(folder)
    (folder / name).unlink()
    assert f"{name}: cannot read" in refusal(folder)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m: m.update(format=99), "format 99"),
        (lambda m: m["labels"]["fields"].pop(), "unknown labels"),
        (lambda m: m["sizes"].update(hidden=7), "damaged checkpoint"),
        (lambda m: m["weights"]["notes"].update(bias="high"), "damaged checkpoint"),
        (lambda m: m["features"]["screen"].append("colour"), "missing 'colour'"),
    ],
)
def test_a_wrong_manifest(folder, change, cause):
    edit_manifest(folder, change)
    assert cause in refusal(folder)


def test_a_forest_that_points_outside_itself_is_refused_despite_its_checksum(folder):
    path = folder / "screen.safetensors"
    arrays = safetensors.numpy.load_file(path)
    content = safetensors.numpy.save(arrays | {"roots": arrays["roots"] + 10**8})
    path.write_bytes(content)
    digest = hashlib.sha256(content).hexdigest()
    edit_manifest(folder, lambda m: m["files"].update({path.name: digest}))
    assert "screen.safetensors: damaged checkpoint" in refusal(folder)


def test_saving_loses_nothing(tmp_path):
    stock = Checkpoint()
    parts = stock.classifier(), stock.tagger(torch.device("cpu")), stock.scoring()
    save(tmp_path, {"name": "copy"}, *parts)
    assert Checkpoint(tmp_path).manifest["files"] == stock.manifest["files"]
    assert identify(tmp_path)[0] == "copy" and identify(tmp_path)[1] != identify()[1]
