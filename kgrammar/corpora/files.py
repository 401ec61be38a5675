"""Corpus files of any format: detecting which it is, reading and writing."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, islice
from typing import Any, BinaryIO

from kgrammar.corpora import chunks, composite, dependencies, segments, tagged
from kgrammar.corpora.decoding import decode
from kgrammar.corpora.format import Format, Line
from kgrammar.errors import KGrammarError, check_choice, excerpt, located
from kgrammar.files import PathLike, as_path, atomic_write
from kgrammar.resources import resource
from kgrammar.tokens import sentences_of

#: Every format by name, in the order in which detection tries them.
FORMATS = {
    each.name: each
    for family in (dependencies, composite, chunks, segments, tagged)
    for each in family.FORMATS
}

_LINES_TO_DETECT = 400


def read(path: PathLike, format: str | None = None, encoding: str | None = None) -> list[Any]:
    """The sentences of a file. Its format and its encoding are detected unless you name them."""
    return list(stream(path, format, encoding))


def stream(path: PathLike, format: str | None = None, encoding: str | None = None) -> Iterator[Any]:
    """As :func:`read`, but one sentence at a time, in constant memory."""
    with ExitStack() as stack:
        try:
            file = stack.enter_context(as_path(path).open("rb"))
        except OSError as error:
            raise KGrammarError(f"cannot read {path}: {error.strerror}") from error
        yield from stream_file(file, str(path), format, encoding)


def stream_file(
    file: BinaryIO, name: str, format: str | None = None, encoding: str | None = None
) -> Iterator[Any]:
    """The sentences of an open binary file, which errors call ``name``."""
    if format is not None:
        check_choice("format", format, FORMATS)
    with located(name):
        lines = decode(file, encoding)
        first_text = next((line for line in lines if line.text), None)
        if first_text is not None:
            start = [first_text, *islice(lines, _LINES_TO_DETECT)]
            chosen = FORMATS[format] if format else _detect(start)
            yield from chosen.read(chain(start, lines))


def _detect(lines: Sequence[Line]) -> Format:
    for candidate in FORMATS.values():
        if candidate.detect(lines):
            return candidate
    first = next((line for line in lines if line.text[:1] not in ("", "#")), lines[0])
    raise KGrammarError(
        f"line {first.number}: {excerpt(first.text, 40)} is in no format that kgrammar knows. "
        "Tagged text looks like The/DT cat/NN or 시간/ncn+이/jcs; "
        f"format= (--from) names one of {', '.join(FORMATS)}"
    )


def write(sentences: Iterable[Any], path: PathLike, format: str | None = None) -> None:
    """Write sentences as UTF-8, atomically.

    Without ``format``, the path's ending decides, and failing that the kind of sentence.
    """
    ending = as_path(path).suffix.lower()
    format = format or next((name for name, f in FORMATS.items() if ending in f.endings), None)
    with atomic_write(path) as file:
        for text in formatted(sentences, format):
            file.write(text.encode())


def formatted(sentences: Iterable[Any], format: str | None = None) -> Iterator[str]:
    """The text of each sentence in turn."""
    if format is not None:
        check_choice("format", format, FORMATS)
    for number, sentence in enumerate(sentences_of(sentences), 1):
        with located(f"sentence {number}"):
            format = format or _default_format(sentence)
            text = FORMATS[format].write(sentence)
        yield text


def _default_format(sentence: Any) -> str:
    # A segment tree is a chunk tree too, so its formats are asked first.
    for candidate in (*segments.FORMATS, *FORMATS.values()):
        if candidate.accepts(sentence):
            return candidate.name
    raise KGrammarError(f"no format holds {excerpt(sentence)}")


def sample(name: str) -> list[Any]:
    """The sentences of one of the small samples that come with kgrammar.

    >>> sample("korean.conllu")[0].heads
    [3, 3, 0]
    """
    folder = resource("data") / "samples"
    names = sorted(path.name for path in folder.iterdir() if path.suffix not in ("", ".md"))
    check_choice("the sample", name, names)
    return read(folder / name)
