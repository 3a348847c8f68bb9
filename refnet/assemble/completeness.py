"""How much a candidate's fields look like those of a real reference."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from refnet.labels import FIELDS

_KEYS = (
    ("author", "organisation", "idem"),
    ("editor",),
    ("title", "case", "statute"),
    ("container",),
    ("year",),
    ("volume", "issue"),
    ("pages", "locator"),
    ("publisher",),
    ("place",),
    ("url", "doi"),
    ("archive", "archive_location"),
    ("ibid", "backref"),
)
_MEMBER = np.array([[label in key for key in _KEYS] for label in FIELDS])
_BANDWIDTHS = np.array([0.5, 0.3, 0.3], np.float32)  # presence, first and last appearance
_FLOOR = 1e-5  # an unheard-of arrangement is odd, not impossible

PROFILE = (len(_BANDWIDTHS), len(_KEYS))


def profile(path: NDArray[np.int64]) -> NDArray[np.float32]:
    """Which key fields are present, and how far into the reference each first and last stands."""
    member = _MEMBER[path]  # (tokens, keys)
    present = member.any(0)
    first, last = member.argmax(0) / len(path), 1 - member[::-1].argmax(0) / len(path)
    return np.array([present, first * present, last * present], np.float32)


class Density:
    """Three Gaussian kernel density estimates, one for each row of a profile."""

    def __init__(self, profiles: NDArray[np.floating] | Sequence[NDArray[np.float32]]) -> None:
        self.profiles = np.array(profiles, np.float16).reshape(-1, *PROFILE)
        self._points = (self.profiles / _BANDWIDTHS[:, None]).transpose(1, 0, 2).copy()
        self._halved_squares = (self._points**2).sum(2) / 2

    def __call__(self, path: NDArray[np.int64]) -> float:
        """The mean of the three log densities, each scaled to be at most 1."""
        point = profile(path) / _BANDWIDTHS[:, None]
        closeness = (self._points @ point[:, :, None])[..., 0] - self._halved_squares
        kernels = np.exp(closeness - (point**2).sum(1, keepdims=True) / 2)
        density = kernels.sum(1) / max(len(self.profiles), 1)
        return float(np.log(np.clip(density, _FLOOR, 1)).mean())
