"""Clauses, segments and chunks in front of a full parser, to make it faster."""

from kgrammar.pipeline.analysis import Analysis, FallbackWarning
from kgrammar.pipeline.chart_parser import ConstrainedChartParser
from kgrammar.pipeline.clauses import ClauseSplitter
from kgrammar.pipeline.pipeline import Pipeline
from kgrammar.pipeline.treebank import plain_tree, treebank_grammar

__all__ = [
    "Analysis",
    "ClauseSplitter",
    "ConstrainedChartParser",
    "FallbackWarning",
    "Pipeline",
    "plain_tree",
    "treebank_grammar",
]
