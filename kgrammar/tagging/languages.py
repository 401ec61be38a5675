"""Which of our three languages a text is in, by its scripts."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from kgrammar.korean.hangul import has_hangul

#: Each code that `language_of` gives, with its name in messages.
LANGUAGES = {
    "en": "English",
    "ko": "Korean",
    "zh": "Chinese",
    "ja": "Japanese",
    "other": "a script other than Latin, Hangul and Han",
}

_HAN = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f]")
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")
_CHARACTERS_IN_A_WORD = 2.5


def language_of(words: Iterable[str]) -> str | None:
    """The language of most of the words, or None if they have no letters.

    Any Latin text counts as English. Its capitalised words count for little, since text in any
    language has names such as Galaxy in it.

    >>> texts = ["The word 사랑 means love.", "Samsung Galaxy S24 출시", "我用 iPhone 打电话", "42"]
    >>> [language_of(text.split()) for text in texts]
    ['en', 'ko', 'zh', None]
    """
    votes: defaultdict[str, float] = defaultdict(float)
    for word in words:
        letters = "".join(filter(str.isalpha, word))
        if has_hangul(letters):
            votes["ko"] += 1
        elif unspaced := len(_HAN.findall(letters) + _KANA.findall(letters)):
            size = max(unspaced / _CHARACTERS_IN_A_WORD, 0.75)
            votes["ja" if _KANA.search(letters) else "zh"] += size
        elif letters and "LATIN" in unicodedata.name(letters[0], ""):
            votes["en"] += 1 if letters.islower() else 0.2
        elif letters:
            votes["other"] += 0.75
    if 2 * votes.get("ko", 0) >= votes.get("zh", 0) > 0:  # Korean has Han characters of its own.
        votes["ko"] += votes.pop("zh")
    return max(sorted(votes), key=votes.__getitem__, default=None)
