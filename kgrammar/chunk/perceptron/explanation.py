"""Why the perceptron chunker chunked a sentence as it did."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice

import numpy as np
from nltk.tree import Tree

from kgrammar.chunk.trellis import Trellis
from kgrammar.draw import Picture, draw
from kgrammar.report import Report, Shown, Table
from kgrammar.tokens import TaggedWord

_SHOWN_FEATURES = 2


@dataclass(frozen=True)
class PerceptronStep:
    """One token's tag, and its `rival`: its tag on the best path that gives it another, if any.

    `features` holds each feature's weight for `tag` less its weight for `rival`, largest first.
    """

    token: TaggedWord
    tag: str
    rival: str | None
    features: dict[str, float]

    @property
    def lead(self) -> float:
        """How far the features put `tag` ahead. Under 0, the neighbouring tags overruled them."""
        return float(sum(self.features.values()))


def weigh(
    token: TaggedWord, tag: str, tags: list[str], paths: np.ndarray, weights: dict[str, np.ndarray]
) -> PerceptronStep:
    """Compare `tag` with its rival, from each tag's best path score and each feature's weights."""
    chosen = tags.index(tag)
    ranked = np.argsort(-paths, kind="stable")
    rival = next(
        (number for number in ranked if number != chosen and paths[number] > -np.inf), None
    )
    if rival is None:
        return PerceptronStep(token, tag, None, {})
    leads = [(feature, float(row[chosen] - row[rival])) for feature, row in weights.items()]
    by_feature = {feature: lead for feature, lead in sorted(leads, key=lambda x: -x[1]) if lead}
    return PerceptronStep(token, tag, tags[rival], by_feature)


@dataclass(frozen=True, repr=False, eq=False)
class PerceptronExplanation(Shown):
    """The chunk tree, the features behind each tag, and the search that joined the tags."""

    tree: Tree
    steps: list[PerceptronStep]
    trellis: Trellis

    def table(self) -> Table:
        """Each token's tag, its rival, and the features that most favour the tag."""
        rows = []
        for step in self.steps:
            strongest = islice(step.features.items(), _SHOWN_FEATURES)
            reasons = "; ".join(f"{feature} ({lead:+.1f})" for feature, lead in strongest)
            rows.append([step.token[0], step.tag, step.rival, step.lead, reasons])
        return Table(
            ["token", "tag", "rival", "lead", "strongest features"],
            rows,
            title="Features at each token",
            note="The rival is the token's tag in the best chunking that tags it otherwise. The "
            "lead counts this token's features alone: where under 0, the neighbours decided.",
            digits=1,
        )

    def picture(self) -> Picture:
        """The trellis."""
        return self.trellis

    def report(self) -> Report:
        return Report(self.table(), self.trellis, draw(self.tree))
