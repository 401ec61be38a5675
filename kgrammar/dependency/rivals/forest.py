"""The partial trees that a deterministic parser has built so far, and their features."""

import numpy as np

from kgrammar.dependency.features import Features, FeatureSet
from kgrammar.dependency.headfinal.partial import Joins, PartialTrees, childless
from kgrammar.dependency.words import NOBODY, Words


class Forest(PartialTrees):
    """A chart keeps a tree for each span. With no search, there is just one for each word."""

    def __init__(self, words: Words, feature_set: FeatureSet) -> None:
        self.features = Features(feature_set, words)
        super().__init__(words, self.features, np.empty(0))
        self.words = words
        self.heads = np.full(len(words), NOBODY)
        #: The first word of each word's tree.
        self.start = words.positions.copy()
        self._summaries = childless(len(words))

    def attach(self, dep: np.ndarray, head: np.ndarray) -> None:
        """Make each dependent the leftmost child of its head."""
        self.heads[dep] = head
        self.start[head] = self.start[dep]
        self._summaries[:, head] = self._with_child(self._summaries[:, head], dep)

    def slots(self, dep: np.ndarray, head: np.ndarray) -> np.ndarray:
        """``slots[pair, template]``: the features of joining the trees as they now stand."""
        span = self.start[dep], dep, head
        joins = Joins(self, span, self._summaries[:, dep], self._summaries[:, head])
        return self.features.slots(joins).T
