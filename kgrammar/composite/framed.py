"""The default search space: one composite tree for each head-final dependency tree.

The plain PCFG has only the rules that it has seen, and lets a modifier join wherever they allow.
Here the rules are written for the sentence at hand, by the labelling algorithm and each eojeol's
frame, exactly as `from_dependencies` would apply them. So every sentence has a parse, and no two
parses say the same thing. A symbol belongs to one eojeol, so a type 3 rule knows which two eojeols
it joins, and can carry the score of that arc.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from kgrammar.composite.cky import JOINED, SPACED, RuleIndex, cky
from kgrammar.composite.forest import Scores
from kgrammar.composite.frames import Frame, Unit, frame_of
from kgrammar.composite.labels import Label, compose, initial_label, is_tag, rule_type
from kgrammar.composite.rules import Rule
from kgrammar.composite.sentence import Sentence
from kgrammar.composite.smoothing import SmoothedGrammar
from kgrammar.composite.space import SearchSpace
from kgrammar.errors import KGrammarError


def framed_search(
    grammar: SmoothedGrammar,
    sentence: Sentence,
    arc_scores: np.ndarray | None = None,
    rule_weight: float = 1.0,
    fallback: bool = False,
) -> SearchSpace:
    """Score a tree by ``rule_weight`` times its log probability, plus its arcs' scores.

    `arc_scores` is [dependent, head] over eojeols. An arc whose score is -inf is never made.
    """
    n = len(sentence.words)
    allowed = np.ones((n, n), dtype=bool) if arc_scores is None else arc_scores > -np.inf
    writer = _RuleWriter(grammar, sentence)
    for head in range(n):
        writer.add_eojeol(head, np.flatnonzero(allowed[:head, head]).tolist())

    roots = np.full(len(writer.names), -np.inf)
    for symbol in writer.finished[-1]:
        roots[symbol] = grammar.logprob(Rule("S", (writer.names[symbol],), "S"))
    rows = np.array(writer.rows, dtype=np.int64).reshape(-1, 4)
    joints = [SPACED if spaced else JOINED for spaced in sentence.spaces]
    forest = cky(RuleIndex(len(roots), rows), np.array(writer.leaves), joints, roots > -np.inf)
    if not len(forest.tops):
        raise KGrammarError("the arc scores forbid every head-final tree")

    scores = probabilities = Scores(np.array(writer.leaf_scores), np.array(writer.scores), roots)
    if arc_scores is not None:
        _, left, joint, right = rows.T
        owner = np.array(writer.owners)
        arcs = np.where(joint == SPACED, arc_scores[owner[left], owner[right]], 0)
        leaves, rules, tops = (rule_weight * part for part in probabilities)
        scores = Scores(leaves, rules + arcs, tops)
    return SearchSpace(sentence, forest, writer.names, probabilities, scores, fallback)


class _Stage(NamedTuple):
    """An unfinished eojeol: its label so far, and the site that its modifiers have reached."""

    label: Label
    role: str | None  # Labels that look alike may hide different roles.
    site: int


class _RuleWriter:
    """Numbers the symbols of one sentence and lists its rules, an eojeol at a time."""

    def __init__(self, grammar: SmoothedGrammar, sentence: Sentence) -> None:
        self.grammar, self.sentence = grammar, sentence
        self.frames: list[Frame] = [frame_of(word) for word in sentence.words]
        self.names: list[str] = []
        self.owners: list[int] = []  # The eojeol that each symbol ends in.
        self.leaves: list[tuple[int, int]] = []
        self.leaf_scores: list[float] = []
        self.rows: list[tuple[int, int, int, int]] = []
        self.scores: list[float] = []
        self.finished: list[list[int]] = []  # The symbols of each eojeol's complete phrases.

    def add_eojeol(self, head: int, modifiers: list[int]) -> None:
        frame = self.frames[head]
        stages: dict[_Stage, int] = {}
        for joined, unit in enumerate(frame.units, 1):
            symbol = self._unit(unit)
            if joined == 1:
                label = unit.label
                assert label is not None  # An eojeol's first unit is never bare.
                stages = {_Stage(label, label.role, frame.first_site): symbol}
            else:
                earlier, stages = stages, {}
                for stage, left in earlier.items():
                    # After the last unit and site, how far the modifiers came no longer matters.
                    site = stage.site if joined <= max(frame.sites) else 0
                    self._grow(stages, left, JOINED, symbol, site)
            if joined in frame.sites:
                self._take_modifiers(stages, joined, frame, modifiers)
        self.finished.append(list(stages.values()))

    def _take_modifiers(
        self, stages: dict[_Stage, int], site: int, frame: Frame, modifiers: list[int]
    ) -> None:
        joining = {
            reached: [
                symbol
                for modifier in modifiers
                if frame.site_for(self.frames[modifier], reached) == site
                for symbol in self.finished[modifier]
            ]
            for reached in frame.sites
            if reached <= site
        }
        agenda = list(stages)
        for stage in agenda:
            for left in joining[stage.site]:
                if new := self._grow(stages, left, SPACED, stages[stage], site):
                    agenda.append(new)

    def _grow(
        self, stages: dict[_Stage, int], left: int, joint: int, right: int, site: int
    ) -> _Stage | None:
        """Write the rule that joins two symbols. Return the stage that it reaches, if it is new."""
        children = self.names[left], self.names[right]
        label = compose(*children)
        stage = _Stage(label, label.role, site)
        known = stage in stages
        if not known:
            stages[stage] = self._symbol(label)
        kind = rule_type(is_tag(children[0]), is_tag(children[1]), joint == SPACED)
        self.rows.append((stages[stage], left, joint, right))
        self.scores.append(self.grammar.logprob(Rule(label, children, kind)))
        return None if known else stage

    def _unit(self, unit: Unit) -> int:
        offset = self.sentence.starts[len(self.finished)]
        *prefixes, last = range(offset + unit.start, offset + unit.end)
        bare = [self._leaf(position, labelled=False) for position in prefixes]
        symbol = self._leaf(last, labelled=unit.label is not None)
        for prefix in reversed(bare):
            self._grow({}, prefix, JOINED, symbol, 0)
            symbol = len(self.names) - 1
        return symbol

    def _leaf(self, position: int, labelled: bool) -> int:
        tag = self.sentence.tags[position]
        name = initial_label(tag) if labelled else tag
        symbol = self._symbol(name)
        self.leaves.append((position, symbol))
        self.leaf_scores.append(self.grammar.logprob(Rule(name, (tag,), "1")) if labelled else 0.0)
        return symbol

    def _symbol(self, name: str) -> int:
        self.names.append(name)
        self.owners.append(len(self.finished))
        return len(self.names) - 1
