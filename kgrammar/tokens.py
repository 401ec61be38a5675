"""Sentences as the models take them: lists of tagged words."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any, TypeVar

from nltk.parse import DependencyGraph
from nltk.tree import Tree

from kgrammar.errors import KGrammarError, excerpt

T = TypeVar("T")
TaggedWord = tuple[str, str]

_EXAMPLE = "[('The', 'DT'), ('cat', 'NN')]"


def tokens_of(sentence: Any, example: str = _EXAMPLE) -> list[Any]:
    """The tokens of a tree, a dependency graph or any other sequence, as the caller has them."""
    if isinstance(sentence, Tree):
        # A composite tree's leaves are morphemes, but its tokens are the eojeols that they form.
        return list(getattr(sentence, "eojeols", sentence.leaves)())
    if isinstance(sentence, DependencyGraph):
        from kgrammar.dependency.tree import DependencyTree

        return DependencyTree.from_graph(sentence).tokens
    if isinstance(sentence, str | bytes) or not isinstance(sentence, Iterable):
        raise KGrammarError(
            f"a sentence is a list of tagged tokens such as {example}, not {excerpt(sentence)}; "
            "kgrammar.tag(text) makes one from raw text"
        )
    return list(sentence)


def is_tagged_word(token: object) -> bool:
    """Whether a token is a pair of strings."""
    return (
        isinstance(token, (tuple, list))
        and len(token) == 2
        and isinstance(token[0], str)
        and isinstance(token[1], str)
    )


def tagged_words(sentence: Any) -> list[TaggedWord]:
    """The caller's own tokens, checked to be ``(word, tag)`` pairs.

    >>> tagged_words(["The", "cat"])
    Traceback (most recent call last):
    kgrammar.errors.KGrammarError: token 1 is 'The', but tagged words are expected, ...
    """
    tokens = tokens_of(sentence)
    if _all_pairs_of_strings(tokens):
        return tokens
    for position, token in enumerate(tokens, 1):
        if not is_tagged_word(token):
            raise KGrammarError(
                f"token {position} is {excerpt(token)}, but tagged words are expected, "
                f"as (word, tag) pairs such as {_EXAMPLE}"
            )
    return tokens


def _all_pairs_of_strings(tokens: list[Any]) -> bool:
    """The usual case, told without a Python call for each token."""
    return (
        set(map(type, tokens)) == {tuple}
        and set(map(len, tokens)) == {2}
        and set(map(type, chain.from_iterable(tokens))) == {str}
    )


def sentences_of(corpus: Any) -> Iterator[Any]:
    """Iterate over a corpus, refusing a path or a single tree given in its place."""
    if isinstance(corpus, str | bytes | Tree) or not isinstance(corpus, Iterable):
        raise KGrammarError(
            f"a corpus is a list or other iterable of sentences, not {excerpt(corpus)}; "
            "kgrammar.read(path) reads one from a file"
        )
    return iter(corpus)


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """Consecutive lists of at most ``size`` items, read only as they are needed.

    >>> list(batches("abcde", 2))
    [['a', 'b'], ['c', 'd'], ['e']]
    """
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch
