"""The English tagger beside NLTK's, and what raw text costs the English models."""

import random
import re
import time
from bisect import bisect_right
from itertools import accumulate

from common import is_quick
from nltk.tag import PerceptronTagger
from nltk.tree import Tree

import kgrammar as kg
from kgrammar.report import Table
from kgrammar.segment.scores import score_segments

TYPESET = {"-LRB-": "(", "-RRB-": ")", "-LCB-": "[", "-RCB-": "]", "``": "“", "''": "”", "`": "‘"}


def taggers(train, test):
    random.seed(0)
    peer = PerceptronTagger(load=False)
    peer.train(list(train))
    words = [[word for word, _ in each] for each in test]
    rows = []
    for name, tagger in [
        ("NLTK's PerceptronTagger, on GUM", peer),
        ("Tagger, on GUM", kg.Tagger.train(train)),
        ("tagger-en, on GUM and CoNLL-2000", kg.load("tagger-en")),
    ]:
        start = time.process_time()
        tagger.tag_sents(words)
        speed = sum(map(len, words)) / (time.process_time() - start)
        rows.append([name, 100 * tagger.accuracy(test), round(speed)])
    return Table(["GUM's test split", "accuracy", "words a second"], rows)


def ends(tokens):
    """Where each token ends in the text without its spaces, which every tokenisation shares."""
    return list(accumulate(len("".join(word.split())) for word, _ in tokens))


def typeset(chunks):
    """A CoNLL-2000 sentence with its words as in print, and its text."""
    tree = chunks.copy(deep=True)
    for place in tree.treepositions("leaves"):
        word, tag = tree[place]
        tree[place] = TYPESET.get(word, word).replace("\\", "").replace("'", "’"), tag
    text = " ".join(word for word, _ in tree.leaves())
    return tree, re.sub(r"(?<=[“‘(\[$]) | (?=[.,;:?!%”’)\]](?!\d)|n’t)", "", text)


def chunk_spans(trees):
    spans = set()
    for number, tree in enumerate(trees):
        edges, place = [0, *ends(tree.leaves())], 0
        for child in tree:
            size = len(child) if isinstance(child, Tree) else 1
            if isinstance(child, Tree):
                spans.add((number, edges[place], edges[place + size], child.label()))
            place += size
    return spans


def chunk_f1(gold, guessed):
    right, ours = chunk_spans(gold), chunk_spans(guessed)
    return 200 * len(right & ours) / (len(right) + len(ours))


def attachment(gold, parsed, tokenised):
    """Gold arcs found, in percent, except those inside one raw token, such as well-known."""
    hits = []
    for truth, tree, raw in zip(gold, parsed, tokenised, strict=True):
        starts = [0, *ends(truth.tokens)[:-1]]
        # The token, from 1, in which each gold word starts; and 0 for the root.
        own, joined = (
            [0, *(bisect_right(edges, start) + 1 for start in starts)]
            for edges in (ends(tree.tokens), ends(raw))
        )
        for word, head in enumerate(truth.heads, 1):
            if joined[word] != joined[head]:
                hits.append(tree.heads[own[word] - 1] == own[head])
    return 100 * sum(hits) / len(hits)


def safe_segments(gold, segmented):
    """The segmenter's SC, with its cuts carried over to the gold tokens."""
    moved = []
    for truth, tree in zip(gold, segmented, strict=True):
        ours, theirs = ends(tree.leaves()), ends(truth.tokens)
        cuts = sorted({bisect_right(theirs, ours[at - 1]) for at in accumulate(map(len, tree))})
        parts = [truth.tokens[a:b] for a, b in zip([0, *cuts], cuts, strict=False) if a < b]
        moved.append(Tree("S", [Tree("SEG", part) for part in parts]))
    return 100 * score_segments(gold, moved).sc


def costs(conll, gum):
    tagger, rows = kg.load("tagger-en"), []
    printed, texts = zip(*map(typeset, conll), strict=True)
    inputs = [tagger.tag_sents(printed), [kg.tag(text, "en") for text in texts]]
    for name in ("tbl-en", "ig-en", "perceptron-en"):
        parse = kg.load(name).parse_sents
        scores = [chunk_f1(printed, parse(each)) for each in inputs]
        rows.append([name, "CoNLL-2000 F1", chunk_f1(conll, parse(conll)), *scores])

    texts = [
        next(line for line in tree.annotation.comments if line.startswith("# text ="))[9:]
        for tree in gum
    ]
    inputs = [
        [tree.tokens for tree in gum],
        tagger.tag_sents(gum),
        [kg.tag(t, "en") for t in texts],
    ]
    parse = kg.load("eisner-en").parse_sents
    scores = [attachment(gum, map(next, parse(each)), inputs[-1]) for each in inputs]
    rows.append(["eisner-en", "GUM attachment", *scores])
    parse = kg.load("segmenter-en").parse_sents
    rows.append(["segmenter-en", "GUM SC", *(safe_segments(gum, parse(each)) for each in inputs)])
    return Table(["model", "test split", "corpus's tags", "our tags", "raw text"], rows)


def main():
    size = 100 if is_quick(__doc__) else None
    gum = kg.corpus("gum", "test")[:size]
    train = [tree.tokens for tree in kg.corpus("gum", "train")[:size]]
    print(taggers(train, [tree.tokens for tree in gum]), end="\n\n")
    print(costs(kg.corpus("conll2000", "test")[:size], gum))


if __name__ == "__main__":
    main()
