"""The little that we need to know about Hangul as Unicode."""

import re
import unicodedata
from collections.abc import Iterable

_HANGUL = re.compile("[\u1100-\u11ff\u3131-\u318e\uac00-\ud7a3]")

# A syllable's code is 가 + 28 * (its onset and vowel) + the index of its final consonant here.
_FINALS = " ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ"
_AS_LETTERS = {0x11A7 + index: letter for index, letter in enumerate(_FINALS) if index}

# An initial ㅇ is silent, and ㅘ, ㅝ, ㅙ and ㅕ are ㅗㅏ, ㅜㅓ, ㅚㅓ and ㅣㅓ run together.
_AS_SOUNDS = _AS_LETTERS | {
    0x110B: "",
    0x116A: "\u1169\u1161",
    0x116F: "\u116e\u1165",
    0x116B: "\u116c\u1165",
    0x1167: "\u1175\u1165",
}


def has_hangul(text: str) -> bool:
    """Whether any character is a Hangul syllable or letter."""
    return _HANGUL.search(text) is not None


def normalise(morpheme: str) -> str:
    r"""Composed syllables, and a lone final consonant as the letter that treebanks write.

    Each morpheme must be normalised on its own, since NFC would fuse 가 and a final ㄴ into 간.

    >>> normalise("\u11b8니다")
    'ㅂ니다'
    """
    return unicodedata.normalize("NFC", morpheme).translate(_AS_LETTERS)


def letters(text: str) -> str:
    """Syllables taken apart into sounds, so that a contraction matches what it contracts.

    >>> letters("온") == letters("오ㄴ"), letters("와") == letters("오아")
    (True, True)
    """
    return unicodedata.normalize("NFD", text).translate(_AS_SOUNDS)


def spell(morphemes: Iterable[str]) -> str:
    """Join morphemes into a readable form. Vowels are not contracted, so 하+였 stays 하였.

    >>> spell(["귀중", "하", "ㄴ"]), spell(["만들", "ㅂ니다"]), spell(["아름답", "ㄴ"])
    ('귀중한', '만듭니다', '아름다운')
    """
    text = ""
    for morpheme in morphemes:
        if morpheme[0] in "ㄴㄹㅁㅂㅆ" and "가" <= text[-1:] <= "힣":
            text = text[:-1] + _closed(text[-1], morpheme[0]) + morpheme[1:]
        else:
            text += morpheme
    return text


def _closed(syllable: str, consonant: str) -> str:
    index = (ord(syllable) - ord("가")) % len(_FINALS)
    final, bare = _FINALS[index], chr(ord(syllable) - index)
    if final == "ㅂ":  # Only an irregular stem meets a bare consonant, and its ㅂ becomes 우.
        return bare + _closed("우", consonant)
    if final == "ㄹ" and consonant == "ㅁ":
        consonant = "ㄻ"
    if final in " ㄹㅎ":
        return chr(ord(bare) + _FINALS.index(consonant))
    return syllable + consonant
