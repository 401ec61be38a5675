"""Users' text as LaTeX that prints that very text."""

from kgrammar.draw.measure import printable

_ESCAPES = str.maketrans(
    {
        **{character: "\\" + character for character in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",
        "]": "{]}",
    }
)


def escape_latex(text: str) -> str:
    r"""Escape every character that means something to LaTeX.

    >>> print(escape_latex("PRP$ 5%"))
    PRP\$ 5\%
    """
    return printable(text).translate(_ESCAPES)
