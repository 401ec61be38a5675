"""The file formats of chunks."""

from kgrammar.corpora.format import Format

FORMATS: tuple[Format, ...] = ()
