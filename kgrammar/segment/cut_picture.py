"""A picture of a segmented sentence, with the evidence for each candidate above it."""

from __future__ import annotations

from collections.abc import Iterator

from kgrammar.draw.drawing import (
    BLUE,
    GREY,
    PALE_BLUE,
    PALE_GREEN,
    RED,
    Drawing,
    Line,
    Shape,
    Text,
    box,
)
from kgrammar.draw.measure import printable, text_width
from kgrammar.segment.explanation import Candidate, SegmentExplanation

_SIZE, _SMALL = 14, 11
_BAR, _ROW, _PAGE = 44, 128, 900
_UNCUT = "#b8c0c8"


class CutPicture(Drawing):
    """Segments as shaded boxes, which wrap like lines of text."""

    def __init__(self, explanation: SegmentExplanation) -> None:
        self._explanation = explanation

    def shapes(self) -> Iterator[Shape]:
        explanation = self._explanation
        candidates = {candidate.token: candidate for candidate in explanation.candidates}
        x = y = 0.0
        token = 0
        for number, segment in enumerate(explanation.tree):
            widths = [text_width(form, _SIZE) + 10 for form, _ in segment]
            if x and x + sum(widths) > _PAGE:
                x, y = 0, y + _ROW
            yield box(x, y - 13, sum(widths), 40, (PALE_BLUE, PALE_GREEN)[number % 2])
            if explanation.segments:
                safe = f"safe: {explanation.segments[number].probability:.2f}"
                yield Text(x, y + 37, safe, _SMALL, GREY, "start")
            for (form, tag), width in zip(segment, widths, strict=True):
                yield Text(x + width / 2, y, form, _SIZE)
                yield Text(x + width / 2, y + 17, tag, 9, GREY)
                if token in candidates:
                    yield from _bar(candidates[token], x + width / 2, y - 17)
                x, token = x + width, token + 1
            x += 14
        if candidates:
            legend = "bar: a candidate's probability (blue if cut)    red line: its threshold"
            yield Text(0, y + 58, legend, _SMALL, GREY, "start")

    def text(self) -> str:
        segments = (" ".join(form for form, _ in segment) for segment in self._explanation.tree)
        return printable(" ".join(f"[{segment}]" for segment in segments))


def _bar(candidate: Candidate, x: float, floor: float) -> Iterator[Shape]:
    if candidate.probability is None or candidate.threshold is None:
        yield Text(x, floor - 6, "no rule", _SMALL, BLUE)
        return
    height, level = candidate.probability * _BAR, candidate.threshold * _BAR
    yield box(x - 6, floor - height, 12, height, BLUE if candidate.cut else _UNCUT)
    yield Line([(x - 10, floor - level), (x + 10, floor - level)], RED, 1.6)
    label = f"{candidate.probability:.2f}"
    yield Text(x, floor - max(height, level) - 8, label, _SMALL, BLUE if candidate.cut else GREY)
