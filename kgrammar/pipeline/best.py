"""Reading trees from an NLTK chart. NLTK itself can only list them all, and all at once."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from math import inf, log2
from typing import Any

from nltk.grammar import CFG, PCFG
from nltk.parse.chart import Chart, EdgeI, LeafEdge
from nltk.tree import ProbabilisticTree, Tree

#: The weight of each production, by its two sides.
RuleWeights = Mapping[tuple[Any, tuple[Any, ...]], float]

#: An analysis: its weight, and its tree or token.
Scored = tuple[float, Any]


def rule_weights(grammar: CFG) -> RuleWeights:
    """Log probabilities for a PCFG. In a CFG every rule weighs -1, so the smallest tree is best."""
    if not isinstance(grammar, PCFG):
        return {(rule.lhs(), rule.rhs()): -1.0 for rule in grammar.productions()}
    rules = sorted(grammar.productions(), key=lambda rule: rule.prob())
    return {(r.lhs(), r.rhs()): log2(r.prob()) if r.prob() else -inf for r in rules}


class BestTrees:
    """Viterbi's recurrence over the complete edges. ``given`` are edges analysed elsewhere.

    weight(edge) = weight(rule) + max over its lists of children of the sum of their weights
    """

    def __init__(
        self,
        chart: Chart,
        weights: RuleWeights,
        tokens: Sequence[Any],
        given: Mapping[EdgeI, Scored] | None = None,
    ) -> None:
        self._tokens, self._given = tokens, given or {}
        edges = sorted(chart.select(is_complete=True), key=lambda edge: edge.length())
        # The chart's lists hold edges that are equal to these, but not always the same objects.
        self._weight: dict[EdgeI, float] = dict.fromkeys(edges, -inf)
        self._children: dict[EdgeI, Sequence[EdgeI]] = {}
        for _, group in groupby(edges, lambda edge: edge.length()):
            waiting = list(group)
            # Unary and empty rules make edges of one length depend on one another.
            while sum(self._improve(edge, chart, weights) for edge in waiting):
                waiting = [edge for edge in waiting if _may_change(edge, chart)]
        #: For each span, the best edge of each category.
        self.cells: dict[tuple[int, int], dict[Any, EdgeI]] = {}
        for edge in sorted(edges, key=self.weight, reverse=True):
            if self.weight(edge) > -inf:
                self.cells.setdefault(edge.span(), {}).setdefault(edge.lhs(), edge)

    def weight(self, edge: EdgeI) -> float:
        """The weight of the edge's best tree."""
        return self._weight[edge]

    def children(self, edge: EdgeI) -> Sequence[EdgeI]:
        """The edges under it in its best tree."""
        return self._children.get(edge, ())

    def tree(self, edge: EdgeI, probabilistic: bool) -> Any:
        """The edge's best tree, whose leaves are the caller's tokens."""
        if edge in self._given:
            return self._given[edge][1]
        if isinstance(edge, LeafEdge):
            return self._tokens[edge.start()]
        children = [self.tree(child, probabilistic) for child in self.children(edge)]
        if probabilistic:
            return ProbabilisticTree(edge.lhs().symbol(), children, logprob=self.weight(edge))
        return Tree(edge.lhs().symbol(), children)

    def _improve(self, edge: EdgeI, chart: Chart, weights: RuleWeights) -> bool:
        children: Sequence[EdgeI] = ()
        if edge in self._given:
            weight = self._given[edge][0]
        elif isinstance(edge, LeafEdge):
            weight = 0.0
        else:
            of = self._weight.__getitem__
            children = max(chart.child_pointer_lists(edge), key=lambda each: sum(map(of, each)))
            weight = weights[edge.lhs(), edge.rhs()] + sum(map(of, children))
        if weight <= self._weight[edge]:
            return False
        self._weight[edge], self._children[edge] = weight, children
        return True


def _may_change(edge: EdgeI, chart: Chart) -> bool:
    """Whether one of its children can be as long as the edge itself."""
    length = edge.length()
    lists = chart.child_pointer_lists(edge)
    return any(child.length() == length for children in lists for child in children)


def all_trees(
    chart: Chart, edge: EdgeI, tokens: Sequence[Any], given: Mapping[EdgeI, Scored]
) -> Iterator[Any]:
    """The trees of a complete edge, one at a time. As in NLTK, none holds an edge within itself."""

    def trees(edge: EdgeI, above: frozenset[EdgeI]) -> Iterator[Any]:
        if edge in given:
            yield given[edge][1]
        elif isinstance(edge, LeafEdge):
            yield tokens[edge.start()]
        elif edge not in above:
            for children in chart.child_pointer_lists(edge):
                for row in rows(children, above | {edge}):
                    yield Tree(edge.lhs().symbol(), row)

    def rows(edges: Sequence[EdgeI], above: frozenset[EdgeI]) -> Iterator[list[Any]]:
        if not edges:
            yield []
            return
        for first in trees(edges[0], above):
            for rest in rows(edges[1:], above):
                yield [first, *rest]

    return trees(edge, frozenset())
