"""The first term of the model, P(T): a back-off bigram model of the chunk tags (§2.2)."""

import numpy as np

#: What each seen pair gives up to the unseen ones. The paper does not say how it discounts.
DISCOUNT = 0.5


def count_pairs(tags: np.ndarray, lengths: np.ndarray, size: int) -> np.ndarray:
    """How often each of `size` tags follows each, with a last row and column for the edges.

    >>> count_pairs(np.array([0, 1, 1]), np.array([2, 1]), 2).tolist()
    [[0, 1, 0], [0, 0, 2], [1, 1, 0]]
    """
    edged = np.insert(tags, np.append(0, np.cumsum(lengths)), size)
    counts = np.zeros((size + 1, size + 1), np.int64)
    np.add.at(counts, (edged[:-1], edged[1:]), 1)
    return counts


def unigram(pairs: np.ndarray) -> np.ndarray:
    """P(t) for each tag. One that was never seen counts as a fraction of an occurrence."""
    counts = np.maximum(pairs.sum(axis=0)[:-1], DISCOUNT)
    return counts / counts.sum()


def backoff_bigram(pairs: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """P(t | s) in row s. Unseen pairs share the discounts in proportion to the count of t.

    A pair that is not `allowed`, such as O before I-NP, is no tagging of any tree, and gets 0.
    """
    seen = pairs > 0
    spare = DISCOUNT * np.maximum(seen.sum(axis=1, keepdims=True), 1)
    unseen = (allowed & ~seen) * np.maximum(pairs.sum(axis=0), DISCOUNT)
    shares = unseen / np.maximum(unseen.sum(axis=1, keepdims=True), DISCOUNT)
    counts = np.where(seen, pairs - DISCOUNT, spare * shares)
    return counts / np.maximum(counts.sum(axis=1, keepdims=True), DISCOUNT)
