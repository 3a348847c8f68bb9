"""Training settings: a TOML file, checked against these types."""

from __future__ import annotations

import dataclasses
import tomllib
import typing
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import Any

from refnet.errors import RefnetError
from refnet.tag.network import Sizes

_COUNTS = ("rounds", "examples_a_round", "batch_tokens", "trees", "leaf", "hidden", "layers")


@dataclass(frozen=True)
class TaggerSettings:
    rounds: int
    examples_a_round: int
    batch_tokens: int
    learning_rate: float
    word_pieces: str  # a BERT model's hub name or folder, "default" for the shipped ones, or ""
    encoder: str  # a transformers encoder's hub name or folder, or "" for none
    encoder_learning_rate: float
    start_from: str  # a checkpoint folder or "default", or "" to start from nothing
    teacher: str  # a checkpoint that labels the real notes, or "" for the tagger itself
    self_train_from: float  # share of the rounds that pass before the model labels real notes
    shares: dict[str, float]  # how often each source is drawn
    sizes: Sizes = field(default_factory=Sizes)


@dataclass(frozen=True)
class ForestSettings:
    trees: int
    leaf: int  # fewest lines in a leaf
    folds: int


@dataclass(frozen=True)
class SyntheticSettings:
    entries: int
    notes: int
    papers: int
    pages: int  # web pages, Word files and text files


@dataclass(frozen=True)
class Settings:
    name: str
    seed: int
    validation: float  # share of the documents kept back
    tagger: TaggerSettings
    forest: ForestSettings
    synthetic: SyntheticSettings


def load_settings(path: Path | None = None) -> Settings:
    """The default settings, with whatever the file at `path` changes."""
    table = tomllib.loads(resources.files("refnet.configs").joinpath("default.toml").read_text())
    sources = [*table["tagger"]["shares"]]
    try:
        if path:
            table = _merged(table, tomllib.loads(path.read_text("utf-8-sig")))
        settings: Settings = _checked(Settings, table, "")
        for name in settings.tagger.shares.keys() - sources:
            raise ValueError(f"unknown source tagger.shares.{name}; known: {', '.join(sources)}")
        if settings.validation >= 1:
            raise ValueError("validation must be below 1")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise RefnetError("config", f"{path}: {cause}") from error
    return settings


def _merged(base: Any, changes: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: _merged(base.get(key), value) for key, value in changes.items()}


def _checked(kind: Any, value: Any, key: str) -> Any:
    if dataclasses.is_dataclass(kind) or typing.get_origin(kind) is dict:
        if not isinstance(value, dict):
            raise ValueError(f"{key[1:]} must be a table, not {value!r}")
        if not (isinstance(kind, type) and dataclasses.is_dataclass(kind)):
            return {name: _checked(float, v, f"{key}.{name}") for name, v in value.items()}
        kinds = typing.get_type_hints(kind)
        for name in value.keys() - kinds.keys():
            raise ValueError(f"unknown setting {f'{key}.{name}'[1:]}; known: {', '.join(kinds)}")
        return kind(**{n: _checked(kinds[n], v, f"{key}.{n}") for n, v in value.items()})
    if type(value) is not kind and (kind, type(value)) != (float, int):
        raise ValueError(f"{key[1:]} must be of type {kind.__name__}, not {value!r}")
    if kind is not str and value < 0:
        raise ValueError(f"{key[1:]} must not be negative")
    if not value and key.rpartition(".")[2] in _COUNTS:
        raise ValueError(f"{key[1:]} must be above 0")
    return kind(value)
