"""Tagged text, a sentence to a line: ``The/DT cat/NN``, or ``시간/ncn+이/jcs 가/pvg+ㄴ다/ef``."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from kgrammar.corpora.format import Format, Line, at
from kgrammar.errors import KGrammarError, excerpt
from kgrammar.korean import Eojeol, eojeols
from kgrammar.korean.columns import is_korean
from kgrammar.tokens import TaggedWord, tagged_words, tokens_of

_TAGGED = re.compile(r"(.+)/([^/]+)")


def read_tagged(text: str) -> list[Any]:
    """The tokens of one line. Unlike NLTK's ``str2tuple``, this leaves the case of tags alone.

    >>> read_tagged("1/2/CD cup/NN")
    [('1/2', 'CD'), ('cup', 'NN')]
    """
    pieces = text.split()
    with suppress(KGrammarError):
        korean = eojeols(pieces)
        if is_korean(pieces, ["+".join(eojeol.tags) for eojeol in korean]):
            return korean
    return [_pair(piece) for piece in pieces]


def _pair(piece: str) -> TaggedWord:
    if match := _TAGGED.fullmatch(piece):
        return match[1], match[2]
    raise KGrammarError(
        f"{excerpt(piece)} has no tag; expected word/TAG, or for Korean 시간/ncn+이/jcs"
    )


def _sentences(lines: Iterable[Line]) -> Iterator[Line]:
    return (line for line in lines if line.text and not line.text.startswith("# "))


def _detect(lines: Sequence[Line]) -> bool:
    pieces = [piece for line in _sentences(lines) for piece in line.text.split()]
    return 2 * sum(bool(_TAGGED.fullmatch(piece)) for piece in pieces) > len(pieces)


def _read(lines: Iterable[Line]) -> Iterator[list[Any]]:
    for line in _sentences(lines):
        with at(line):
            tokens = read_tagged(line.text)
        yield tokens


def _write(sentence: Any) -> str:
    tokens = tokens_of(sentence)
    if tokens and isinstance(tokens[0], Eojeol | str):
        pieces = [str(eojeol) for eojeol in eojeols(tokens)]
    else:
        pieces = [f"{word}/{tag}" for word, tag in tagged_words(tokens)]
    for piece in pieces:
        if len(piece.split()) != 1:
            raise KGrammarError(
                f"{excerpt(piece)} has a space in it, so tagged text cannot hold it"
            )
    return " ".join(pieces) + "\n"


FORMATS = (
    Format(
        "tagged", "tagged", _detect, _read, _write, lambda tokens: type(tokens) in (list, tuple)
    ),
)
