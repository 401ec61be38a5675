"""Train and run the three chunkers and python-crfsuite on CoNLL-2000, and on a tenth of it."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pycrfsuite
from common import is_quick, measure
from nltk.tree import Tree

import kgrammar as kg
from kgrammar.chunk import score_table, tags_to_tree, tree_to_tags
from kgrammar.report import Table

Sentence = list[tuple[str, str]]

#: The usual 19 templates for chunking with a CRF. A cell is (0 for word or 1 for POS, offset).
CRF_TEMPLATES = [
    *([(0, i)] for i in range(-2, 3)),
    *([(0, i), (0, i + 1)] for i in (-1, 0)),
    *([(1, i + k) for k in range(n)] for n in (1, 2, 3) for i in range(-2, 4 - n)),
]


def crf_features(sentence: Sentence) -> list[list[str]]:
    """Each template's feature at each token, built a whole column at a time."""
    padded = [("<s>", "<s>")] * 2 + sentence + [("</s>", "</s>")] * 2
    columns = list(zip(*padded, strict=True))
    by_template = []
    for number, template in enumerate(CRF_TEMPLATES):
        cells = [columns[kind][2 + at : 2 + at + len(sentence)] for kind, at in template]
        by_template.append([f"{number}={'|'.join(values)}" for values in zip(*cells, strict=True)])
    return list(map(list, zip(*by_template, strict=True)))


def train_crf(corpus: list[Tree], path: Path) -> None:
    trainer = pycrfsuite.Trainer("lbfgs", {"c2": 1.0, "max_iterations": 100}, verbose=False)
    for tree in corpus:
        trainer.append(crf_features(tree.leaves()), tree_to_tags(tree))
    trainer.train(str(path))


def parse_crf(path: Path, sentences: list[Sentence]) -> tuple[float, list[Tree]]:
    """CRFsuite's time includes its features, but not the building of trees, which ours does."""
    tagger = pycrfsuite.Tagger()
    tagger.open(str(path))
    start = time.perf_counter()
    tags = [tagger.tag(crf_features(sentence)) for sentence in sentences]
    return time.perf_counter() - start, list(map(tags_to_tree, sentences, tags))


def train_ours(chunker: Any, corpus: list[Tree], path: Path) -> None:
    chunker.train(corpus).save(path)


def parse_ours(path: Path, sentences: list[Sentence]) -> tuple[float, list[Tree]]:
    chunker = kg.load(path)
    start = time.perf_counter()
    trees = list(chunker.parse_sents(sentences))
    return time.perf_counter() - start, trees


def parsing(parse: Callable[..., Any], path: Path, sentences: list[Sentence]) -> Any:
    """The seconds and the trees of the fastest of three runs, each in a fresh process."""
    runs = [measure(lambda: parse(path, sentences)).result for _ in range(3)]
    return min(runs, key=lambda run: run[0])


def main() -> None:
    quick = is_quick(__doc__)
    train = kg.corpus("conll2000", "train")[: 200 if quick else None]
    test = kg.corpus("conll2000", "test")[: 200 if quick else None]
    sentences = [tree.leaves() for tree in test]
    tokens = sum(map(len, sentences))
    systems: dict[str, Any] = {"python-crfsuite": (train_crf, parse_crf)}
    for chunker in (kg.TBLChunker, kg.IGBackoffChunker, kg.PerceptronChunker):
        systems[chunker.__name__] = (partial(train_ours, chunker), parse_ours)

    speeds, growth = [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        for name, (learn, parse) in systems.items():
            small = measure(partial(learn, train[: len(train) // 10], path))
            full = measure(partial(learn, train, path))
            few, _ = parsing(parse, path, sentences[: len(sentences) // 10])
            seconds, trees = parsing(parse, path, sentences)
            f1 = score_table(test, trees).column("F1")[-1]
            speeds.append([name, f1, full.seconds, round(full.megabytes), round(tokens / seconds)])
            growth.append([name, full.seconds / small.seconds, seconds / few])

    _, _, peer_seconds, _, peer_rate = speeds[0]
    rows = [[*row, peer_seconds / row[2], row[4] / peer_rate] for row in speeds]
    header = ["system", "F1", "training s", "training MB", "tokens/s", "training ×", "parsing ×"]
    title = f"{len(train):,} training sentences, {tokens:,} test tokens"
    note = "× is how many times as fast as python-crfsuite (L-BFGS, 100 iterations)."
    print(Table(header, rows, title=title, note=note), end="\n\n")
    title = "Time on all the sentences, over the time on a tenth of them"
    print(Table(["system", "training", "parse_sents"], growth, title=title, digits=1))


if __name__ == "__main__":
    main()
