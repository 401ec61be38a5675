"""Each analyser's way of tagging one sentence of our own, through all three Korean models."""

import pytest

import kgrammar as kg
from kgrammar.korean import KAIST_TAGS, kaist_tag

SENTENCE = "두 학생이 영어를 공부했다."  # Two students studied English.
ANALYSES = {
    "Kiwi": "두/MM 학생/NNG 이/JKS 영어/NNG 를/JKO 공부/NNG 하/XSV 었/EP 다/EF ./SF",
    "KLUE": "두/MMN 학생/NNG 이/JKS 영어/NNG 를/JKO 공부/NNG 하/XSV 였/EP 다/EF ./SF",
    "Komoran": "두/MM 학생/NNG 이/JKS 영어/NNG 를/JKO 공부/NNG 하/XSV 았/EP 다/EF ./SF",
    "MeCab": "두/MM 학생/NNG 이/JKS 영어/NNG 를/JKO 공부/NNG 했/XSV+EP 다/EF ./SF",
    "Kkma": "두/MDN 학생/NNG 이/JKS 영어/NNG 를/JKO 공부/NNG 하/XSV 었/EPT 다/EFN ./SF",
    "Hannanum 9": "두/N 학생/N 이/J 영어/N 를/J 공부/N 하/X 었다/E ./S",
    "Hannanum 22": "두/NN 학생/NC 이/JC 영어/NC 를/JC 공부/NC 하/XS 었/EP 다/EF ./SF",
    "str2tuple": "두/NNC 학생/NCN 이/JCS 영어/NCN 를/JCO 공부/NCPA 하/XSV 었/EP 다/EF ./SF",
}


@pytest.fixture(scope="module")
def models():
    return [kg.load(name) for name in ("headfinal-ko", "composite-ko", "ig-ko")]


@pytest.mark.parametrize("analyser", ANALYSES)
def test_the_parse_is_right_and_the_tags_come_back(models, analyser):
    headfinal, composite, chunker = models
    pairs = [tuple(piece.split("/")) for piece in ANALYSES[analyser].split()]
    eojeols = kg.Eojeol.from_morphemes(pairs, SENTENCE)
    morphemes = [morpheme for eojeol in eojeols for morpheme in eojeol.morphemes]
    assert "+".join(tag for _, tag in morphemes) == "+".join(tag for _, tag in pairs)
    assert all(tag in KAIST_TAGS for eojeol in eojeols for tag in eojeol.kaist.tags)

    tree = headfinal.parse_one(eojeols)
    assert (tree.tokens, tree.heads) == (eojeols, [2, 4, 4, 0])
    tree = composite.parse_one(eojeols)
    assert (tree.leaves(), tree.to_dependencies().heads) == (morphemes, [2, 4, 4, 0])
    chunks = chunker.parse(eojeols)
    assert chunks.leaves() == morphemes and chunker.parse(pairs).leaves() == pairs
    assert (chunks[0].label(), chunks[0].leaves()) == ("NP", pairs[:3])


def test_hannanums_case_particles_leave_sejongs_conjunctions_alone():
    conjunctions = ["와", "과", "나", "이나", "랑", "이랑", "하고", "며", "에"]
    assert {kaist_tag(form, "JC") for form in conjunctions} == {"jcj"}
    assert [kaist_tag(form, "JC") for form in ("가", "를", "의")] == ["jcs", "jco", "jcm"]
