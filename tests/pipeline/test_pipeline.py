import pickle
import warnings

import nltk
import pytest
from nltk import CFG, RegexpParser, Tree

import kgrammar as kg
from kgrammar.corpora import sample
from kgrammar.pipeline import ClauseSplitter, FallbackWarning, Pipeline


def tagged(text):
    return [tuple(token.rsplit("/", 1)) for token in text.split()]


GRAMMAR = CFG.fromstring("""
    S -> NP VP | S ',' S
    NP -> 'DT' 'NN' | 'PRP'
    VP -> 'VBD' NP | 'VBD'
""")
TWO_CLAUSES = tagged("the/DT dog/NN barked/VBD ,/, she/PRP fed/VBD the/DT cat/NN")
KOREAN = "비/ncn+가/jcs 오/pvg+고/ecc+,/sp 찬/ncn 바람/ncn+이/jcs 불/pvg+ㄴ다/ef+./sf".split()
NOUNS = RegexpParser("NP: {<DT><NN>}")


@pytest.fixture(scope="module")
def eisner():
    return kg.EisnerParser.train(sample("english.conllu"), epochs=2)


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("if/IN it/PRP rains/VBZ ,/, we/PRP stay/VBP ./.", [4, 3]),
        ("we/PRP ate/VBD figs/NNS ,/, nuts/NNS ,/, and/CC he/PRP left/VBD", [6, 3]),
        ("we/PRP ate/VBD ,/, drank/VBD and/CC left/VBD", [6]),
        ("we/PRP met/VBD Ann/NNP ,/, who/WP sings/VBZ", [6]),
        ("today/NN ,/, we/PRP stay/VBP", [4]),
        ("we/PRP won/VBD (/( it/PRP rained/VBD ;/: they/PRP left/VBD )/)", [9]),
        ("we/PRP won/VBD 3/CD :/: 1/CD it/PRP seems/VBZ", [7]),
        ("we/PRP won/VBD ;/:", [3]),
        ("他/PN 来/VV 了/AS ，/PU 我们/PN 走/VV 。/PU", [4, 3]),
        ("凌晨/NT ，/PU 我们/PN 走/VV", [4]),
        ("他/PN 来/VV ，/PU 又/AD 走/VV", [5]),
        ("", []),
    ],
)
def test_clauses(text, lengths):
    tree = ClauseSplitter().parse(tagged(text))
    assert [len(clause) for clause in tree] == lengths
    assert tree.leaves() == tagged(text)


def test_korean_clauses_and_reasons():
    assert [len(clause) for clause in ClauseSplitter().parse(KOREAN)] == [2, 3]
    table = ClauseSplitter().explain("사과/ncn+,/sp 배/ncn+를/jco 사/pvg+ㄴ다/ef".split())
    assert table.column("split") == [False]


def test_each_clause_is_chunked_by_itself():
    greedy = RegexpParser("NP: {<.*>+}")
    analysis = Pipeline(GRAMMAR, splitter=ClauseSplitter(), chunker=greedy).explain(TWO_CLAUSES)
    assert [len(chunk) for chunk in analysis.chunks] == [4, 4]


@pytest.mark.parametrize("parser", [GRAMMAR, nltk.ChartParser(GRAMMAR)])
def test_a_grammar_behind_a_splitter_and_a_chunker(parser):
    pipeline = Pipeline(parser, splitter=ClauseSplitter(), chunker=NOUNS)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        [tree] = pipeline.parse(TWO_CLAUSES)
    [expected] = nltk.ChartParser(GRAMMAR).parse([tag for _, tag in TWO_CLAUSES])
    assert tree.treepositions() == expected.treepositions()
    assert tree.leaves() == TWO_CLAUSES


def test_a_grammar_falls_back_and_says_so():
    pipeline = Pipeline(GRAMMAR, chunker=RegexpParser("NP: {<VBD><DT>}"))
    with pytest.warns(FallbackWarning, match="sentence 2 was parsed without constraints") as caught:
        parses = [list(trees) for trees in pipeline.parse_sents([TWO_CLAUSES[:3], TWO_CLAUSES])]
    assert len(caught) == 1
    assert parses[1] == Pipeline(GRAMMAR).parse_all(TWO_CLAUSES)
    analysis = pickle.loads(pickle.dumps(pipeline.explain(TWO_CLAUSES)))
    assert "no parse with these chunks" in repr(analysis)


def test_no_parse_at_all_is_no_fallback():
    pipeline = Pipeline(GRAMMAR, chunker=NOUNS)
    assert pipeline.parse_all(TWO_CLAUSES[:2]) == []
    assert pipeline.explain(TWO_CLAUSES[:2]).fallback is None


def test_a_dependency_parser_obeys_every_stage(eisner):
    segmenter = kg.load("segmenter-en")
    segmenter.max_length = 3
    pipeline = Pipeline(eisner, splitter=ClauseSplitter(), segmenter=segmenter, chunker=NOUNS)
    sentences = [TWO_CLAUSES, *(tree.tokens[::-1] for tree in sample("english.conllu"))]
    changed = 0
    for tokens, analysis in zip(sentences, pipeline.explain_sents(iter(sentences)), strict=True):
        assert analysis.fallback is None and analysis.segments.leaves() == tokens
        assert kg.DependencyConstraints.from_chunks(analysis.chunks).allows(analysis.tree)
        for cut in analysis.clauses, analysis.segments:
            assert kg.DependencyConstraints.from_segments(cut).allows(analysis.tree)
        changed += analysis.tree != eisner.parse_one(tokens)
    assert changed


def test_a_pipeline_pickles(eisner):
    pipeline = Pipeline(eisner, splitter=ClauseSplitter(), chunker=kg.load("tbl-en"))
    copy = pickle.loads(pickle.dumps(pipeline))
    assert copy.parse_one(TWO_CLAUSES) == pipeline.parse_one(TWO_CLAUSES)


def test_a_cut_inside_a_chunk_is_given_up(eisner):
    every_word = RegexpParser("SEG: {<.*>}")
    analysis = Pipeline(eisner, segmenter=every_word, chunker=NOUNS).explain(TWO_CLAUSES[:3])
    assert [len(segment) for segment in analysis.segments] == [2, 1]


def test_korean_eojeols_go_through_a_chunker_of_morphemes():
    parser = kg.HeadFinalParser.train(sample("korean.conllu"), epochs=2)
    pipeline = Pipeline(
        parser, splitter=ClauseSplitter(), chunker=RegexpParser("NP: {<ncn>+<j.*>}")
    )
    analysis = pipeline.explain(KOREAN)
    assert analysis.fallback is None
    assert (analysis.tree.heads[0], analysis.tree.heads[2]) == (2, 4)
    assert "[NP 찬 바람 이]" in repr(analysis)


def test_a_clash_falls_back_and_names_the_chunk():
    class Fixed(nltk.ChunkParserI):
        def parse(self, tokens):
            return Tree("S", [Tree("NP", tokens)])

    parser = kg.HeadFinalParser.train(sample("korean.conllu"), epochs=1)
    tokens = ["꽃/ncn", "!/sf"]  # The chunk's head is 꽃, but the last eojeol must be the root.
    with pytest.warns(FallbackWarning, match=r"constraints: the constraints leave no.*\[NP 꽃"):
        assert Pipeline(parser, chunker=Fixed()).parse_one(tokens).heads == [2, 0]


def test_head_rules_reach_the_matrix(eisner):
    chunker = RegexpParser("DP: {<DT><NN>}")
    with pytest.raises(kg.KGrammarError, match="'DP' has no head rule"):
        Pipeline(eisner, chunker=chunker).parse(TWO_CLAUSES)
    tree = Pipeline(eisner, chunker=chunker, head_rules={"DP": "DT"}).parse_one(TWO_CLAUSES)
    assert tree.heads[1] == 1


def test_bad_input(eisner):
    class Forgetful(nltk.ChunkParserI):
        def parse(self, tokens):
            return Tree("S", tokens[1:])

    for call, message in [
        (lambda: Pipeline("eisner-en"), "takes constraints"),
        (lambda: Pipeline(eisner, chunker="tbl-en"), "chunker must be a ChunkParserI"),
        (lambda: Pipeline(eisner).parse([]), "empty"),
        (lambda: Pipeline(eisner, chunker=NOUNS).parse(["the", "dog"]), "tagged words"),
        (lambda: list(Pipeline(eisner).parse_sents([TWO_CLAUSES, "dog"])), "sentence 2"),
        (lambda: Pipeline(eisner, chunker=Forgetful()).parse(TWO_CLAUSES), "wrong length"),
        (lambda: ClauseSplitter().parse(["we", ",", "go"]), "tagged words"),
    ]:
        with pytest.raises(kg.KGrammarError, match=message):
            call()
