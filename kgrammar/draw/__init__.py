"""Pictures that need no Graphviz and no display: SVG in a notebook, aligned text in a terminal."""

from kgrammar.draw.dispatch import draw
from kgrammar.draw.picture import Picture

__all__ = ["Picture", "draw"]
