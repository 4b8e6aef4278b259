"""Gradient-boosted trees as one table of nodes, so that scikit-learn is needed only to grow them."""

import numpy as np

NODE = np.dtype([("feature", "u1"), ("threshold", "f4"), ("low", "i2"), ("high", "i2"), ("value", "f4")])
"""A row goes to `low` if its feature is at most the threshold. A leaf leads to itself."""
NO_TREES = np.zeros((0, 1), NODE)
_TREES, _LEAVES, _DEPTH, _RATE = 120, 24, 8, 0.1


def grow(table: np.ndarray, right: np.ndarray) -> np.ndarray:
    """`(trees, nodes)` that give the log odds of `right`. `table` is `(rows, features)`."""
    from sklearn.ensemble import GradientBoostingClassifier

    model = GradientBoostingClassifier(
        init="zero",
        n_estimators=_TREES,
        learning_rate=_RATE,
        max_leaf_nodes=_LEAVES,
        max_depth=_DEPTH,
        min_samples_leaf=30,
        max_features=0.12,
        subsample=0.7,
        random_state=0,
    ).fit(table, right)
    forest = np.zeros((_TREES, 2 * _LEAVES), NODE)
    for nodes, (grown,) in zip(forest, model.estimators_, strict=True):
        tree = grown.tree_
        used, own, leaf = nodes[: tree.node_count], np.arange(tree.node_count), tree.children_left < 0
        used["feature"], used["threshold"] = np.where(leaf, 0, tree.feature), tree.threshold
        used["low"], used["high"] = np.where(leaf, own, [tree.children_left, tree.children_right])
        used["value"] = _RATE * tree.value.ravel()
    return forest


def log_odds(forest: np.ndarray, table: np.ndarray) -> np.ndarray:
    """`(rows,)` in nats. Every row goes down every tree at once."""
    feature, threshold, low, high, value = (forest[field].ravel() for field in NODE.names or ())
    roots, rows = np.arange(len(forest)) * forest.shape[1], np.arange(len(table))[:, None]
    at = np.tile(roots, (len(table), 1))
    for _ in range(_DEPTH):
        at = roots + np.where(table[rows, feature[at]] <= threshold[at], low[at], high[at])
    return value[at].sum(axis=1)
