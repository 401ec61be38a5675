"""Chunkers, chunks derived from treebanks, chunk tags and scores.

Each name is imported when it is first used, so that reading a file of chunks loads no learner.
"""

from typing import TYPE_CHECKING, Any

from kgrammar.lazy import lazy_attribute

if TYPE_CHECKING:
    from kgrammar.chunk.chinese import chunks_from_dependencies, chunks_from_sinica
    from kgrammar.chunk.comparison import compare_chunks
    from kgrammar.chunk.error_types import classify_errors
    from kgrammar.chunk.ig.chunker import IGBackoffChunker
    from kgrammar.chunk.korean import chunks_from_kaist
    from kgrammar.chunk.perceptron.chunker import PerceptronChunker
    from kgrammar.chunk.scores import score_table
    from kgrammar.chunk.tags import tags_to_tree, tree_to_tags
    from kgrammar.chunk.tbl import Rule, TBLChunker, Template

__all__ = [
    "IGBackoffChunker",
    "PerceptronChunker",
    "Rule",
    "TBLChunker",
    "Template",
    "chunks_from_dependencies",
    "chunks_from_kaist",
    "chunks_from_sinica",
    "classify_errors",
    "compare_chunks",
    "score_table",
    "tags_to_tree",
    "tree_to_tags",
]

_HOMES = {
    "chinese": ("chunks_from_dependencies", "chunks_from_sinica"),
    "comparison": ("compare_chunks",),
    "error_types": ("classify_errors",),
    "ig.chunker": ("IGBackoffChunker",),
    "korean": ("chunks_from_kaist",),
    "perceptron.chunker": ("PerceptronChunker",),
    "scores": ("score_table",),
    "tags": ("tags_to_tree", "tree_to_tags"),
    "tbl": ("Rule", "TBLChunker", "Template"),
}


def __getattr__(name: str) -> Any:
    return lazy_attribute(__name__, _HOMES, name)


def __dir__() -> list[str]:
    return __all__
