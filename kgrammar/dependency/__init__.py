"""Dependency trees, and the parsers that build them."""

from kgrammar.dependency.headfinal.cyk import cyk
from kgrammar.dependency.headfinal.parser import HeadFinalParser
from kgrammar.dependency.templates import Template
from kgrammar.dependency.tree import DependencyTree

__all__ = ["DependencyTree", "HeadFinalParser", "Template", "cyk"]
