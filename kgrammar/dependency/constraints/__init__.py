"""Constraints on a dependency tree: Yang and Shim's interface between a chunker and a parser."""

from kgrammar.dependency.constraints.head_rules import HEAD_RULES
from kgrammar.dependency.constraints.matrix import ConstraintClash, DependencyConstraints

__all__ = ["HEAD_RULES", "ConstraintClash", "DependencyConstraints"]
