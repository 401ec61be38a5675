"""Composite labels for Korean (Kim, Lee and Choi): the tree, the binary grammar and its parser."""

from kgrammar.composite.chart import Chart
from kgrammar.composite.grammar import CompositeGrammar
from kgrammar.composite.labels import Label, compose
from kgrammar.composite.parser import CompositeParser
from kgrammar.composite.parseval import Parseval
from kgrammar.composite.rules import Rule
from kgrammar.composite.tree import CompositeTree

__all__ = [
    "Chart",
    "CompositeGrammar",
    "CompositeParser",
    "CompositeTree",
    "Label",
    "Parseval",
    "Rule",
    "compose",
]
