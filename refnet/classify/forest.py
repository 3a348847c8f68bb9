"""A scikit-learn random forest as plain arrays, which load under any version of it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
_ROWS = 4_096  # rows that walk the trees at once


@dataclass(frozen=True)
class Forest:
    """All trees' nodes in one table. A node's left child is the next node."""

    roots: NDArray[np.int32]
    weights: Floats  # of each tree; they sum to 1
    feature: NDArray[np.int16]  # -1 at a leaf
    threshold: Floats
    right: NDArray[np.int32]  # the right child; at a leaf, its row of `values`
    values: NDArray[np.float16]  # (leaves, classes)

    @classmethod
    def from_sklearn(cls, model: Any, classes: int) -> Forest:
        trees = [estimator.tree_ for estimator in model.estimators_]
        roots = np.cumsum([0] + [tree.node_count for tree in trees[:-1]])
        leaf = np.concatenate([tree.children_left < 0 for tree in trees])
        right = np.concatenate([t.children_right + r for t, r in zip(trees, roots, strict=True)])
        right[leaf] = np.arange(leaf.sum())
        counts = np.concatenate([tree.value[:, 0] for tree in trees])[leaf]
        values = np.zeros((len(counts), classes), np.float16)
        values[:, model.classes_] = counts / counts.sum(1, keepdims=True)
        exact = np.concatenate([tree.threshold for tree in trees])
        near = exact.astype(np.float32)  # rounded down, so float32 features compare as before
        threshold = np.where(near > exact, np.nextafter(near, np.float32(-np.inf)), near)
        feature = np.where(leaf, -1, np.concatenate([tree.feature for tree in trees]))
        weights = np.full(len(trees), 1 / len(trees), np.float32)
        roots, right = roots.astype(np.int32), right.astype(np.int32)
        return cls(roots, weights, feature.astype(np.int16), threshold, right, values)

    def check(self, features: int, classes: int) -> None:
        """Raise ValueError unless every walk stays within the arrays and ends."""
        nodes, inner = len(self.feature), self.feature >= 0
        sound = (
            self.feature.shape == self.threshold.shape == self.right.shape
            and self.roots.shape == self.weights.shape
            and self.values.shape[1:] == (classes,)
            and ((self.roots >= 0) & (self.roots < nodes)).all()
            and (self.feature < features).all()
            and ((self.right > np.arange(nodes)) & (self.right < nodes))[inner].all()
            and ((self.right >= 0) & (self.right < len(self.values)))[~inner].all()
        )
        if not sound:
            raise ValueError("a forest points outside its own arrays")

    def predict(self, rows: Floats) -> Floats:
        """Each row's class probabilities."""
        found = np.zeros((len(rows), self.values.shape[1]), np.float32)
        for start in range(0, len(rows), _ROWS):
            leaves = self._leaves(rows[start : start + _ROWS])
            found[start : start + _ROWS] = self.weights @ self.values[leaves].astype(np.float32)
        return found

    def _leaves(self, rows: Floats) -> NDArray[np.int32]:
        flat, trees = rows.ravel(), len(self.roots)
        node = np.tile(self.roots, len(rows))
        walking = np.arange(len(node))
        origin = walking // trees * rows.shape[1]
        leaves = np.empty_like(node)
        while len(node):
            feature, right = self.feature.take(node), self.right.take(node)
            leaves[walking] = right
            inner = np.flatnonzero(feature >= 0)
            left = flat.take(origin + feature) <= self.threshold.take(node)
            node = np.where(left, node + 1, right).take(inner)
            walking, origin = walking.take(inner), origin.take(inner)
        return leaves.reshape(len(rows), trees)
