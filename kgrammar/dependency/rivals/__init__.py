"""The two deterministic parsers that Lee and Lee's Table 2 sets beside their own.

They are trained with scikit-learn and python-crfsuite, from the ``baselines`` extra.
"""

from kgrammar.dependency.rivals.crf import CascadedChunkingParser
from kgrammar.dependency.rivals.svm import ForwardTransitionParser

__all__ = ["CascadedChunkingParser", "ForwardTransitionParser"]
