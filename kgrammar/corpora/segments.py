"""The file formats of segments."""

from kgrammar.corpora.format import Format

FORMATS: tuple[Format, ...] = ()
