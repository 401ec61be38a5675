"""The chart of one sentence as a student sees it: the best tree over each span."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from kgrammar.draw.measure import printable, text_width
from kgrammar.draw.picture import Picture, Plot
from kgrammar.report import Report, Shown, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LABELLED = 24  # Past this many words the cells are too small for their numbers.
_INCHES_PER_CELL = 0.62


@dataclass(frozen=True, repr=False, eq=False)
class SpanChart(Shown):
    """Both arrays are indexed [s, t], from 0, and only s <= t is used."""

    words: Sequence[str]
    #: The score of the best tree over the words s..t, or -inf where there is none.
    scores: np.ndarray
    #: The last word of that tree's left part.
    splits: np.ndarray
    #: The cells that the best tree of the whole sentence is built from.
    used: frozenset[tuple[int, int]]

    def table(self) -> Table:
        """Each cell as its score and its 1-based split, with a star if the best tree uses it."""
        rows = [
            [name, *(" ".join(self._cell(s, t)) + "*" * ((s, t) in self.used) for t in self._all)]
            for s, name in enumerate(self._names)
        ]
        return Table(["from \\ to", *self._names], rows, note="* is part of the best tree.")

    def picture(self, width: int | None = None) -> Picture:
        """The chart; with ``width``, as it stands once the spans of that many words are filled."""
        side = min(_INCHES_PER_CELL * len(self.words), 15)
        margin = max(text_width(name, 10) for name in self._names) / 72
        size = (side + margin + 1.2, side * 0.8 + margin * 0.7 + 0.8)
        return Plot(lambda figure: self._paint(figure, width), str(self.table()), size)

    def report(self) -> Report:
        return Report(self.picture())

    @property
    def _all(self) -> range:
        return range(len(self.words))

    @property
    def _names(self) -> list[str]:
        return [f"{number} {printable(word)}" for number, word in enumerate(self.words, 1)]

    def _cell(self, s: int, t: int) -> list[str]:
        if t < s or self.scores[s, t] == -np.inf:
            return []
        return [f"{self.scores[s, t]:.0f}", *([f"r={self.splits[s, t] + 1}"] if s < t else [])]

    def _paint(self, figure: "Figure", width: int | None) -> None:
        from matplotlib.patches import Rectangle

        length = len(self.words)
        s, t = np.indices((length, length))
        filled = (s <= t) & (self.scores > -np.inf)
        shown = filled & (t - s < (width or length))
        low, high = self.scores[filled].min(), self.scores[filled].max()
        reach = high - low or 1
        axes = figure.add_subplot()
        axes.pcolormesh(
            np.ma.masked_where(~shown, self.scores),
            cmap="Blues",
            vmin=low - 0.2 * reach,  # Only the pale part of the scale, so that text stays legible.
            vmax=high + reach,
            edgecolors="white" if length <= _MOST_LABELLED else "none",
        )
        for row, column in np.argwhere(shown).tolist():
            if length <= _MOST_LABELLED:
                label = "\n".join(self._cell(row, column))
                axes.text(column + 0.5, row + 0.5, label, ha="center", va="center", size=8)
            if (row, column) in self.used and (width or length) >= length:
                axes.add_patch(
                    Rectangle((column + 0.04, row + 0.04), 0.92, 0.92, fill=False, ec="#c2362b")
                )
        ticks = np.arange(0, length, length // 60 + 1)
        names = [self._names[tick] for tick in ticks]
        axes.set_xticks(ticks + 0.5, names, rotation=40, ha="left", rotation_mode="anchor")
        axes.set_yticks(ticks + 0.5, names)
        axes.xaxis.tick_top()
        axes.set(ylim=(length, 0), ylabel="first word, s", xlabel="last word, t")
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)
