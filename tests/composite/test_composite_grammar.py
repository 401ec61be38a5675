import math
import pickle

import nltk
import pytest
from composite_examples import tree_of

import kgrammar as kg
from kgrammar import CompositeGrammar


def over_tags(tree):
    return nltk.Tree(
        tree.label(), [over_tags(c) if isinstance(c, nltk.Tree) else c[1] for c in tree]
    )


def test_induction_agrees_with_nltk(treebank):
    trees = [kg.CompositeTree.from_dependencies(tree) for tree in treebank]
    trees += [tree_of("밤/ncn+하늘/ncn"), tree_of("밤/ncn 하늘/ncn")]
    productions = [p for tree in trees for p in over_tags(tree).productions()]
    expected = nltk.induce_pcfg(nltk.Nonterminal("S"), productions)
    grammar = CompositeGrammar.induce(iter(trees))
    assert isinstance(grammar, nltk.PCFG)
    assert set(grammar.productions()) == set(expected.productions())


def test_nltks_viterbi_parser_finds_the_same_best_probability(paper, treebank):
    grammar = paper.grammar()
    for gold in treebank[::2]:
        tags = [tag for eojeol in gold.tokens for tag in eojeol.tags]
        theirs = next(nltk.ViterbiParser(grammar).parse(tags))
        assert math.isclose(grammar.viterbi(tags).prob(), theirs.prob())
        assert math.isclose(paper.parse_one(gold.tokens).prob(), theirs.prob())


def test_nltks_chart_parser_finds_the_same_parses(paper, treebank):
    tokens = max((tree.tokens for tree in treebank), key=lambda t: paper.explain(t).count_trees())
    tags = [tag for eojeol in tokens for tag in eojeol.tags]
    theirs = list(nltk.InsideChartParser(paper.grammar()).parse(tags))
    chart = paper.explain(tokens)
    assert chart.count_trees() == len(theirs) > 1
    assert math.isclose(chart.prob(), sum(tree.prob() for tree in theirs))


def test_spaces_choose_between_trees_that_nltk_cannot_tell_apart():
    left, right = tree_of("가/nq+나/ncn 다/nbn"), tree_of("가/nq 나/ncn+다/nbn")
    parser = kg.CompositeParser(CompositeGrammar.induce([left, left, right]))
    assert parser.parse_all(left, 5) == [left] and parser.parse_all(right, 5) == [right]
    assert parser.grammar().viterbi(["nq", "ncn", "nbn"])[0] == over_tags(left)[0]


def test_viterbi_without_a_parse(paper):
    assert paper.grammar().viterbi(["ef", "ncn"]) is None
    with pytest.raises(kg.KGrammarError, match="token 2 is 'NN'"):
        paper.grammar().viterbi(["ncn", "NN"])


def test_looking_rules_up():
    words = ["밤/ncn+하늘/ncn", "밤/ncn 하늘/ncn", "밤/ncn 하늘/ncn", "밤/ncn 하늘/ncn+빛/ncn"]
    grammar = CompositeGrammar.induce(map(tree_of, words))

    def found(*label, **filters):
        return [(str(rule), grammar.count(rule)) for rule in grammar.rules(*label, **filters)]

    assert found("NcnNcn", type=2) == [("NcnNcn → 0Ncn + 0Ncn", 2)]
    assert found(type="3", child="NcnNcn") == [("NcnNcn → 0Ncn NcnNcn", 1)]
    assert found(min_count=3) == [("0Ncn → ncn", 9), ("S → NcnNcn", 4)]
    assert grammar.prob("NcnNcn -> 0Ncn NcnNcn") == 0.2
    assert grammar.prob("NcnNcn -> 0Ncn + NcnNcn") == 0
    assert grammar.labels() == ["0Ncn", "NcnNcn"]
    assert grammar.table(grammar.rules(type=1)).rows == [["0Ncn → ncn", "1", 9, 1.0]]


def test_text_files_and_pickles_round_trip(paper, tmp_path):
    grammar = paper.grammar()
    grammar.save(tmp_path / "grammar.txt")
    for twin in (
        CompositeGrammar.load(tmp_path / "grammar.txt"),
        CompositeGrammar.fromstring(grammar.tostring()),
        pickle.loads(pickle.dumps(grammar)),
    ):
        assert twin == grammar and twin.productions() == grammar.productions()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("3 jcsNcn 0Ncn + jcs", "line 2: .* is not a rule"),
        ("0 0Ncn -> ncn", "line 2: a rule's count"),
        ("0Ncn -> noun", "line 2: 'noun' is not a KAIST tag"),
        ("jcsNcn -> 0Ncn jcs", "line 2: .* none of the types"),
        ("0Ncn -> ncn", "no rule for the start symbol"),
    ],
)
def test_bad_grammar_text(line, message):
    with pytest.raises(kg.KGrammarError, match=message):
        CompositeGrammar.fromstring(f"# a comment\n{line}")
