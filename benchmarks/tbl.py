"""TBL training: against NLTK's BrillTaggerTrainer, on all of CoNLL-2000, and as the corpus grows.

The full run takes about four minutes, most of them NLTK's.
"""

import time
from functools import partial
from typing import Any

import nltk.tbl
from common import measure, quick_and_sentences
from nltk.tag import BrillTaggerTrainer, TaggerI
from nltk.tree import Tree

import kgrammar as kg
from kgrammar.chunk import score_table, tags_to_tree, tree_to_tags
from kgrammar.chunk.tbl import TEMPLATES, Feature, Template
from kgrammar.report import Table

OWN_TAG = Feature("chunk", 0)
MIN_SCORE = 3

Outcome = tuple[int, float, float]  # rules, seconds of training, F1


# NLTK tags tokens. Here a token is a (word, POS) pair, and its tag is the chunk tag.
class Word(nltk.tbl.Feature):
    @staticmethod
    def extract_property(tokens: Any, index: int) -> Any:
        return tokens[index][0][0]


class Pos(nltk.tbl.Feature):
    @staticmethod
    def extract_property(tokens: Any, index: int) -> Any:
        return tokens[index][0][1]


class Chunk(nltk.tbl.Feature):
    @staticmethod
    def extract_property(tokens: Any, index: int) -> Any:
        return tokens[index][1]


class Baseline(TaggerI):
    def __init__(self, chunker: Any) -> None:
        self.chunker = chunker

    def tag(self, tokens: Any) -> Any:
        return [(t, self.chunker.baseline.get(t[1], self.chunker.unknown)) for t in tokens]


def for_nltk(template: Template) -> Any:
    """NLTK's rules always test chunk_0, so it need not be among their features."""
    classes = {"word": Word, "pos": Pos, "chunk": Chunk}
    features = [feature for feature in template.features if feature != OWN_TAG] or [OWN_TAG]
    return nltk.tbl.Template(*(classes[f.attribute](list(f.offsets)) for f in features))


def theirs(train: list[Tree], test: list[Tree], templates: list[Template]) -> Outcome:
    baseline = Baseline(kg.TBLChunker.train(train, max_rules=0))
    tagged = [list(zip(tree.leaves(), tree_to_tags(tree), strict=True)) for tree in train]
    start = time.perf_counter()
    trainer = BrillTaggerTrainer(baseline, [for_nltk(t) for t in templates], deterministic=True)
    tagger = trainer.train(tagged, max_rules=10**6, min_score=MIN_SCORE)
    seconds = time.perf_counter() - start
    trees = [tags_to_tree(t.leaves(), [tag for _, tag in tagger.tag(t.leaves())]) for t in test]
    return len(tagger.rules()), seconds, score_table(test, trees).column("F1")[-1]


def ours(train: list[Tree], test: list[Tree], **options: Any) -> Outcome:
    start = time.perf_counter()
    chunker = kg.TBLChunker.train(train, min_score=MIN_SCORE, **options)
    seconds = time.perf_counter() - start
    return (
        len(chunker.rules),
        seconds,
        score_table(test, chunker.parse_sents(test)).column("F1")[-1],
    )


def main() -> None:
    quick, count = quick_and_sentences(__doc__, 2500)
    train, test = kg.corpus("conll2000", "train"), kg.corpus("conll2000", "test")
    if quick:
        train, test = train[:500], test[:100]
    part, tenth = train[:count], train[: len(train) // 10]
    shared = [template for template in TEMPLATES if OWN_TAG in template.features][:100]
    runs = [
        ("NLTK", part, shared, partial(theirs, templates=shared)),
        ("kgrammar", part, shared, partial(ours, templates=shared, preset="paper")),
        ("kgrammar", tenth, TEMPLATES, ours),
        ("kgrammar", train, TEMPLATES, ours),
    ]
    rows = []
    for name, trees, templates, work in runs:
        run = measure(partial(work, trees, test))
        rows.append(
            [name, len(trees), len(templates), *run.result, run.megabytes, run.total_megabytes]
        )
    header = [
        "trainer",
        "sentences",
        "templates",
        "rules",
        "seconds",
        "F1",
        "MB added",
        "MB in all",
    ]
    table = Table(header, rows, title=f"Training on CoNLL-2000, min_score={MIN_SCORE}", digits=1)
    seconds, memory = table.column("seconds"), table.column("MB added")
    print(table, end="\n\n")
    speed, share = seconds[0] / seconds[1], memory[1] / memory[0]
    print(f"{speed:.0f} times NLTK's speed, in {share:.0%} of its memory.")
    print(f"Ten times the sentences take {seconds[3] / seconds[2]:.1f} times as long.")


if __name__ == "__main__":
    main()
