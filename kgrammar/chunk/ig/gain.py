"""The weight of a feature: its information gain, normalised as a gain ratio (§2.3)."""

import numpy as np


def entropy(counts: np.ndarray) -> float:
    """The entropy in bits of the distribution with these counts.

    >>> entropy(np.array([3, 3, 0]))
    1.0
    """
    shares = counts[counts > 0] / counts.sum()
    return float(-(shares * np.log2(shares)).sum())


def gain_ratio(values: np.ndarray, tags: np.ndarray) -> float:
    """w = (H(C) - sum over v of P(v) H(C | v)) / si, from each token's value and tag number.

    The split information si is the entropy of the values. It keeps a feature from scoring high
    only because it has many values, as words do.

    >>> tags = np.array([0, 0, 1, 1])
    >>> gain_ratio(np.array([7, 7, 8, 8]), tags), gain_ratio(np.array([5, 6, 7, 8]), tags)
    (1.0, 0.5)
    """
    _, numbers, counts = np.unique(values, return_inverse=True, return_counts=True)
    _, pairs = np.unique(numbers * (tags.max() + 1) + tags, return_counts=True)
    split_information = entropy(counts)
    remaining = entropy(pairs) - split_information  # H(C | V) = H(C, V) - H(V)
    gain = max(entropy(np.bincount(tags)) - remaining, 0)
    return gain / split_information if split_information else 0.0
