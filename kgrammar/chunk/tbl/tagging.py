"""Applying rules to many sentences at once, with Python's integers as sets of positions.

The sentences stand in one row, with empty cells between them. Bit ``i`` of ``having["pos"]["NN"]``
is set when cell ``i`` holds an NN. Shifting that set left by two gives the words with
``pos_-2=NN``, and ``&`` joins a rule's conditions, so a rule takes a few operations on whole sets.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from kgrammar.chunk.tbl.rule import Gain, Rule

Sentences = Sequence[Sequence[tuple[str, str]]]
Tags = Sequence[Sequence[str]]

_CELLS = 8000  # longer rows make each set slower to build than they save in applying rules


class Tagging:
    """Sentences with their current chunk tags. No rule may see further than ``reach`` words.

    >>> words = [("9", "NU"), ("部", "MW"), ("消防车", "NN")]
    >>> tagging = Tagging([words], [["B-NP", "I-NP", "B-NP"]], reach=1)
    >>> changed = tagging.apply(Rule.fromstring("pos_-1=MW pos_0=NN => chunk=I-NP"))
    >>> tagging.tags()
    [['B-NP', 'I-NP', 'I-NP']]
    """

    def __init__(self, sentences: Sentences, tags: Tags, reach: int) -> None:
        self._spans: list[range] = []
        self._size = reach
        self._words = 0
        for sentence in sentences:
            self._spans.append(range(self._size, self._size + len(sentence)))
            self._words |= ((1 << len(sentence)) - 1) << self._size
            self._size += len(sentence) + reach
        self.having = {
            "word": self.sets([word for word, _ in sentence] for sentence in sentences),
            "pos": self.sets([pos for _, pos in sentence] for sentence in sentences),
            "chunk": self.sets(tags),
        }

    def sets(self, rows: Iterable[Sequence[str]]) -> dict[str | None, int]:
        """The cells of each value, given one value a word. ``None`` has the empty cells."""
        cells: dict[str | None, int] = {None: ((1 << self._size) - 1) ^ self._words}
        for span, values in zip(self._spans, rows, strict=True):
            for cell, value in zip(span, values, strict=True):
                cells[value] = cells.get(value, 0) | 1 << cell
        return cells

    def changed_by(self, rule: Rule) -> int:
        """The words whose tag ``rule`` would change."""
        matching = self._words
        for feature, value in rule.conditions:
            cells = self.having[feature.attribute].get(value)
            if not cells:
                return 0
            seeing = 0
            for offset in feature.offsets:
                seeing |= cells >> offset if offset >= 0 else cells << -offset
            matching &= seeing
            if not matching:
                return 0
        return matching ^ (matching & self.having["chunk"].get(rule.target, 0))

    def apply(self, rule: Rule) -> int:
        """Change all the matching words at the same time, and return them."""
        changed = self.changed_by(rule)
        if changed:
            chunks = self.having["chunk"]
            for tag, cells in chunks.items():
                if leaving := cells & changed:
                    chunks[tag] = cells ^ leaving
            chunks[rule.target] = chunks.get(rule.target, 0) | changed
        return changed

    def gain(self, rule: Rule, gold: Tags) -> Gain:
        """What applying ``rule`` now would fix and break."""
        changed, right = self.changed_by(rule), self.sets(gold)
        broken = (
            changed & cells & right.get(tag, 0) for tag, cells in self.having["chunk"].items()
        )
        fixed = changed & right.get(rule.target, 0)
        return Gain(fixed.bit_count(), sum(cells.bit_count() for cells in broken))

    def tags(self) -> list[list[str]]:
        """The current tags of each sentence."""
        row = [""] * self._size
        for tag, cells in self.having["chunk"].items():
            if tag is not None:
                bits = f"{cells:b}"[::-1]
                cell = -1
                while (cell := bits.find("1", cell + 1)) >= 0:
                    row[cell] = tag
        return [row[span.start : span.stop] for span in self._spans]


def portions(sentences: Sentences) -> Iterator[slice]:
    """Cut a corpus into runs of sentences of the size that a ``Tagging`` handles best."""
    start = words = 0
    for stop, sentence in enumerate(sentences, 1):
        words += len(sentence) + 1
        if words >= _CELLS or stop == len(sentences):
            yield slice(start, stop)
            start, words = stop, 0
