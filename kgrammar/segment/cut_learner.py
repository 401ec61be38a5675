"""Figure 8: from marked sentences to rules, features and weights."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import accumulate, islice

import numpy as np

from kgrammar.progress import progress
from kgrammar.segment.contexts import Example, contexts_of, learn_clause_verbs
from kgrammar.segment.cut_model import CutModel, WordModel
from kgrammar.segment.features import PLACES, lexical_features
from kgrammar.segment.index import ContextIndex
from kgrammar.segment.scaling import iterative_scaling
from kgrammar.segment.sentence import Sentence
from kgrammar.segment.version_space import learn_version_graph

#: A feature seen only at marks has no finite weight, so the paper's test alone would never stop.
MAX_ROUNDS = 200


def learn_cut_model(sentences: Sequence[Sentence], cutoff: int) -> tuple[CutModel, dict[str, int]]:
    """The model, and the counts that §6.2 reports."""
    clause_verbs = learn_clause_verbs(sentences)
    examples: dict[str, list[Example]] = defaultdict(list)
    for number, sentence in enumerate(sentences, 1):
        if sentence.shows_marks:
            for word, context in contexts_of(sentence, clause_verbs):
                example = Example(number, sentence.words[word] + 1, context)
                examples[str(context.word)].append(example)

    words, candidate_features = {}, 0
    for form in progress(sorted(examples), "Learning rules"):
        graph = learn_version_graph(form, examples[form])
        if graph.rule_paths:
            extracted = lexical_features(graph.nodes[path[-1]] for path in graph.rule_paths)
            active = ContextIndex(example.context for example in graph.examples)
            frequent = [f for f in extracted if active.covered_by(f).bit_count() >= cutoff]
            words[form] = WordModel(graph, len(graph.examples) / len(examples[form]), frequent)
            candidate_features += len(extracted) + len(PLACES)

    model = CutModel(words, clause_verbs)
    features = _estimate_weights(model, [s for s in sentences if s.shows_marks], cutoff)
    marks = sum(len(sentence.marks) for sentence in sentences)
    return model, {
        "sentences": sum(sentence.shows_marks for sentence in sentences),
        "active contexts": marks,
        "inactive contexts": sum(map(len, examples.values())) - marks,
        "version graphs": len(words),
        "nodes": sum(len(word.graph.sources) for word in words.values()),
        "rules": sum(len(word.graph.rule_paths) for word in words.values()),
        "candidate features": candidate_features,
        "features": features,
    }


def _estimate_weights(model: CutModel, sentences: Sequence[Sentence], cutoff: int) -> int:
    """Weigh the features that hold at ``cutoff`` marks or more, and say how many those are."""
    sizes = [len(PLACES) + len(word.lexical) for word in model.words.values()]
    starts = dict(zip(model.words, accumulate(sizes, initial=0), strict=False))
    held, marks = [np.zeros(0, int)], [0]  # An event without features keeps the arrays typed.
    for sentence in sentences:
        for position in model.positions(sentence, selected_only=False):
            held.append(np.add(position.features, starts[position.model.graph.word]))
            marks.append(position.context.position == 1)
    events = np.repeat(np.arange(len(held)), [len(features) for features in held])
    features, outcomes = np.concatenate(held), np.array(marks)

    selected = np.bincount(features, outcomes[events], sum(sizes)) >= cutoff
    kept = selected[features]
    rounds = iterative_scaling(events[kept], (selected.cumsum() - 1)[features[kept]], outcomes)
    weights = np.zeros(sum(sizes))
    for last in deque(progress(islice(rounds, MAX_ROUNDS), "Scaling", MAX_ROUNDS), maxlen=1):
        weights[selected] = last.round(5)
    for (form, word), size in zip(model.words.items(), sizes, strict=True):
        word.weights = weights[starts[form] : starts[form] + size].tolist()
    return int(selected.sum())
