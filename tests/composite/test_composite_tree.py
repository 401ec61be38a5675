import copy
import pickle

import nltk
import pytest
from composite_examples import FIGURE_3, SENTENCE_1, dependency_trees, tree_of
from hypothesis import given
from hypothesis import strategies as st

import kgrammar as kg
from kgrammar import CompositeTree
from kgrammar.corpora import sample

FIGURE_1A = """(S (NP-SBJ 시간/NNC+이/PCA)
                  (VP (NP (ADJP 귀중/NNC+하/XSJ+ㄴ/EAN) 것/NNX+이/CO+다/EFN)) ./SFN)"""
FIGURE_1B = """(S(VP(NP 시간/ncn)+이/jcs
    (VP(NP(ADJP(NP 귀중/ncps)+하/xsm)+ㄴ/etm (NP 것/nbn)) +이/jp)) +다/ef+./sf)"""
AWKWARD = st.text("()+/\\ \n#;*au0가", min_size=1, max_size=6)


def labels(tree):
    return [node.label() for node in tree.subtrees()]


@given(dependency_trees())
def test_to_dependencies_inverts_from_dependencies(dependencies):
    assert CompositeTree.from_dependencies(dependencies).to_dependencies() == dependencies


@pytest.mark.parametrize("split", ["train", "dev", "test"])
def test_the_inverse_holds_on_all_of_kaist(corpus, split):
    for gold in corpus("kaist", split):
        assert CompositeTree.from_dependencies(gold).to_dependencies() == gold


@given(dependency_trees(forms=AWKWARD))
def test_text_round_trips_whatever_the_morphemes(dependencies):
    tree = CompositeTree.from_dependencies(dependencies)
    back = CompositeTree.fromstring(str(tree))
    assert back == tree
    assert back.to_dependencies().heads == dependencies.heads


def test_a_plus_and_a_space_make_different_trees():
    joined, spaced = tree_of("근무/ncpa+시간/ncn"), tree_of("근무/ncpa 시간/ncn")
    assert labels(joined) == labels(spaced) and joined != spaced
    assert str(joined) == "(S (NcpaNcn (0Ncpa 근무/ncpa) + (0Ncn 시간/ncn)))"
    assert str(spaced) == "(S (NcpaNcn (0Ncpa 근무/ncpa) (0Ncn 시간/ncn)))"


@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, CompositeTree.convert, lambda t: pickle.loads(pickle.dumps(t))],
)
def test_copies_keep_spacing_forms_and_probability(paper, duplicate):
    tokens = [kg.Eojeol.fromstring("밤/ncn+하늘/ncn+이/jcs"), kg.Eojeol("커", [("크", "paa")])]
    tree = paper.parse_one(tokens)
    twin = duplicate(tree)
    assert twin is not tree and twin == tree
    assert (twin.eojeols(), twin.prob(), twin.fallback) == (tokens, tree.prob(), True)


def test_the_deepest_tree_survives():
    tree = tree_of("집/ncn " * 200)
    assert pickle.loads(pickle.dumps(tree)) == copy.deepcopy(tree) == tree.fromstring(str(tree))
    with pytest.raises(kg.KGrammarError, match="more than 200 levels"):
        tree_of("집/ncn " * 201)


def test_it_is_an_nltk_tree(capsys):
    tree = CompositeTree.fromstring(FIGURE_3)
    assert isinstance(tree, nltk.Tree)
    assert tree.leaves()[:2] == [("시간", "ncn"), ("이", "jcs")]
    assert "JcsJp -> jcsNcn NbnJp" in map(str, tree.productions())
    assert hash(tree.freeze()) == hash(nltk.Tree.convert(tree).freeze())
    assert "[.JcsJp" in tree.pformat_latex_qtree()
    assert "귀중" in tree._repr_svg_()
    for options in {}, {"unicodelines": True}:
        tree.pretty_print(**options)
        bottom = capsys.readouterr().out.strip().splitlines()[-1]
        assert bottom.split() == [morpheme for morpheme, _ in tree.leaves()]


def test_an_edited_leaf_shows_in_the_dependencies():
    tree = tree_of(SENTENCE_1, [3, 3, 0])
    tree[tree.leaf_treeposition(0)] = ("돈", "ncn")
    assert tree.to_dependencies().tokens[0].form == "돈이"


def test_explain_lists_every_node():
    table = CompositeTree.fromstring(FIGURE_3).explain()
    assert len(table.rows) == 12
    assert ["귀중한 것", "EtmNbn → etmPaa 0Nbn", "3", 3] in table.rows


@pytest.mark.parametrize("text", [FIGURE_1A, FIGURE_1B])
def test_figure_1_becomes_figure_3(text):
    assert CompositeTree.from_phrase_structure(text) == CompositeTree.fromstring(FIGURE_3)


def test_three_styles_give_one_tree():
    penn, restricted, sejong = sample("composite-phrases.txt")
    assert penn == restricted
    assert sejong.rules() == penn.rules()
    assert sejong.leaves()[0] == ("학생", "NNG")
    assert sejong.to_dependencies().heads == [4, 3, 4, 0]


@pytest.mark.parametrize(
    ("text", "words", "heads"),
    [
        ("(S (NP-SBJ *pro*) (VP (NP *T*-1) 가/VV+다/EFN) ./SFN)", "가/pvg+다/ef+./sf", [0]),
        ("(NP (L (/SS) (NP (NP C++/SL) (R )/SS)))", "(/SS+C++/SL+)/SS", [0]),
        ("(NP (NP 1/2/SN + +/SW) (NP 컵/NNG))", "1/2/SN++/SW 컵/NNG", [2, 0]),
        (
            "(S (VP (VP (NP 밥/ncn)+을/jco 먹/pvg)+(AUXP 고/ecx 있/px)+(AUXP 지/ecx 않/px))+다/ef)",
            "밥/ncn+을/jco 먹/pvg+고/ecx 있/px+지/ecx 않/px+다/ef",
            [2, 3, 4, 0],
        ),
        ("(NP 신/xp+(NP 기술/ncn))", "신/xp+기술/ncn", [0]),
    ],
)
def test_treebank_conventions(text, words, heads):
    dependencies = CompositeTree.from_phrase_structure(text).to_dependencies()
    assert (" ".join(map(str, dependencies.tokens)), dependencies.heads) == (words, heads)


def test_restricted_brackets_say_where_a_modifier_joins():
    tree = CompositeTree.from_phrase_structure("(VP (NP (ADVP 바로/mag) (NP 그것/npd))+이/jp)")
    assert str(tree[0].rule()) == "NpdJp → MagNpd + jp"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (0Ncn 꽃/ncn)", r"line 1, column 1: unbalanced brackets: \(S is never closed"),
        ("(S (0Ncn 꽃/ncn))\n )", "line 2, column 2: .* closes no bracket"),
        ("(S (0Ncn 꽃/noun))", "column 10: '꽃' has the tag 'noun'"),
        ("(S (0Ncn 꽃))", "column 10: '꽃' has no tag"),
        ("(S (0Ncn))", "column 4: .* holds no morpheme"),
        ("(S (0Ncn 꽃/ncn) +)", "after +"),
        ("(S (0Ncn 꽃/ncn)) (S (0Ncn 꽃/ncn))", "a second begins"),
        ("(S + (0Ncn 꽃/ncn))", "nothing on its left"),
        ("(S " * 5000, "nested more than 200"),
        ("", "has none"),
        (None, "not None"),
    ],
    ids=lambda value: str(value)[:30],
)
@pytest.mark.parametrize("read", [CompositeTree.fromstring, CompositeTree.from_phrase_structure])
def test_bad_brackets(read, text, message):
    with pytest.raises(kg.KGrammarError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (NP_SBJ 꽃/ncn))", "column 4: 'NP_SBJ' is not a composite label"),
        ("(S (0Noun 꽃/ncn))", "'Noun' in the label 0Noun"),
        ("(jcsNcn (0Ncn 꽃/ncn))", "takes two children"),
        ("(jcsNcn 이/jcs + (0Ncn 꽃/ncn))", "column 9: the tree is not head-final"),
        ("(NcnNcn (0Ncn 꽃/ncn) 밭/ncn)", "needs a label"),
    ],
)
def test_brackets_of_the_wrong_shape(text, message):
    with pytest.raises(kg.KGrammarError, match=message):
        CompositeTree.fromstring(text)


@pytest.mark.parametrize(
    ("tokens", "heads", "message"),
    [
        ("가/ncn 나/ncn", [0, 1], r"eojeol 2 \(나\) follows its head"),
        ("가/ncn 나/ncn 다/ncn 라/ncn", [3, 4, 4, 0], r"eojeol 1 \(가\) .* crosses .* eojeol 2"),
        ("가/ncn 나/zz", [2, 0], "eojeol 2: '나' has the tag 'zz'"),
        ([("the", "DT"), ("cat", "NN")], [2, 0], "made from Korean morphemes"),
    ],
)
def test_bad_dependencies(tokens, heads, message):
    with pytest.raises(kg.KGrammarError, match=message):
        tree_of(tokens, heads)


def test_files_round_trip_with_written_forms(tmp_path, treebank):
    awkward = kg.DependencyTree.from_heads(["(/sl++/sy+//sp+)/sr", "#/sy"], [2, 0])
    trees = [CompositeTree.from_dependencies(tree) for tree in [*treebank, awkward]]
    kg.write(trees, tmp_path / "trees.txt")
    back = kg.read(tmp_path / "trees.txt")
    assert back == trees
    assert [tree.eojeols() for tree in back] == [tree.tokens for tree in [*treebank, awkward]]


def test_the_sample_is_the_start_of_the_treebank(treebank):
    trees = sample("composite-trees.txt")
    assert trees == [CompositeTree.from_dependencies(tree) for tree in treebank[: len(trees)]]


@pytest.mark.parametrize("gap", ["", "# text = 밭\n"])
def test_an_unclosed_tree_in_a_file_is_placed(tmp_path, gap):
    path = tmp_path / "trees.txt"
    path.write_text(f"(S (0Ncn 꽃/ncn))\n(S (0Ncn 꽃/ncn)\n{gap}(S (0Ncn 밭/ncn))\n", "utf-8")
    with pytest.raises(kg.KGrammarError, match=r"trees\.txt: line 2, column 1: unbalanced"):
        kg.read(path)
