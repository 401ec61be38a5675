"""Choosing the cuts: one at a time as in Figure 7, or all together by dynamic programming."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from math import inf
from operator import add

import numpy as np


def greedy_cuts(
    count: int, candidates: Sequence[tuple[int, float, float]], max_length: int
) -> list[int]:
    """Apply Figure 7 to each segment that is too long, for as long as it has a candidate.

    A candidate is a word's number, its probability and its threshold. Those above their
    threshold, the set A, go first, by probability. The others, B, are also judged by size.

    >>> greedy_cuts(20, [(3, 0.4, 0.1), (9, 0.6, 0.7), (15, 0.2, 0.3)], max_length=12)
    [3, 9]
    """
    edges = [0, count]
    # The best of A within a segment is the next one in this order that falls inside it.
    for word, probability, threshold in sorted(candidates, key=lambda c: (-c[1], c[0])):
        after = bisect(edges, word)
        if probability > threshold and edges[after] - edges[after - 1] > max_length:
            edges.insert(after, word)

    probabilities = np.full(count, -inf)
    for word, probability, _ in candidates:
        probabilities[word] = probability
    cuts, segments = edges[1:-1], list(pairwise(edges))
    while segments:
        start, end = segments.pop()
        if end - start > max_length:
            left = np.arange(1, end - start)
            scores = probabilities[start + 1 : end] + 1 / np.maximum(left, end - start - left)
            if scores.max() > -inf:
                cuts.append(start + 1 + int(scores.argmax()))
                segments += [(start, cuts[-1]), (cuts[-1], end)]
    return sorted(cuts)


def best_cuts(scores: np.ndarray) -> list[int]:
    """The cuts whose segments have the highest sum of ``scores[first word, length - 1]``.

    >>> best_cuts(np.array([[-1, -3], [-2, -1], [-1, 0]]))
    [1]
    """
    _, ends = _best_suffixes(scores)
    cuts, start = [], 0
    while start < len(scores):
        start = ends[start]
        cuts.append(start)
    return cuts[:-1]


def best_with_cut(scores: np.ndarray) -> np.ndarray:
    """For each word, the score of the best segmentation that has a segment starting there.

    >>> best_with_cut(np.array([[-1, -3], [-2, -1], [-1, 0]])).tolist()
    [-2.0, -2.0, -4.0]
    """
    count, width = scores.shape
    lengths = np.arange(width)
    backwards = scores[np.maximum(np.arange(count)[::-1, None] - lengths, 0), lengths]
    prefixes = _best_suffixes(backwards)[0][::-1]
    return np.add(prefixes, _best_suffixes(scores)[0])[:-1]


def _best_suffixes(scores: np.ndarray) -> tuple[list[float], list[int]]:
    """The best score of the words from each one on, and where its first segment ends."""
    count = len(scores)
    best, ends = [0.0] * (count + 1), [0] * count
    # best[start] = max over end of scores[start, end - start - 1] + best[end]
    for start, row in zip(reversed(range(count)), scores[::-1].tolist(), strict=True):
        totals = list(map(add, best[start + 1 : start + 1 + len(row)], row))
        best[start] = max(totals)
        ends[start] = start + 1 + totals.index(best[start])
    return best, ends
