"""How much faster gold chunks make EisnerParser, and how much of that building the matrix costs."""

import time
from collections.abc import Iterable

from common import is_quick

import kgrammar as kg
from kgrammar.dependency import chunks_from_heads
from kgrammar.report import Table

HEADER = ["corpus", "arcs left, %", "words/s without", "with building", "matrices ready"]


def gains(corpus: str, model: str, step: int, runs: int) -> list[object]:
    parser, test = kg.load(model), kg.corpus(corpus, "test")[::step]
    chunks = list(map(chunks_from_heads, test))
    ready = list(map(kg.DependencyConstraints.from_chunks, chunks))

    def seconds(constraints: Iterable[kg.DependencyConstraints] | None) -> float:
        start = time.process_time()
        for trees in parser.parse_sents(test, constraints=constraints):
            next(trees)
        return time.process_time() - start

    rounds = []
    for _ in range(runs):  # In turns: a machine's speed drifts.
        unbuilt = map(kg.DependencyConstraints.from_chunks, chunks)  # Lazy, so it is timed too.
        rounds.append((seconds(None), seconds(unbuilt), seconds(ready)))
    free, building, given = map(min, zip(*rounds, strict=True))
    lengths = [len(tree.heads) for tree in test]
    left = 100 * sum(each.allowed.sum() for each in ready) / sum(n * (n - 1) for n in lengths)
    return [corpus, left, round(sum(lengths) / free), free / building, free / given]


def main() -> None:
    step, runs = (10, 1) if is_quick(__doc__) else (1, 30)
    rows = [gains("gum", "eisner-en", step, runs), gains("gsdsimp", "eisner-zh", step, runs)]
    note = f"The test splits. CPU time, the best of {runs} runs."
    print(Table(HEADER, rows, title="Times as fast with gold chunks", note=note))


if __name__ == "__main__":
    main()
