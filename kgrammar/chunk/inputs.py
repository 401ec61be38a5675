"""Checking what the chunkers are given: sentences to chunk, and corpora of gold chunks."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from nltk.parse import DependencyGraph
from nltk.tree import Tree

from kgrammar.chunk.korean import chunks_from_kaist
from kgrammar.chunk.tags import spans_to_tree, tree_to_spans, tree_to_tags
from kgrammar.errors import KGrammarError, excerpt, located
from kgrammar.korean import Eojeol, eojeols
from kgrammar.korean.hangul import has_hangul
from kgrammar.tokens import TaggedWord, is_tagged_word, sentences_of, tagged_words, tokens_of

_HAN = re.compile("[\u3400-\u9fff]")


def chunker_tokens(sentence: Any, korean: bool = False) -> list[TaggedWord]:
    """The leaves of a sentence's chunk tree: its tagged words, or its eojeols' morphemes.

    Strings count as eojeols if the chunker is `korean`, or if one of them has Hangul.

    >>> chunker_tokens(["시간/ncn+이/jcs"])
    [('시간', 'ncn'), ('이', 'jcs')]
    """
    tokens = tokens_of(sentence)
    if tokens and not isinstance(tokens[0], tuple | list):
        written = (token for token in tokens if isinstance(token, str))
        if korean or isinstance(tokens[0], Eojeol) or any(map(has_hangul, written)):
            return [morpheme for eojeol in eojeols(tokens) for morpheme in eojeol.morphemes]
    return tagged_words(tokens)


def chunk_tree(sentence: Any, chinese: bool = False) -> Tree:
    """A checked copy of a chunk tree, over `(word, tag)` tuples.

    A Korean or Chinese dependency tree may stand for one: its chunks are derived.
    """
    if isinstance(sentence, DependencyGraph):
        return _derived(sentence, chinese or _is_chinese_graph(sentence))
    if not isinstance(sentence, Tree):
        raise KGrammarError(
            "expected a chunk tree, such as Tree('S', [Tree('NP', [('Dogs', 'NNS')]), "
            f"('bark', 'VBP')]), not {excerpt(sentence)}"
        )
    spans = tree_to_spans(sentence)
    tokens = [(word, tag) for word, tag in tagged_words(sentence)]
    return spans_to_tree(tokens, spans, sentence.label())


def chunk_trees(corpus: Iterable[Any]) -> list[Tree]:
    """`chunk_tree` of each sentence. A Chinese corpus may have sentences without any Han."""
    sentences = list(sentences_of(corpus))
    chinese = any(map(_is_chinese_graph, sentences))
    trees = []
    for number, sentence in enumerate(sentences, 1):
        with located(f"sentence {number}"):
            trees.append(chunk_tree(sentence, chinese))
    return trees


def training_data(
    corpus: Iterable[Any], scheme: str = "IOB2"
) -> tuple[list[list[TaggedWord]], list[list[str]]]:
    """The tokens and the chunk tags of each sentence of a corpus that has any tokens."""
    trees = [tree for tree in chunk_trees(corpus) if len(tree)]
    if not trees:
        raise KGrammarError("the corpus is empty: expected at least one chunk tree with words")
    return [tree.leaves() for tree in trees], [tree_to_tags(tree, scheme) for tree in trees]


def _is_chinese_graph(sentence: Any) -> bool:
    return isinstance(sentence, DependencyGraph) and any(
        is_tagged_word(token) and _HAN.search(token[0]) for token in tokens_of(sentence)
    )


def _derived(graph: DependencyGraph, chinese: bool) -> Tree:
    if any(isinstance(token, Eojeol) for token in tokens_of(graph)):
        return chunks_from_kaist(graph)
    if chinese:
        from kgrammar.chunk.chinese import chunks_from_dependencies

        return chunks_from_dependencies(graph)
    raise KGrammarError(
        "expected a chunk tree, but this is a dependency tree, and chunks are derived only from "
        "Korean and Chinese dependencies"
    )
