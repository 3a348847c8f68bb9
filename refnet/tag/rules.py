"""Rules within one reference that a CRF's transitions cannot express."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from refnet.labels import FIELDS, OUTSIDE

_OUTSIDE, _NUMBER, _TITLE = (FIELDS.index(label) for label in (OUTSIDE, "number", "title"))
_OTHERS = [label for label in range(len(FIELDS)) if label not in (_NUMBER, _TITLE)]

# A path goes through these phases in order, and may skip any: so a list number comes first,
# and a title is one unbroken run.
_PHASES = ([_OUTSIDE, _NUMBER], _OTHERS, [_TITLE], _OTHERS)
_LABEL = np.array([label for labels in _PHASES for label in labels])
_PHASE = np.array([phase for phase, labels in enumerate(_PHASES) for _ in labels])
_BACKWARDS = np.where(_PHASE[:, None] > _PHASE, -np.inf, 0)


def obeys(path: NDArray[np.int64]) -> bool:
    title = np.flatnonzero(path == _TITLE)
    if len(title) and title[-1] - title[0] >= len(title):
        return False
    number = np.flatnonzero(path == _NUMBER)
    return not len(number) or bool(np.isin(path[: number[-1]], _PHASES[0]).all())


def best_obeying(
    emissions: NDArray[np.float32], transitions: NDArray[np.float32]
) -> NDArray[np.int64]:
    """The likeliest path that keeps the rules: Viterbi over pairs of phase and label."""
    steps = transitions[np.ix_(_LABEL, _LABEL)] + _BACKWARDS
    scores = emissions[:, _LABEL].astype(np.float64)
    for t in range(1, len(scores)):
        scores[t] += (scores[t - 1][:, None] + steps).max(0)
    states = [scores[-1].argmax()]
    for row in scores[-2::-1]:
        states.append((row + steps[:, states[-1]]).argmax())
    path: NDArray[np.int64] = _LABEL[states[::-1]]
    return path
