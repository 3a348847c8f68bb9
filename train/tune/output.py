"""Where a tuned checkpoint may be written."""

from __future__ import annotations

import os
from pathlib import Path

from refnet.checkpoint import Checkpoint
from refnet.errors import RefnetError

WORK = ".tuning"  # within the output, while a run is unfinished


def objection(output: Path, start: Checkpoint) -> str | None:
    """Why the folder cannot take the new checkpoint, if it cannot."""
    target = output.resolve()
    if target.is_relative_to(Checkpoint().folder.resolve()):
        return "is the model that ships with refnet"
    if target == start.folder.resolve():
        return "is the model that tuning starts from"
    nearest = next(path for path in (target, *target.parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        return "is not a folder that can be written"
    if target.exists() and not (target / WORK).is_dir():
        try:
            if any(not name.name.startswith(".") for name in target.iterdir()):
                Checkpoint(target)
        except RefnetError:
            return "holds files that are not a checkpoint"
    return None
