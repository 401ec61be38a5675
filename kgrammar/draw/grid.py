"""A sheet of terminal columns, on which text and box-drawing lines can be placed in any order."""

from collections import defaultdict

from kgrammar.draw.measure import columns, printable

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_JOINTS = " │││─┘┐┤─└┌├─┴┬┼"  # Indexed by the directions in which lines leave a cell.


class Grid:
    """Lines that meet or cross get the right joint.

    >>> grid = Grid()
    >>> grid.across(0, 0, 4); grid.down(0, 0, 1); grid.down(4, 0, 1); grid.write(1, 1, "꽃")
    >>> print(grid)
    ┌───┐
    │꽃 │
    """

    def __init__(self) -> None:
        self._lines: defaultdict[tuple[int, int], int] = defaultdict(int)
        self._texts: dict[tuple[int, int], str] = {}

    def write(self, row: int, column: int, text: str) -> None:
        """Place text, over any line."""
        if text:
            self._texts[row, column] = printable(text)

    def across(self, row: int, left: int, right: int) -> None:
        """A horizontal line."""
        for column in range(left, right):
            self._lines[row, column] |= _RIGHT
            self._lines[row, column + 1] |= _LEFT

    def down(self, column: int, top: int, bottom: int) -> None:
        """A vertical line."""
        for row in range(top, bottom):
            self._lines[row, column] |= _DOWN
            self._lines[row + 1, column] |= _UP

    def __str__(self) -> str:
        cells = {place: _JOINTS[directions] for place, directions in self._lines.items()}
        rows: defaultdict[int, list[str]] = defaultdict(list)
        filled: defaultdict[int, int] = defaultdict(int)
        for (row, column), text in sorted((cells | self._texts).items()):
            if column >= filled[row]:
                rows[row].append(" " * (column - filled[row]) + text)
                filled[row] = column + columns(text)
        return "\n".join("".join(rows[row]) for row in range(max(rows, default=-1) + 1))
