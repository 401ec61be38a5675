"""Why the tagger tagged a sentence as it did."""

from dataclasses import dataclass
from itertools import islice

from kgrammar.chunk.perceptron.explanation import PerceptronStep, weigh
from kgrammar.report import Report, Shown, Table

__all__ = ["TaggerExplanation", "weigh"]

_SHOWN_FEATURES = 3


@dataclass(frozen=True, repr=False)
class TaggerExplanation(Shown):
    """For each word its tag, the tag's closest rival, and each feature's say between the two."""

    steps: list[PerceptronStep]

    def report(self) -> Report:
        rows = []
        for step in self.steps:
            strongest = islice(step.features.items(), _SHOWN_FEATURES)
            reasons = "; ".join(f"{feature} ({lead:+.1f})" for feature, lead in strongest)
            rows.append([*step.token, step.rival, step.lead, reasons])
        note = "Where the lead of a word's own features is under 0, the neighbouring tags decided."
        header = ["word", "tag", "rival", "lead", "strongest features"]
        return Report(Table(header, rows, note=note, digits=1))
