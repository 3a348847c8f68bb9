"""What every worker of a batch has to know."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from refnet.read.options import DEFAULTS, ReadOptions


@dataclass(frozen=True, kw_only=True)
class Settings:
    model: Path | None
    model_name: str
    model_sha256: str
    reader: str
    options: ReadOptions = DEFAULTS
    device: str
    timeout: float  # seconds for one document
    max_memory: int  # bytes that a worker may take on top of its loaded model
    directory: Path  # where relative paths start
