"""Find the references in scholarly documents and split them into fields."""

from __future__ import annotations

from typing import TYPE_CHECKING

from refnet.errors import RefnetError
from refnet.read.options import Limits
from refnet.record import Box, Failure, Fields, Name, Reference, Result

if TYPE_CHECKING:
    from refnet.pipeline import Extractor, extract, parse

__all__ = [
    "Box",
    "Extractor",
    "Failure",
    "Fields",
    "Limits",
    "Name",
    "Reference",
    "RefnetError",
    "Result",
    "extract",
    "parse",
]


def __getattr__(name: str) -> object:
    """The pipeline is imported on first use, so that `refnet --help` answers at once."""
    if name not in __all__:
        raise AttributeError(f"module 'refnet' has no attribute {name!r}")
    from refnet import pipeline

    return getattr(pipeline, name)
