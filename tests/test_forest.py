"""The stored forest, and the windows that its features use."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.ensemble import RandomForestClassifier

from refnet.checkpoint import Checkpoint
from refnet.classify.forest import Forest
from refnet.classify.windows import among_like, since, window_mean
from refnet.document import Line, Page


@pytest.fixture(scope="module")
def fitted():
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(5000, 6)).astype(np.float32)
    rows[:, 5] = 1 + rng.integers(3, size=5000) * np.finfo(np.float32).eps * 3
    classes = np.array([0, 1, 3])[(rows[:, 0] > 0) * 1 + (rows[:, 1] * rows[:, 2] > 0.2)]
    model = RandomForestClassifier(9, min_samples_leaf=2, random_state=0)
    return model.fit(rows[:500], classes[:500]), rows


def test_the_arrays_predict_what_scikit_learn_predicts(fitted):
    model, rows = fitted
    found = Forest.from_sklearn(model, 4).predict(rows)
    assert np.allclose(found[:, [0, 1, 3]], model.predict_proba(rows), atol=1e-3)
    assert not found[:, 2].any()


@pytest.mark.parametrize(
    ("array", "value"), [("right", 0), ("right", 10**6), ("feature", 6), ("roots", -1)]
)
def test_an_index_that_loops_or_leaves_the_arrays_is_refused(fitted, array, value):
    forest = Forest.from_sklearn(fitted[0], 4)
    forest.check(6, 4)
    changed = getattr(forest, array).copy()
    changed[0] = value
    with pytest.raises(ValueError, match="points outside"):
        dataclasses.replace(forest, **{array: changed}).check(6, 4)


def test_windows():
    values = np.array([0.0, 3, 6, 0])
    assert window_mean(values, -1, 1).tolist() == [1, 3, 3, 2]
    assert since(values == 3, 9).tolist() == [9, 0, 1, 2]
    assert among_like(values, np.array([1, 2, 1, 5]), 0, 2)[1:3].tolist() == [-1, 0]


@pytest.fixture(scope="module")
def classifier():
    return Checkpoint().classifier()


measures = st.floats(-1000, 1000)
lines = st.builds(
    Line,
    text=st.text(min_size=1, max_size=30),
    page=st.integers(1, 2),
    **dict.fromkeys(("x0", "x1", "top", "bottom"), measures),
    size=st.floats(0, 99),
)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.lists(lines, max_size=8))
def test_any_lines_get_three_probabilities(classifier, lines):
    found = classifier(lines, [Page(width=0, height=0), Page(width=600, height=800)])
    assert found.shape == (len(lines), 3)
    assert ((found >= 0) & (found <= found[:, :1] + 1e-6) & (found <= 1.01)).all()
