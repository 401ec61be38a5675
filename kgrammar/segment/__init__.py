"""Cutting long sentences into segments that can be parsed apart.

The paper's method is in ``contexts``, ``version_space``, ``features``, ``scaling`` and
``decode.greedy_cuts``, and ``cut_learner`` runs it. The default adds ``network``, trained by
``span_learner``, and ``decode.best_cuts``.
"""

from kgrammar.segment.baselines import FixedRuleSegmenter, FrequencySegmenter
from kgrammar.segment.contexts import Example, LexicalContext
from kgrammar.segment.explanation import SegmentExplanation
from kgrammar.segment.rules import Rule, VersionGraph
from kgrammar.segment.safety import mark_segments
from kgrammar.segment.scores import SegmentScore, score_segments
from kgrammar.segment.segmenter import Segmenter
from kgrammar.segment.version_space import LearningStep, learning_steps

__all__ = [
    "Example",
    "FixedRuleSegmenter",
    "FrequencySegmenter",
    "LearningStep",
    "LexicalContext",
    "Rule",
    "SegmentExplanation",
    "SegmentScore",
    "Segmenter",
    "VersionGraph",
    "learning_steps",
    "mark_segments",
    "score_segments",
]
