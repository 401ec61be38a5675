"""Users' text as LaTeX that prints that very text."""

import re

from kgrammar.draw.fonts import CJK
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
        "`": r"\textasciigrave{}",
        "'": r"\textquotesingle{}",
        "[": "{[}",
        "]": "{]}",
    }
)
_LIGATURE = re.compile(r"([-,])(?=\1)")  # TeX would set -- as a dash, and ,, as a quotation mark.


def needs(package: str, text: str) -> str:
    """A comment that says what the document's preamble must have to set this picture."""
    comment = rf"% Needs \usepackage{{{package}}}."
    if CJK.search(text):
        comment += (
            "\n% For Hangul or Han, compile with xelatex and choose a font that has them, as in"
            "\n% \\usepackage{fontspec} \\setmainfont{Noto Sans CJK KR}. kotex works too."
        )
    return comment


def escape_latex(text: str) -> str:
    r"""Escape every character that means something to LaTeX.

    >>> print(escape_latex("PRP$ 5%"))
    PRP\$ 5\%
    """
    return _LIGATURE.sub(r"\g<0>\\kern0pt{}", printable(text).translate(_ESCAPES))
