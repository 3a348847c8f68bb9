"""The libraries of the `train` extra, imported when first used."""

from __future__ import annotations

import importlib
from types import ModuleType

from refnet.errors import RefnetError


def require(module: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        message = f'generating training data needs {module}: pip install ".[train]"'
        raise RefnetError("missing_extra", message) from error
