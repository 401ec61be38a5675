"""The last term of the model, P(t | context), with naive or IG back-off (§2.3).

A token's *context* is the values of its features. A *pattern* keeps some of the features and has a
wild card for the others. *Level* k holds the patterns with k wild cards, and its counts are the sum
of theirs. The estimate comes from the first level that has any count.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from kgrammar.hashing import salt
from kgrammar.windows import KeyIndex

#: The numbers of the features that a pattern keeps.
Pattern = tuple[int, ...]


def backoff_sequence(weights: Sequence[float], smoothing: str) -> list[list[Pattern]]:
    """The patterns of each level. IG back-off leaves out those that drop the weightiest feature.

    >>> backoff_sequence([0.2, 0.4, 0.1], "naive")
    [[(0, 1, 2)], [(0, 1), (0, 2), (1, 2)], [(0,), (1,), (2,)]]
    >>> backoff_sequence([0.2, 0.4, 0.1], "ig")
    [[(0, 1, 2)], [(0, 1), (1, 2)], [(1,)]]
    """
    features, best = range(len(weights)), int(np.argmax(weights))
    return [
        [kept for kept in combinations(features, size) if smoothing == "naive" or best in kept]
        for size in range(len(weights), 0, -1)
    ]


def estimate(levels: Sequence[np.ndarray], prior: np.ndarray, interpolation: float) -> np.ndarray:
    """P(t | context) from the counts of each level, which have the shape (tokens, tags).

    In the paper the first level with a count decides alone, even if it has seen one token. With
    `interpolation`, the estimate of the levels after it counts as so many more tokens.

    >>> levels, prior = [np.array([[1, 0]]), np.array([[1, 8]])], np.array([1.0, 0.0])
    >>> estimate(levels, prior, 0).tolist(), estimate(levels, prior, 1).tolist()
    ([[1.0, 0.0]], [[0.6, 0.4]])
    """
    probabilities = np.tile(prior, (len(levels[0]), 1))
    for counts in reversed(levels):
        total = counts.sum(axis=1, keepdims=True)
        weight = np.where(total > 0, interpolation, 1)
        probabilities *= weight
        probabilities += counts
        probabilities /= total + weight
    return probabilities


class Level:
    """The counts f(t, pattern) of one level, from the training tokens' contexts and tags.

    `contexts` has a row of codes for each feature. Each pattern of each token is hashed to a key
    whose lowest bits are cleared to hold the tag, so that one sort counts everything.
    """

    def __init__(
        self, patterns: list[Pattern], contexts: np.ndarray, tags: np.ndarray, size: int
    ) -> None:
        self._size = size
        self._tag_bits = np.uint64(2 ** size.bit_length() - 1)
        self._salts = [(salt(kept), {i: salt(kept, i) for i in kept}) for kept in patterns]
        marked = self._keys(contexts).ravel()
        marked |= np.tile(tags.astype(np.uint64), len(patterns))
        marked.sort()
        runs = _run_bounds(marked)
        entries = marked[runs[:-1]]
        # Entry j says that tag _tags[j] was seen _counts[j] times. Key i has the entries from
        # _bounds[i] up to _bounds[i + 1], and an unknown key has none.
        self._tags = (entries & self._tag_bits).astype(np.int32)
        self._counts = np.diff(runs)
        entries &= ~self._tag_bits
        bounds = _run_bounds(entries)
        self._index = KeyIndex(entries[bounds[:-1]])
        self._bounds = np.append(bounds, bounds[-1])

    def counts(self, contexts: np.ndarray) -> np.ndarray:
        """For each context and tag, the counts of the level's patterns, added up."""
        tokens = contexts.shape[1]
        keys = self._index.find(self._keys(contexts))
        firsts = self._bounds[keys].ravel()
        sizes = self._bounds[keys + 1].ravel() - firsts
        entries = np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
        rows = np.repeat(np.tile(np.arange(tokens) * self._size, len(keys)), sizes)
        cells = np.bincount(rows + self._tags[entries], self._counts[entries], tokens * self._size)
        return cells.reshape(tokens, self._size)

    def _keys(self, contexts: np.ndarray) -> np.ndarray:
        keys = np.empty((len(self._salts), contexts.shape[1]), np.uint64)
        for row, (own, multipliers) in zip(keys, self._salts, strict=True):
            row[:] = own
            for feature, multiplier in multipliers.items():
                row += contexts[feature] * multiplier
            row &= ~self._tag_bits
        return keys


def _run_bounds(ordered: np.ndarray) -> np.ndarray:
    """Where each run of equal values starts, and where the last one ends."""
    changes = np.concatenate([[True], ordered[1:] != ordered[:-1], [True]])
    return np.flatnonzero(changes).astype(np.int32)
