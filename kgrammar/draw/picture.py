"""A picture is a value: it can be shown, printed and saved, and draws nothing until asked."""

import io
from abc import ABC, abstractmethod
from base64 import b64encode
from collections.abc import Callable
from typing import TYPE_CHECKING

from kgrammar.draw.fonts import plot_style
from kgrammar.errors import KGrammarError
from kgrammar.files import PathLike, as_path, atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Picture(ABC):
    """What :func:`kgrammar.draw` returns. It has its own white ground, for dark themes."""

    @abstractmethod
    def figure(self) -> "Figure":
        """The picture as a new matplotlib figure."""

    @abstractmethod
    def text(self) -> str:
        """The picture for a terminal."""

    def svg(self) -> str:
        """The picture as an SVG document."""
        document = self._rendered("svg").decode()
        return document[document.index("<svg") :]

    def html(self) -> str:
        """The picture as an ``img`` element, which notebooks show even when they are untrusted."""
        source = b64encode(self.svg().encode()).decode()
        return f'<div><img alt="picture" src="data:image/svg+xml;base64,{source}"></div>'

    def latex(self) -> str:
        """The picture as LaTeX, for trees and dependency arcs."""
        raise KGrammarError("only trees and dependency arcs have a LaTeX form; save this as .pdf")

    def save(self, path: PathLike) -> None:
        """Write .svg, .png, .pdf, .tex or .txt, as the ending of the path says."""
        ending = as_path(path).suffix.lower().removeprefix(".")
        as_text = {"svg": self.svg, "tex": self.latex, "txt": self.text}
        if ending in as_text:
            content = (as_text[ending]() + "\n").encode()
        elif ending in ("png", "pdf"):
            content = self._rendered(ending)
        else:
            raise KGrammarError(f"{path} must end in .svg, .png, .pdf, .tex or .txt")
        with atomic_write(path) as file:
            file.write(content)

    def __repr__(self) -> str:
        return self.text()

    def _repr_svg_(self) -> str:
        return self.svg()

    def _rendered(self, kind: str) -> bytes:
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
        buffer = io.BytesIO()
        with plot_style():
            figure = self.figure()
            dots = min(150, 16000 / max(figure.get_size_inches()))  # Keeps a huge tree in memory.
            figure.savefig(buffer, format=kind, dpi=dots, metadata=undated.get(kind))
        return buffer.getvalue()


class Plot(Picture):
    """A matplotlib picture. ``paint`` fills an empty figure; ``text`` stands for it in a terminal.

    Labels are never read as maths, and Hangul and Han get a font where one is installed.
    """

    def __init__(
        self,
        paint: Callable[["Figure"], object],
        text: str,
        size: tuple[float, float] = (6.4, 3.6),
    ) -> None:
        self._paint = paint
        self._text = text
        self._size = size

    def figure(self) -> "Figure":
        from matplotlib.figure import Figure

        with plot_style():
            figure = Figure(self._size, layout="constrained")
            self._paint(figure)
        return figure

    def text(self) -> str:
        return self._text
