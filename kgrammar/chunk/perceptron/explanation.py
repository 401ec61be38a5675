"""Why the perceptron chunker chunked a sentence as it did."""

from __future__ import annotations

from dataclasses import dataclass

from nltk.tree import Tree

from kgrammar.chunk.trellis import Trellis
from kgrammar.draw import Picture, draw
from kgrammar.report import Report, Shown, Table
from kgrammar.sequence_steps import PerceptronStep

_SHOWN_FEATURES = 2


@dataclass(frozen=True, repr=False, eq=False)
class PerceptronExplanation(Shown):
    """The chunk tree, the features behind each tag, and the search that joined the tags."""

    tree: Tree
    steps: list[PerceptronStep]
    trellis: Trellis

    def table(self) -> Table:
        """Each token's tag, its rival, and the features that most favour the tag."""
        rows = [
            [step.token[0], step.tag, step.rival, step.lead, step.strongest(_SHOWN_FEATURES)]
            for step in self.steps
        ]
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
