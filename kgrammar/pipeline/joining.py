"""What a segment that was parsed alone hands on to the parse of the whole sentence.

Kim's segments are phrases, so his parser needs only their top nodes. A segment that is safe by its
dependencies is often the *start* of a phrase: in "she told the visitors | that it burned", the VP
of *told* is not finished at the cut. So the phrases along a cut are opened again, and their
children are handed on too. All else in the segment is settled.
"""

from collections.abc import Iterator
from math import inf

from nltk.parse.chart import EdgeI, LeafEdge, TreeEdge

from kgrammar.pipeline.best import BestTrees, Scored


def fragments(best: BestTrees, start: int, end: int) -> list[EdgeI]:
    """The fewest edges that cover a segment, and of those the best. One, if it is a phrase."""
    covers: dict[int, tuple[int, float, list[EdgeI]]] = {start: (0, 0.0, [])}
    for (left, right), cell in sorted(best.cells.items()):
        if left < right and left in covers:
            count, cost, edges = covers[left]
            edge = next(iter(cell.values()))
            cover = count + 1, cost - best.weight(edge), [*edges, edge]
            if cover[:2] < covers.get(right, (inf, inf))[:2]:
                covers[right] = cover
    return covers[end][2]


def opened(best: BestTrees, cover: list[EdgeI], cuts: set[int]) -> set[tuple[int, int]]:
    """The spans of the fragments, and of the children of each phrase that touches a cut."""
    spans, waiting = set(), list(cover)
    while waiting:
        edge = waiting.pop()
        spans.add(edge.span())
        if cuts.intersection(edge.span()):
            waiting += best.children(edge)
    return spans


def pieces(
    best: BestTrees, cover: list[EdgeI], cuts: set[int], probabilistic: bool
) -> Iterator[tuple[EdgeI, Scored]]:
    """All that a join may use: the best tree of each category over each run of opened spans.

    Here the fragments are opened where they meet, too. A piece is an edge without children.
    """
    seams = {edge.end() for edge in cover[:-1]}
    joints = {gap for span in opened(best, cover, cuts | seams) for gap in span}
    for span, cell in best.cells.items():
        if joints.issuperset(span) and span[0] < span[1]:
            for category, edge in cell.items():
                piece = edge if isinstance(edge, LeafEdge) else TreeEdge(span, category, ())
                yield piece, (best.weight(edge), best.tree(edge, probabilistic))
