"""NLTK's chart parser, made to respect chunks and to parse segments one by one."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Any

from nltk.grammar import CFG, PCFG, FeatureGrammar, Nonterminal
from nltk.parse import ParserI
from nltk.parse import chart as nltk_chart
from nltk.parse.chart import EdgeI
from nltk.tree import Tree

from kgrammar.dependency.constraints.sentence import form_of, read_tokens
from kgrammar.draw.picture import Picture
from kgrammar.errors import KGrammarError, check_count, excerpt
from kgrammar.korean import Eojeol
from kgrammar.limits import check_length
from kgrammar.pipeline.best import BestTrees, Scored, all_trees, rule_weights
from kgrammar.pipeline.brackets import Brackets, spans_over, stretches
from kgrammar.pipeline.chart import Gate, GatedChart, edges_by_span
from kgrammar.pipeline.joining import fragments, opened, pieces
from kgrammar.pipeline.picture import EdgePicture

Given = dict[EdgeI, Scored]


class ConstrainedChartParser(ParserI):
    """A chart parser for any CFG or PCFG that takes ``chunks=`` and ``segments=``.

    The chart and its rules are NLTK's, those of its LeftCornerChartParser (or of its ChartParser,
    if the grammar has empty rules). Tokens are words or ``(word, tag)`` pairs, and the grammar's
    terminals may be the words or the tags.

    >>> grammar = CFG.fromstring("NP -> A NP | NP 'and' NP | 'men' | 'women' \\n A -> 'old'")
    >>> parser, words = ConstrainedChartParser(grammar), "old men and women".split()
    >>> len(parser.parse_all(words))
    2
    >>> print(*parser.parse(words, chunks=Tree.fromstring("(S (NP old men) and women)")))
    (NP (NP (A old) (NP men)) and (NP women))
    """

    def __init__(self, grammar: CFG, *, max_size: int = 5_000_000) -> None:
        """``max_size`` bounds the lists of children in a chart; the default is about 1 GB."""
        if not isinstance(grammar, CFG) or isinstance(grammar, FeatureGrammar):
            raise KGrammarError(f"expected an nltk.CFG or PCFG, not {excerpt(grammar)}")
        check_count("max_size", max_size)
        self._grammar, self._max_size = grammar, max_size
        self._weights = rule_weights(grammar)
        self._probabilistic = isinstance(grammar, PCFG)
        symbols = (symbol for _, rhs in self._weights for symbol in rhs)
        self._terminals = {symbol for symbol in symbols if not isinstance(symbol, Nonterminal)}
        filtering = grammar.is_nonempty() and hasattr(grammar, "_leftcorner_words")
        self._rules = nltk_chart.LC_STRATEGY if filtering else nltk_chart.BU_LC_STRATEGY

    def grammar(self) -> CFG:
        """The grammar."""
        return self._grammar

    def parse(
        self, sent: Any, *, chunks: Tree | None = None, segments: Tree | None = None
    ) -> Iterator[Tree]:
        """Every tree of a CFG, or the most probable tree of a PCFG. There may be none.

        No edge is built across a chunk. Each segment is parsed alone, keeps its best analysis
        (the smallest, in a CFG), and is opened again only along its cuts, to be joined.
        """
        tokens = leaves_of(sent)
        chart, given = self._last_chart(tokens, chunks, segments)
        tops = self._tops(chart)
        if not tops or not self._probabilistic:
            return (tree for top in tops for tree in all_trees(chart, top, tokens, given))
        best = BestTrees(chart, self._weights, tokens, given)
        top = max(tops, key=best.weight)
        return iter([best.tree(top, probabilistic=True)] if best.weight(top) > -inf else [])

    def charts(
        self, sent: Any, *, chunks: Tree | None = None, segments: Tree | None = None
    ) -> list[nltk_chart.Chart]:
        """The NLTK charts that :meth:`parse` fills: one, or each segment's and then the join's."""
        kept: list[nltk_chart.Chart] = []
        last, _ = self._last_chart(leaves_of(sent), chunks, segments, kept)
        return [*kept, last]

    def compare(
        self, sent: Any, *, chunks: Tree | None = None, segments: Tree | None = None
    ) -> Picture:
        """The edges over each span: with no help, with the chunks, and with the segments."""
        cases: Mapping[str, dict[str, Any]] = {
            "no help": {},
            "chunks": {"chunks": chunks},
            "segments": {"segments": segments},
        }
        counts: dict[str, Counter[tuple[int, int]]] = {
            name: edges_by_span(self.charts(sent, **options))
            for name, options in cases.items()
            if None not in options.values()
        }
        return EdgePicture(list(map(form_of, leaves_of(sent))), counts)

    def __repr__(self) -> str:
        kind = "PCFG" if self._probabilistic else "CFG"
        return f"<ConstrainedChartParser: a {kind} of {len(self._weights):,} rules>"

    def _last_chart(
        self,
        tokens: list[Any],
        chunks: Tree | None,
        segments: Tree | None,
        kept: list[nltk_chart.Chart] | None = None,
    ) -> tuple[GatedChart, Given]:
        """The chart of the whole sentence, and the pieces that it took over from segments."""
        symbols = self._symbols(tokens)
        brackets = Brackets([] if chunks is None else spans_over(chunks, tokens, "chunks"), tokens)
        parts = [] if segments is None else spans_over(segments, tokens, "segments")
        if len(parts) < 2:
            return self._fill(symbols, None if chunks is None else brackets.admits, {}), {}

        alone = stretches(parts, tokens)
        cuts = {end for _, end in alone[:-1]} | {start for start, _ in alone[1:]}
        spans: set[tuple[int, int]] = set()
        wide: Given = {}
        for start, end in alone:
            gate = _within(start, end, brackets, self._grammar.is_nonempty())
            chart = self._fill(symbols, gate, {})
            best = BestTrees(chart, self._weights, tokens)
            cover = fragments(best, start, end)
            spans |= opened(best, cover, cuts)
            wide.update(pieces(best, cover, cuts, self._probabilistic))
            if kept is not None:
                kept.append(chart)
            del chart, best  # Only one segment's chart is in memory at a time.

        # Join the pieces as the segments grouped them. Failing that, let them group otherwise.
        narrow = {edge: piece for edge, piece in wide.items() if edge.span() in spans}
        chart = self._fill(symbols, _between(alone, narrow, brackets), narrow)
        if len(narrow) == len(wide) or self._tops(chart):
            return chart, narrow
        if kept is not None:
            kept.append(chart)
        return self._fill(symbols, _between(alone, wide, brackets), wide), wide

    def _tops(self, chart: GatedChart) -> list[EdgeI]:
        """The edges that are parses of the whole sentence."""
        whole = 0, chart.num_leaves()
        return list(chart.select(span=whole, lhs=self._grammar.start(), is_complete=True))

    def _fill(self, symbols: Sequence[Any], admits: Gate | None, given: Given) -> GatedChart:
        """The loop of NLTK's ChartParser, from the tokens and the given edges."""
        chart = GatedChart(symbols, admits, self._max_size)
        for edge in given:
            chart.insert(edge, ())
        for axiom in (rule for rule in self._rules if rule.NUM_EDGES == 0):
            list(axiom.apply(chart, self._grammar))
        inferences = [rule for rule in self._rules if rule.NUM_EDGES == 1]
        agenda = chart.edges()[::-1]
        while agenda:
            edge = agenda.pop()
            for rule in inferences:
                agenda += list(rule.apply(chart, self._grammar, edge))
        return chart

    def _symbols(self, tokens: list[Any]) -> list[Any]:
        """The sentence in the grammar's terminals: its words if they all are, or else its tags."""
        readings = {"words": list(map(form_of, tokens))}
        if isinstance(tokens[0], tuple):
            readings["tags"] = [tag for _, tag in tokens]
        missing = {
            name: [symbol for symbol in dict.fromkeys(symbols) if symbol not in self._terminals]
            for name, symbols in readings.items()
        }
        known = {name: sum(s in self._terminals for s in readings[name]) for name in readings}
        name = max(readings, key=known.__getitem__)
        if missing[name]:
            raise KGrammarError(
                f"the grammar has no rule for these {name}: {excerpt(missing[name], 200)[1:-1]}"
            )
        return readings[name]


def leaves_of(sentence: Any) -> list[Any]:
    """The leaves of a sentence's trees: words, ``(word, tag)`` pairs, or eojeols' morphemes."""
    tokens = read_tokens(sentence)
    if tokens and isinstance(tokens[0], Eojeol):
        tokens = [tuple(morpheme) for eojeol in tokens for morpheme in eojeol.morphemes]
    check_length(len(tokens))
    return tokens


def _within(start: int, end: int, brackets: Brackets, nonempty: bool) -> Gate:
    """The gate of one segment's chart. At its end, only empty rules could complete an edge."""

    def admits(edge: EdgeI) -> bool:
        left, right = edge.span()
        if left < start or right > end or (right == end and nonempty and edge.is_incomplete()):
            return False
        return brackets.admits(edge)

    return admits


def _between(segments: list[tuple[int, int]], given: Given, brackets: Brackets) -> Gate:
    """The gate of the join, in which no phrase is built that lies within one segment."""
    ends = {token: end for start, end in segments for token in range(start, end)}

    def admits(edge: EdgeI) -> bool:
        settled = edge.is_complete() and edge.start() < edge.end() <= ends.get(edge.start(), 0)
        return edge in given if settled else brackets.admits(edge)

    return admits
