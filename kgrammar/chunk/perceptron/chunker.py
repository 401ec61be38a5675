"""The perceptron chunker: chunk features and IOBES tags on `kgrammar.sequence`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from kgrammar.chunk.base import Chunker
from kgrammar.chunk.dialects import dialect_of
from kgrammar.chunk.inputs import training_data
from kgrammar.chunk.perceptron.explanation import PerceptronExplanation
from kgrammar.chunk.perceptron.features import TEMPLATES, Lexicon
from kgrammar.chunk.tags import number_tags, tags_to_tree, transition_mask
from kgrammar.chunk.trellis import Trellis
from kgrammar.model import State
from kgrammar.sequence import SequenceModel, Training
from kgrammar.sequence_steps import explain_steps
from kgrammar.storage import Arrays
from kgrammar.tokens import TaggedWord
from kgrammar.windows import Windows, describe

_SCHEME = "IOBES"


class PerceptronChunker(Chunker):
    """A structured averaged perceptron over chunk tags: the most accurate of the chunkers.

    >>> from kgrammar.corpora import sample
    >>> chunker = PerceptronChunker.train(sample("chunks-en.txt"))
    >>> print(chunker.parse([("The", "DT"), ("owl", "NN"), ("slept", "VBD")]))
    (S (NP The/DT owl/NN) (VP slept/VBD))
    """

    method = "perceptron"

    def __init__(
        self,
        templates: Sequence[str],
        lexicon: Lexicon,
        tags: list[str],
        model: SequenceModel,
        dialect: str,
    ) -> None:
        """Use `train` or `kgrammar.load` to make one."""
        self._templates, self._lexicon = list(templates), lexicon
        self._tags, self._model, self._dialect = tags, model, dialect

    @classmethod
    def train(
        cls,
        corpus: Iterable[Any],
        *,
        epochs: int = 12,
        margin: float = 50,
        dropout: float = 0.2,
        max_weights: int | None = None,
        seed: int = 0,
    ) -> PerceptronChunker:
        """Learn from a corpus of chunk trees. `margin=0, dropout=0` is the plain perceptron.

        :param epochs: the number of passes over the corpus.
        :param margin: how far the right tag must beat each wrong one before learning lets it be.
        :param dropout: about what share of a token's features is hidden in each pass.
        :param max_weights: keep only so many of the largest weights, for a smaller model.
        :param seed: decides the order of the sentences, and which features are hidden.
        """
        training = Training(epochs, margin, dropout, max_weights, seed)
        sentences, tagged = training_data(corpus, _SCHEME)
        tags, numbers = number_tags(tagged)
        lexicon = Lexicon.learn(sentences, tagged)
        windows = Windows(map(len, sentences))
        keys = windows.keys(lexicon.columns(sentences, windows), TEMPLATES)
        allowed = transition_mask(tags, _SCHEME)
        model = SequenceModel.train(keys, numbers, windows.lengths, allowed, training)
        chunker = cls(TEMPLATES, lexicon, tags, model, dialect_of(sentences))
        chunker.info.update(sentences=len(sentences), tokens=len(numbers), options=vars(training))
        return chunker

    def explain(self, tokens: Any) -> PerceptronExplanation:
        """For each token the features that set its tag above its closest rival, and the trellis."""
        leaves, seen = self._read(tokens)
        model, windows = self._model, Windows([len(seen)])
        columns = self._lexicon.columns([seen], windows)
        keys = windows.keys(columns, self._templates)
        words, scores = [word for word, _ in leaves], (model.emissions(keys), model.transitions)
        trellis = Trellis.search(words, self._tags, *scores, model.weights.scale)
        features = describe(windows, columns, self._templates, self._lexicon.names(seen))
        steps = explain_steps(model, self._tags, keys, features, leaves, trellis.path)
        return PerceptronExplanation(tags_to_tree(leaves, trellis.path), steps, trellis)

    def __repr__(self) -> str:
        return f"<PerceptronChunker: {len(self._model.index):,} features, {len(self._tags)} tags>"

    def _predict(self, sentences: list[list[TaggedWord]]) -> list[list[str]]:
        windows = Windows(map(len, sentences))
        keys = windows.keys(self._lexicon.columns(sentences, windows), self._templates)
        best = self._model.predict(keys, windows.lengths)
        return windows.split([self._tags[number] for number in best.tolist()])

    def _state(self) -> State:
        lexicon = self._lexicon
        data = {
            "templates": self._templates,
            "lexicon": [lexicon.habits, lexicon.verbs, lexicon.nominals],
            "tags": self._tags,
            "dialect": self._dialect,
        }
        return data, self._model.to_arrays()

    @classmethod
    def _from_state(cls, data: dict[str, Any], arrays: Arrays) -> PerceptronChunker:
        lexicon, model = Lexicon(*data["lexicon"]), SequenceModel.from_arrays(arrays)
        if len(data["tags"]) != len(model.allowed) - 1:
            raise ValueError("its weights do not fit its tags")
        return cls(data["templates"], lexicon, data["tags"], model, data["dialect"])
