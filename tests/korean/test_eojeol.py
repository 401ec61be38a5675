import pickle
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kgrammar import Eojeol, KGrammarError
from kgrammar.corpora import sample
from kgrammar.korean import KAIST_TAGS, kaist_tag

NONE = ("", "")


@pytest.mark.parametrize(
    ("text", "content", "function", "symbol"),
    [
        ("3/nnc+배/nbu+가/jcs", ("배", "nbu"), ("가", "jcs"), NONE),
        ("2/nnc+배/nbu+,/sp", ("배", "nbu"), NONE, (",", "sp")),
        ("것/nbn+이/jp+다/ef+./sf", ("것이", "jp"), ("다", "ef"), (".", "sf")),
        ("읽/pvg+어/ecx+보/px+면/ecs", ("읽", "pvg"), ("면", "ecs"), NONE),
        ("집/NNG+에서/JKB+는/JX", ("집", "ncn"), ("는", "jxt"), NONE),
        ("?/sf", NONE, NONE, ("?", "sf")),
    ],
)
def test_the_abstraction(text, content, function, symbol):
    eojeol = Eojeol.fromstring(text)
    assert (eojeol.content, eojeol.function, eojeol.symbol) == (content, function, symbol)


@given(st.lists(st.tuples(st.text("가a+/\\_#(", min_size=1), st.just("ncn")), min_size=1))
def test_any_morphemes_survive_the_text_form(morphemes):
    eojeol = Eojeol("form", morphemes)
    assert Eojeol.fromstring(str(eojeol), "form") == eojeol == pickle.loads(pickle.dumps(eojeol))


def test_plus_and_slash_need_no_escape():
    eojeol = Eojeol.fromstring("1/2/nnc++/sy+//sp+km/h/su")
    assert eojeol.morphemes == (("1/2", "nnc"), ("+", "sy"), ("/", "sp"), ("km/h", "su"))


def test_nfd_and_final_jamo_are_normalised_morpheme_by_morpheme():
    text = unicodedata.normalize("NFD", "가/pvg+\u11ab/etm")
    assert Eojeol.fromstring(text) == Eojeol("간", [("가", "pvg"), ("ㄴ", "etm")])


@pytest.mark.parametrize("text", ["", "시간", "시간/", "/ncn", "시간/ncn+", "시간/ncn+이"])
def test_untagged_text_is_shown_the_expected_form(text):
    with pytest.raises(KGrammarError, match="시간/ncn\\+이/jcs"):
        Eojeol.fromstring(text)


def test_a_flat_list_of_morphemes_is_grouped_as_the_sentence_is_spaced():
    for tree in sample("korean.conllu"):
        pairs = [pair for eojeol in tree.tokens for pair in eojeol.morphemes]
        text = " ".join(eojeol.form for eojeol in tree.tokens)
        assert Eojeol.from_morphemes(pairs, text) == tree.tokens


def test_mecab_s_contractions_keep_all_their_tags():
    pairs = [("공부", "NNG"), ("했", "XSV+EP"), ("다", "EF")]
    [eojeol] = Eojeol.from_morphemes(pairs, "공부했다")
    assert eojeol.tags == ("NNG", "XSV", "EP", "EF")


@pytest.mark.parametrize("sentence", ["눈 이 온다", "thoroughly different", ""])
def test_morphemes_of_another_sentence_are_refused(sentence):
    with pytest.raises(KGrammarError, match="do not spell"):
        Eojeol.from_morphemes([("비", "NNG"), ("가", "JKS")], sentence)


@pytest.mark.parametrize(
    ("sejong", "kaist"),
    [
        ("귀중/NNG+하/XSA+ㄴ/ETM", "귀중/ncps+하/xsm+ㄴ/etm"),
        ("'/SS+봄/NNG+'/SS+은/JX", "'/sl+봄/ncn+'/sr+은/jxt"),
        ("읽/VV+어/EC+보/VX+다/EFN", "읽/pvg+어/ecx+보/px+다/ef"),
        ("3/SN+년/NNBC+에/JKM", "3/nnc+년/nbu+에/jca"),
    ],
)
def test_sejong_tags_map_onto_kaist(sejong, kaist):
    assert str(Eojeol.fromstring(sejong).kaist) == kaist


@pytest.mark.parametrize("name", ["kaist", "klue"])
def test_every_tag_of_the_corpora_has_a_gloss(corpus, name):
    pairs = {m for tree in corpus(name, "dev") for eojeol in tree.tokens for m in eojeol.morphemes}
    assert {kaist_tag(*pair) for pair in pairs} <= set(KAIST_TAGS)


def test_an_eojeol_is_refused_anything_but_text_or_pairs():
    with pytest.raises(KGrammarError, match="expected text such as"):
        Eojeol.fromstring(["꽃/ncn"])
    with pytest.raises(KGrammarError, match=r"needs \(morpheme, tag\) pairs"):
        Eojeol("꽃", None)
