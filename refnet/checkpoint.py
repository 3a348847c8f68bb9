"""A checkpoint: a folder of JSON and safetensors that describes itself and is checked on load."""

from __future__ import annotations

import contextlib
import dataclasses
import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING, Any

import safetensors.numpy
from numpy.typing import NDArray

from refnet.assemble.completeness import Density
from refnet.assemble.scoring import Scoring, Weights
from refnet.classify.classifier import CLASSES, Classifier, Stage
from refnet.classify.forest import Forest
from refnet.classify.wording import Wording
from refnet.errors import RefnetError
from refnet.labels import EXTENTS, FIELDS
from refnet.record import Json

if TYPE_CHECKING:
    import torch

    from refnet.tag.tagger import Tagger

FORMAT = 1
MANIFEST = "model.json"
Folder = str | os.PathLike[str]


def identify(model: Folder | None = None) -> tuple[str, str]:
    """A checkpoint's name, and a digest of all its files."""
    checkpoint = Checkpoint(model)
    manifest = json.dumps(checkpoint.manifest, sort_keys=True)  # it lists the others' digests
    return checkpoint.name, hashlib.sha256(manifest.encode()).hexdigest()


class Checkpoint:
    """Opening one checks its files; its parts load on request, and only the tagger needs torch."""

    def __init__(self, folder: Folder | None = None) -> None:
        shipped = resources.files("refnet.checkpoints") / "default"
        self.folder = Path(str(shipped) if folder is None else folder)
        if not self.folder.is_dir():
            raise RefnetError("checkpoint", f"{self.folder}: no such checkpoint folder")
        with self._reading(MANIFEST) as path:
            self.manifest: Json = json.loads(path.read_bytes())
            if (found := self.manifest["format"]) != FORMAT:
                cause = f"checkpoint format {found}, but this refnet reads {FORMAT}; upgrade refnet"
                raise RefnetError("checkpoint", f"{path}: {cause}")
            if self.manifest["labels"] != {"fields": list(FIELDS), "extents": list(EXTENTS)}:
                raise ValueError("unknown labels")
            self.name = str(self.manifest["name"])
            digests = dict(self.manifest["files"])
        for name, digest in digests.items():
            with self._reading(Path(name).name) as path:
                if _digest(path.read_bytes()) != digest:
                    raise ValueError(f"its checksum is not the one in {MANIFEST}")

    def classifier(self) -> Classifier:
        with self._reading("lexicon.json") as path:
            wording = Wording(json.loads(path.read_bytes()))
        stages = []
        for name in ("screen", "smooth"):
            with self._reading(f"{name}.safetensors") as path:
                stage = Stage(self.manifest["features"][name], Forest(**_arrays(path)))
                stage.forest.check(len(stage.features), len(CLASSES))
                stages.append(stage)
        classifier = Classifier(wording, *stages)
        with self._reading(MANIFEST):
            classifier.check()
        return classifier

    def scoring(self) -> Scoring:
        with self._reading("densities.safetensors") as path:
            full, short = (Density(_arrays(path)[kind]) for kind in ("full", "short"))
        with self._reading(MANIFEST):
            entries, notes = (Weights(**self.manifest["weights"][n]) for n in ("entries", "notes"))
            for weights in (entries, notes):
                weights.score(weights.terms)  # fails unless they are numbers
        return Scoring(entries, notes, full, short)

    def tagger(self, device: torch.device) -> Tagger:
        import torch

        from refnet.tag.encoder import Encoder
        from refnet.tag.network import Network, Sizes
        from refnet.tag.tagger import Tagger
        from refnet.tag.vocabulary import Vocabulary

        with self._reading("vocabulary.json") as path:
            vocabulary = Vocabulary(**json.loads(path.read_bytes()))
        with self._reading("tagger.safetensors") as path, torch.random.fork_rng(devices=[]):
            network = Network(vocabulary, Sizes(**self.manifest["sizes"]))
            if "encoder.json" in self.manifest["files"]:
                description = json.loads((self.folder / "encoder.json").read_bytes())
                network.encoder = Encoder.described(description, network.sizes.token)
            network.load_state_dict({n: torch.from_numpy(a) for n, a in _arrays(path).items()})
        return Tagger(network, vocabulary, device)

    @contextlib.contextmanager
    def _reading(self, name: str) -> Iterator[Path]:
        path = self.folder / name
        try:
            yield path
        except OSError as error:
            cause = f"cannot read this part of the checkpoint ({error.strerror})"
            raise RefnetError("checkpoint", f"{path}: {cause}") from error
        except _DAMAGE as error:
            detail = f"missing {error}" if isinstance(error, KeyError) else str(error)
            cause = f"damaged checkpoint ({' '.join(detail.split())[:150]})"
            raise RefnetError("checkpoint", f"{path}: {cause}") from error


_DAMAGE = (
    *(ValueError, LookupError, TypeError, AttributeError, RuntimeError),
    safetensors.SafetensorError,
)


def save(
    folder: Path, about: Json, classifier: Classifier, tagger: Tagger, scoring: Scoring
) -> None:
    """`about` has the model's name, settings, data sources and scores."""
    weights = {
        name: (tensor.half() if tensor.is_floating_point() else tensor).cpu().numpy()
        for name, tensor in tagger.network.state_dict().items()
    }
    stages = {"screen": classifier.screen, "smooth": classifier.smooth}
    arrays: dict[str, dict[str, NDArray[Any]]] = {
        "tagger": weights,
        "densities": {"full": scoring.full.profiles, "short": scoring.short.profiles},
        **{name: vars(stage.forest) for name, stage in stages.items()},
    }
    vocabulary = {key: getattr(tagger.vocabulary, key) for key in ("words", "characters", "pieces")}
    files = {f"{name}.safetensors": safetensors.numpy.save(a) for name, a in arrays.items()}
    files["vocabulary.json"] = _json(vocabulary)
    files["lexicon.json"] = _json(classifier.wording.lexicon)
    if tagger.network.encoder:
        files["encoder.json"] = _json(tagger.network.encoder.description())
    manifest = {"format": FORMAT, **about} | {
        "labels": {"fields": FIELDS, "extents": EXTENTS},
        "sizes": dataclasses.asdict(tagger.network.sizes),
        "weights": {"entries": vars(scoring.entries), "notes": vars(scoring.notes)},
        "features": {name: stage.features for name, stage in stages.items()},
        "files": {name: _digest(content) for name, content in files.items()},
    }
    files[MANIFEST] = _json(manifest, indent=1) + b"\n"
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / f"{name}.new").write_bytes(content)
    for name in files:
        (folder / f"{name}.new").replace(folder / name)


def _arrays(path: Path) -> dict[str, Any]:
    return safetensors.numpy.load(path.read_bytes())


def _json(value: Mapping[str, Any], indent: int | None = None) -> bytes:
    return json.dumps(value, ensure_ascii=False, indent=indent).encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
