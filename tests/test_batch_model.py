"""Batches with the shipped model."""

import json
import shutil
import subprocess
import sys

import pytest
import torch
from commands import records

from refnet.pipeline import Extractor

# Workers start afresh, so only the parent is kept from importing torch.
WITHOUT_TORCH = (
    "import sys; sys.modules['torch'] = None; from refnet.cli import main; sys.exit(main())"
)
NEEDS_CUDA = pytest.mark.skipif(not torch.cuda.is_available(), reason="needs a CUDA device")


def essence(references):
    """All but the confidence, whose last digit may depend on the tagger's batches."""
    return json.dumps([reference | {"confidence": None} for reference in references])


@pytest.mark.parametrize(
    "options",
    [
        "--device cpu --workers 1",
        "--device cpu --workers 2 --shared-tagger",
        pytest.param("--device cuda --workers 2", marks=NEEDS_CUDA),
        pytest.param("--device auto --workers 2", marks=NEEDS_CUDA),
    ],
)
def test_a_batch_finds_what_extract_does(paper, tmp_path, options):
    (tmp_path / "in").mkdir()
    for name in "abc":
        shutil.copy(paper, tmp_path / "in" / f"{name}.pdf")
    (tmp_path / "in" / "empty.pdf").touch()
    command = [sys.executable, "-c", WITHOUT_TORCH, "batch", "in", "-o", "out", *options.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    found = records(tmp_path / "out")
    assert found.pop("in/empty.pdf")["error"]["code"] == "empty"
    assert sorted(found) == ["in/a.pdf", "in/b.pdf", "in/c.pdf"]
    expected = Extractor(device="cpu").extract(paper).to_dict()
    assert expected["references"]
    for record in found.values():
        assert (record["sha256"], record["model"]) == (expected["sha256"], expected["model"])
        assert essence(record["references"]) == essence(expected["references"])
