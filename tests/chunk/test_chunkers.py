"""What the IG back-off and the perceptron chunker both promise."""

import os
import pickle
import subprocess
import sys
from itertools import count, islice
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk.chunk import ChunkParserI
from nltk.chunk.util import ChunkScore, accuracy
from nltk.tree import Tree

import kgrammar as kg
from kgrammar.chunk import tags_to_tree, tree_to_tags
from kgrammar.corpora import sample

TREES = sample("chunks-en.txt")
TRAIN, TEST = TREES[:36], TREES[36:]
OWL = [("The", "DT"), ("owl", "NN"), ("slept", "VBD"), (".", ".")]


@pytest.fixture(scope="module", params=["IGBackoffChunker", "PerceptronChunker"])
def method(request):
    return getattr(kg, request.param)


@pytest.fixture(scope="module")
def chunker(method):
    return method.train(iter(TRAIN))


def test_scores_are_nltks(chunker):
    theirs = ChunkParserI.accuracy(chunker, TEST)
    assert 0.7 < theirs.f_measure() < 1
    assert str(chunker.accuracy(iter(TEST))) == str(theirs)
    assert accuracy(chunker, TEST) == theirs.accuracy()
    for label, *figures in chunker.evaluate(TEST).parts[0].rows:
        score = ChunkScore(chunk_label=".*" if label == "all" else f"{label}$")
        for tree in TEST:
            score.score(tree, chunker.parse(tree))
        expected = [100 * score.precision(), 100 * score.recall(), 100 * score.f_measure()]
        assert figures[:3] == pytest.approx(expected)


def test_every_way_of_parsing_agrees(chunker):
    sentences = [[], *(tree.leaves() for tree in TEST), []]
    trees = [chunker.parse(sentence) for sentence in sentences]
    assert trees[0] == Tree("S", [])
    assert list(chunker.parse_sents(sentences * 50)) == trees * 50
    assert [chunker.parse_one(sentence) for sentence in sentences] == trees
    assert [chunker.parse_all(sentence)[0] for sentence in sentences] == trees
    assert [chunker.explain(sentence).tree for sentence in sentences] == trees


def test_parse_sents_reads_only_what_it_needs(chunker):
    assert len(list(islice(chunker.parse_sents(OWL for _ in count()), 3))) == 3


@given(st.lists(st.tuples(st.text(max_size=4), st.sampled_from(["DT", "NN", "", "?"])), max_size=6))
def test_any_tokens_come_back_and_can_be_explained(chunker, tokens):
    leaves = chunker.parse(tokens).leaves()
    assert all(ours is theirs for ours, theirs in zip(leaves, tokens, strict=True))
    explanation = chunker.explain(tokens)
    assert explanation.trellis.path == tree_to_tags(explanation.tree, "IOBES")
    assert "Trellis" in str(explanation) and "<table" in explanation._repr_html_()


@pytest.mark.parametrize("tags", ["B-명사-구 I-명사-구 O B-O", "O O O O", "B-X I-X I-X I-X"])
def test_any_labels_are_learnt(method, tags):
    tree = tags_to_tree(OWL, tags.split())
    chunker = method.train([tree, Tree("S", [])] * 3)
    assert chunker.parse(OWL) == tree
    assert chunker.explain(OWL[:1]).tree.leaves() == OWL[:1]


def test_models_and_explanations_survive_saving_and_pickling(chunker, tmp_path):
    chunker.save(tmp_path / "model.kgm")
    explanation = chunker.explain(TEST[0])
    for other in (kg.load(tmp_path / "model.kgm"), pickle.loads(pickle.dumps(chunker))):
        assert other.explain(TEST[0]).steps == explanation.steps
    assert str(pickle.loads(pickle.dumps(explanation))) == str(explanation)


def test_a_version_1_file_still_loads(method):
    chunker = kg.load(Path(__file__).parents[1] / "saved" / f"{method.method}-v1.kgm")
    assert str(chunker.parse(OWL)) == "(S (NP The/DT owl/NN) (VP slept/VBD) ./.)"


def test_training_gives_the_same_file_in_another_process(tmp_path):
    script = (
        "import kgrammar as kg, sys\n"
        "for method in kg.IGBackoffChunker, kg.PerceptronChunker:\n"
        "    method.train(kg.corpora.sample('chunks-en.txt')).save(sys.argv[1] + method.method)"
    )
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    subprocess.run([sys.executable, "-c", script, f"{tmp_path}/"], env=environment, check=True)
    for method in kg.IGBackoffChunker, kg.PerceptronChunker:
        method.train(TREES).save(tmp_path / "here")
        assert (tmp_path / "here").read_bytes() == (tmp_path / method.method).read_bytes()


def test_the_perceptrons_lead_is_the_gap_in_the_trellis():
    train = [tags_to_tree([("a", "X")], ["B-NP"]), tags_to_tree([("b", "Y")], ["O"])]
    chunker = kg.PerceptronChunker.train(train)
    explanation = chunker.explain([("a", "X")])
    [step], [(outside, single)] = explanation.steps, explanation.trellis.scores
    starts = chunker._model.pairs[-1] * chunker._model.weights.scale
    assert (step.tag, step.rival) == ("S-NP", "O") and step.features["word_0=a"] > 0
    assert step.lead + starts[1] - starts[0] == pytest.approx(single - outside)


@pytest.mark.parametrize(
    ("corpus", "message"),
    [
        ([], "corpus is empty"),
        ([Tree("S", [])], "corpus is empty"),
        ("train.txt", "kgrammar.read"),
        (TREES[0], "iterable of sentences"),
        ([OWL], "sentence 1: expected a chunk tree"),
        ([TREES[0], Tree.fromstring("(S (NP the cat))")], "sentence 2: .* tagged words"),
        ([Tree("S", [Tree("PP", [Tree("NP", OWL)])])], "NP is nested in PP"),
        ([kg.DependencyTree.from_heads(OWL, [2, 3, 0, 3])], "only from Korean and Chinese"),
    ],
)
def test_a_bad_corpus_is_refused(method, chunker, corpus, message):
    for use in (method.train, chunker.accuracy):
        with pytest.raises(kg.KGrammarError, match=message):
            use(corpus)


@pytest.mark.parametrize("sentence", [["The", "owl"], "The owl", [("The", None)], None])
def test_untagged_words_are_refused(chunker, sentence):
    for use in (chunker.parse, chunker.explain):
        with pytest.raises(kg.KGrammarError, match="tagged"):
            use(sentence)
    with pytest.raises(kg.KGrammarError, match="sentence 2"):
        list(chunker.parse_sents([OWL, sentence]))


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("IGBackoffChunker", "smoothing", "katz"),
        ("IGBackoffChunker", "preset", "fast"),
        ("TBLChunker", "seed", "x"),
        ("IGBackoffChunker", "interpolation", float("nan")),
        ("IGBackoffChunker", "features", []),
        ("IGBackoffChunker", "features", ["chunk_-1"]),
        ("IGBackoffChunker", "features", ["pos"]),
        ("IGBackoffChunker", "features", ["pos_0", "pos_0"]),
        ("PerceptronChunker", "epochs", 0),
        ("PerceptronChunker", "dropout", 1),
        ("PerceptronChunker", "margin", "wide"),
    ],
)
def test_a_bad_option_is_named(name, option, value):
    with pytest.raises(kg.KGrammarError, match=option.rstrip("s")):
        getattr(kg, name).train(TRAIN, **{option: value})


@pytest.mark.parametrize("name", ["TBLChunker", "IGBackoffChunker"])
def test_the_default_preset_can_be_named(name):
    unnamed, named, paper = (
        getattr(kg, name).train(TRAIN, **options).info["options"]
        for options in ({}, {"preset": "default"}, {"preset": "paper"})
    )
    assert unnamed == named != paper
