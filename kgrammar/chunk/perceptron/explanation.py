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
    """One token's tag, and the other tag that its features like best.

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
    token: TaggedWord, tag: str, tags: list[str], features: list[str], weights: np.ndarray
) -> PerceptronStep:
    """Compare `tag` with its rival, given a row of `weights` for each of the token's features."""
    chosen = tags.index(tag)
    ranked = np.argsort(-weights.sum(axis=0), kind="stable")
    rival = next((number for number in ranked if number != chosen), None)
    if rival is None:
        return PerceptronStep(token, tag, None, {})
    leads = weights[:, chosen] - weights[:, rival]
    order = np.argsort(-leads, kind="stable")
    by_feature = {features[i]: float(leads[i]) for i in order if leads[i]}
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
            note="The lead is the tag's score less the rival's, from this token's features alone. "
            "Where it is under 0, the neighbouring tags decided.",
            digits=1,
        )

    def picture(self) -> Picture:
        """The trellis."""
        return self.trellis

    def report(self) -> Report:
        return Report(self.table(), self.trellis, draw(self.tree))
