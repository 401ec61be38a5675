"""Dependency trees, and the parsers that build them."""

from kgrammar.dependency.tree import DependencyTree

__all__ = ["DependencyTree"]
