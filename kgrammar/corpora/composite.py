"""The file formats of composite."""

from kgrammar.corpora.format import Format

FORMATS: tuple[Format, ...] = ()
