"""Reading and writing corpus files, and finding the public corpora by name."""

from kgrammar.corpora.files import read, sample, stream, write
from kgrammar.corpora.named import corpus

__all__ = ["corpus", "read", "sample", "stream", "write"]
