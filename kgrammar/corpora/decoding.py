"""From the bytes of a file to its lines."""

import codecs
import io
import unicodedata
from collections.abc import Iterator
from typing import BinaryIO

from kgrammar.corpora.format import Line, fault
from kgrammar.errors import KGrammarError


def decode(file: BinaryIO, encoding: str | None = None) -> Iterator[Line]:
    """The lines of a file, whatever their endings."""
    try:
        name = codecs.lookup(encoding or "utf-8").name
        text = io.TextIOWrapper(file, name, errors="surrogateescape")
    except LookupError:
        raise KGrammarError(f"{encoding!r} is not the name of a text encoding") from None
    try:
        for number, raw in enumerate(text, 1):
            line = Line(number, unicodedata.normalize("NFC", raw.lstrip("\ufeff").strip(" \t\n")))
            try:
                raw.encode()
            except UnicodeEncodeError:
                raise fault(line, f"this is not {name}; name the encoding with encoding=") from None
            yield line
    finally:
        if not file.closed:
            text.detach()
