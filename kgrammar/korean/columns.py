"""Eojeols as treebanks write them: morphemes in one column, and their tags in another."""

import re
from collections.abc import Sequence
from functools import lru_cache

from kgrammar.korean.eojeol import UNSPELLED, Eojeol
from kgrammar.korean.hangul import has_hangul, normalise, spell
from kgrammar.korean.sejong import is_korean_tag

# Sejong tags that Chinese or English treebanks use too.
_SHARED_TAGS = {"EC", "NNP", "NP", "NR", "ON", "SB", "SP", "VA", "VV"}


def is_korean(forms: Sequence[str], tags: Sequence[str]) -> bool:
    """Whether a sentence's tag column holds the tags of Korean morphemes."""
    if any(map(has_hangul, forms)):
        return any("+" in tag for tag in tags) or 2 * sum(map(is_korean_tag, tags)) > len(tags)
    parts = {part for tag in tags for part in tag.split("+")}
    return all(map(is_korean_tag, parts)) and not parts <= _SHARED_TAGS


def from_columns(form: str | None, lemma: str, tags: Sequence[str], separator: str) -> Eojeol:
    """An eojeol from its morphemes, joined by ``separator``, and their tags.

    >>> from_columns("C++는", "C+++는", ["f", "jxt"], "+").morphemes
    (('C++', 'f'), ('는', 'jxt'))
    """
    return _eojeol(form, lemma, tuple(tags), separator)


@lru_cache(maxsize=2**14)  # A few eojeols make up much of any corpus.
def _eojeol(form: str | None, lemma: str, tags: tuple[str, ...], separator: str) -> Eojeol:
    morphemes = _split(lemma, len(tags), separator)
    return Eojeol(form or spell(map(normalise, morphemes)), zip(morphemes, tags, strict=True))


def join_morphemes(eojeol: Eojeol, separator: str) -> str:
    """The inverse of :func:`from_columns`. Backslashes are added only where it needs them."""
    morphemes = [morpheme for morpheme, _ in eojeol.morphemes]
    plain = separator.join(morphemes)
    if _split(plain, len(morphemes), separator) == morphemes:
        return plain
    special = re.compile(rf"[\\{re.escape(separator)}]")
    return separator.join(special.sub(r"\\\g<0>", morpheme) for morpheme in morphemes)


def _split(text: str, count: int, separator: str) -> list[str]:
    """Exactly ``count`` morphemes, even where the separator is itself part of one."""
    if count == 1:
        return [text]
    mark = re.escape(separator)
    if "\\" in text:
        escaped = re.findall(rf"(?:\\[\\{mark}]|[^\\{mark}])+", text)
        if len(escaped) == count and separator.join(escaped) == text:
            return [re.sub(r"\\(.)", r"\1", part) for part in escaped]
    parts = text.split(separator)
    if len(parts) != count or "" in parts:
        parts = re.findall(rf"(.+?)(?:{mark}(?=.)|\Z)", text)
    surplus = len(parts) - count
    if surplus > 0:  # The separator is far likelier inside a stem than inside an ending.
        return [separator.join(parts[: surplus + 1]), *parts[surplus + 1 :]]
    return parts + [UNSPELLED] * -surplus
