import textwrap
from itertools import count, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kgrammar as kg
from kgrammar.tagging.sentences import numbered_sentences

ENGLISH = [
    "Gov. Ann B. Clark flew to Washington, D.C. on Jan. 5 to meet Acme Corp. Chairman Tom Reed.",
    "“Is it true?” she asked.",
    "He said: “It is.”",
    "Sales in the U.S. fell 3.5 percent, e.g. in St. Louis and New York City, at 4 p.m.",
    "The rest held... for a while!",
    "(No. 7 was shut.)",
    "iPhones sold well.[2]",
    "Why not?",
]
KOREAN = [
    "정부는 2024. 3. 1. 새 정책을 발표하고 물가가 3.5% 올랐다고 밝혔다.",
    "그는 “정말입니까?” 라고 물었다.",
    "iPhone 판매는 지난해보다 크게 늘어난 것으로 나타났다.",
    "글쎄... 나는 잘 모르겠어요!",
]


@pytest.mark.parametrize("sentences", [ENGLISH, KOREAN])
@pytest.mark.parametrize("separator", [" ", "  ", "\n", "\r\n\r\n"])
def test_any_layout_gives_the_same_sentences(sentences, separator):
    assert kg.split_sentences(separator.join(sentences)) == sentences


@pytest.mark.parametrize("sentences", [ENGLISH, KOREAN])
def test_wrapping_at_any_width_changes_nothing(sentences):
    for width in range(40, 101):
        assert kg.split_sentences(textwrap.fill(" ".join(sentences), width)) == sentences, width


@pytest.mark.parametrize(
    "sentences",
    [
        ["the cat sat on the mat", "the dog barked"],
        ["나는 학교에 간다", "비가 와", "철수가 밥을 먹었다"],
        ["비가 많이 온다", "나는 집에 간다."],
        ["The cat sat on the mat", "Dogs bark."],
        ["Storm Hits Coast", "Heavy rain fell on the southern coast on Monday."],
        ["정부, 새 정책 발표", "정부는 어제 오후에 새로운 주택 정책을 발표했다."],
        ["Bring these things:", "- a pen", "- some paper", "1. Sit down.", "2. Write."],
    ],
)
def test_lines_without_a_full_stop_can_be_sentences(sentences):
    assert kg.split_sentences("\n".join(sentences)) == sentences


def test_an_emoji_belongs_to_the_sentence_before_it():
    assert kg.split_sentences("We won! 🎉 Come over.") == ["We won! 🎉", "Come over."]


def test_a_word_broken_at_its_hyphen_is_joined():
    assert kg.split_sentences("It is a well-\nknown tale.") == ["It is a well-known tale."]


def test_lines_are_read_only_as_needed_and_keep_their_numbers():
    endless = ((number, "ends. It" if number > 1 else "It") for number in count(1))
    assert list(islice(numbered_sentences(endless), 2)) == [(1, "It ends."), (2, "It ends.")]


@given(st.text('aA1 .?"”-,\n다가😀[]'))
def test_nothing_is_lost(text):
    sentences = kg.split_sentences(text)
    assert "".join("".join(sentences).split()) == "".join(text.split())
    assert all(sentences)


def test_only_text_is_split():
    with pytest.raises(kg.KGrammarError, match="expected text"):
        kg.split_sentences(["One.", "Two."])
