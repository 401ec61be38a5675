"""How wide text is. Hangul and Han take two columns in a terminal and a full em on a page."""

import re

from wcwidth import wcswidth, wcwidth

# Control characters, and what XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")

# Widths in ems, a little above those of the common sans-serif fonts.
_EMS = {
    **dict.fromkeys(" !'(),-./:;I[\\]fijlrt|", 0.39),
    **dict.fromkeys("#&+<=>ABCDGHKNOQRUVXYZw^~", 0.8),
    **dict.fromkeys("%@MWm", 1.0),
}


def printable(text: str) -> str:
    r"""Text with each control character spelled out, as in ``\x00``."""
    return _UNPRINTABLE.sub(lambda match: repr(match[0])[1:-1], text)


def columns(text: str) -> int:
    """The width in a terminal.

    >>> columns("time"), columns("시간")
    (4, 4)
    """
    return int(wcswidth(printable(text)))


def pad(text: str, width: int, right: bool = False) -> str:
    """Fill with spaces to a width in columns, aligned to the left or to the right."""
    spaces = " " * (width - columns(text))
    return spaces + text if right else text + spaces


def text_width(text: str, size: float) -> float:
    """The width on a page, in the unit of the font size."""
    return size * sum(map(_ems, printable(text)))


def _ems(character: str) -> float:
    cells = wcwidth(character)
    if cells == 1:
        return _EMS.get(character, 0.64 if character < "\u0370" else 0.9)
    return cells / 2
