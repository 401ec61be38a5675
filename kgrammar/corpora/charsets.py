"""Telling CP949, GB18030, Big5 and Windows-1252 apart.

The same bytes are often valid in several of them, so validity is not evidence enough. Each
encoding gets a small model of the language that it is used for, which says how surprising a
character is, in bits. The right reading consists of everyday characters, and a wrong one of rare
ones. A reading is chosen only if it is plausible in itself and far likelier than any other.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

#: A reading wins when every other is this many bits worse: a thousand times less likely.
_DECISIVE = 10

_ASCII_BITS = 5
_RARE_BITS = 22

_PUNCTUATION = "\u3000，。、；：？！（）「」『』《》〈〉“”‘’…–—·～"
_EVERYDAY_KOREAN = (
    "ㄴㄹㅁㅂ가각간감강같개거건것게겠결경계고공과관교구국군그금기까나난날남내너네년노는늘니"
    "다단당대더던데도동되된두드들등때또라람래러런려력로론루르른를리린마만많말매머먹면명모목"
    "무문물미민바반받발밥방배버번법보본부분비사산살상새생서선설성세소속수스습시식신실심아안"
    "않알야양어언업없었에여역연였영예오온와왔요용우운울원위유으은을음의이인일입있자작잘장재"
    "저적전점정제조종좋주중지진집차책처체최치친크타터통트파표프하학한할함합해했행현형화활회후히"
)
_EVERYDAY_CHINESE = (
    "的一是不了在人有我他中大上到以和地也子就出而要可你生能那得于着下自之年作里用道行所然家"
    "事成方多去法如都同起看定天分好小部其些主理心她本前但因只想日者意力它把十民第公此已工使"
    "情明性知全三又正外高由很最重物手向文美相被利二等或新己制身果加西斯月合回特代信表化老世"
    "位次度任常先海通教原提立及比解水名真走各入口平系打更女四神何安少才反受目太量再感建做接"
    "必件市期直命山金指克保至形社便空治展科司五基非白界光放即像且思王完式色路南品住告求程北"
    "死交拉格望共清今切候笑步改收根造言每快往元士近失夫令布始呢存未叫台字流包吃朋友校首城河"
    "这个们来为国说时会对过发后种经么学现当没动面还进样开从实军无与长机关点业将两间问并战头"
    "体见产话内给门儿东声员论处义几认条气题活尔别变总电数报结务场计管资许统区队决马书则听达"
    "這個們來為國說時會對過發後種經麼學現當沒動裡還進樣開從實軍無與長機關點業將兩間問並戰頭"
    "體見產話內給門兒東聲員論處義幾認條氣題於爾別變總電數報結務場計著資許統區隊決馬書則聽達"
)
_EVERYDAY_WESTERN = "é’‘“”–—…£€\xa0"
_ORDINARY_WESTERN = "àáâãäåæçèêëìíîïñòóôõöøœùúûüßÀÄÅÇÉÊÖØÜ«»¿¡•°§©®™±×·¢¥½¼¾²³µªº´„"

# Bytes below "0" are never the second half of a character, so they can part words in any reading.
_WORD = re.compile(rb"[0-\xff]+")
_CROWDED = re.compile(r"(?<=[^\W\x00-\x7f])[^\W\x00-\x7f]|[a-z][À-Þ]|\b[À-Þ]\b")
_GLUED = re.compile(r"[A-Za-z][\u3400-\ud7a3]|[\u3400-\ud7a3][A-Za-z]")


def _code(character: str, encoding: str) -> int:
    return int.from_bytes(character.encode(encoding, "ignore"), "big")


def _korean(character: str) -> int:
    if character in _EVERYDAY_KOREAN or character in _PUNCTUATION:
        return 8
    if character in _ORDINARY_WESTERN:
        return 14
    code = _code(character, "cp949")
    if code & 0xFF < 0xA1:  # One of the syllables that the national standard left out.
        return _RARE_BITS
    if 0xB0A1 <= code <= 0xC8FE or code <= 0xA1FE or character in "ㄱㅅㅆㅋㅎㅠ":
        return 15  # The standard's syllables and symbols.
    return 18 if code >= 0xCAA1 else _RARE_BITS  # Hanja come last.


def _chinese(character: str) -> int:
    if character in _EVERYDAY_CHINESE or character in _PUNCTUATION:
        return 9
    simplified, traditional = _code(character, "gb2312"), _code(character, "big5")
    # Both standards put their frequent characters first, after symbols and full-width ASCII.
    if 0xB0A1 <= simplified <= 0xD7F9 or 0xA440 <= traditional <= 0xC67E:
        return 14
    if simplified >> 8 in (0xA1, 0xA3) or traditional >> 8 == 0xA1:
        return 14
    if character in _EVERYDAY_WESTERN or character in _ORDINARY_WESTERN:
        return 14
    # GB18030 holds Hangul too, in runs of four bytes that mean nothing in the other encodings.
    return 14 if "가" <= character <= "힣" or "\u1100" <= character <= "\u11ff" else _RARE_BITS


def _western(character: str) -> int:
    if character in _EVERYDAY_WESTERN:
        return 4
    return 7 if character in _ORDINARY_WESTERN else 16


class _Language(NamedTuple):
    bits: Callable[[str], int]
    #: Characters that seldom stand side by side, and the bits that each such place adds.
    odd_pairs: re.Pattern[str]
    odd_bits: int
    #: Text with more bits than this to a character is in some other language or encoding.
    plausible: int


_LANGUAGES = {
    "cp949": _Language(_korean, _GLUED, 8, 16),
    "gb18030": _Language(_chinese, _GLUED, 8, 16),
    "cp950": _Language(_chinese, _GLUED, 8, 16),  # Big5, as Windows writes it.
    "cp1252": _Language(_western, _CROWDED, 7, 11),
}

ENCODINGS = tuple(_LANGUAGES)


class Reading(NamedTuple):
    """Some words as one encoding reads them, and how surprising they are."""

    bits: int
    encoding: str
    text: str
    plausible: bool


def readings(sample: bytes) -> list[Reading]:
    """The readings that the evidence does not rule out, the likeliest first.

    >>> [each.encoding for each in readings("학생/ncn+이/jcs".encode("cp949"))]
    ['cp949']
    >>> [(each.encoding, each.text) for each in readings(b"\\xb4\\xf3")]
    [('gb18030', '大'), ('cp1252', '´ó'), ('cp950', '湮'), ('cp949', '댕')]
    """
    # A word counts once: a treebank that repeats it in three columns has no more evidence.
    words = b" ".join(dict.fromkeys(w for w in _WORD.findall(sample) if not w.isascii()))
    found = []
    for encoding in ENCODINGS:
        with suppress(UnicodeDecodeError):
            found.append(_reading(words.decode(encoding), encoding))
    return [each for each in sorted(found) if each.bits < min(found).bits + _DECISIVE]


def _reading(text: str, encoding: str) -> Reading:
    language = _LANGUAGES[encoding]
    foreign = [character for character in text if not character.isascii()]
    bits = sum(map(language.bits, foreign))
    bits += language.odd_bits * len(language.odd_pairs.findall(text))
    # An ASCII letter in one reading may be half a character in another, so it is counted too.
    total = bits + _ASCII_BITS * (len(text) - len(foreign))
    return Reading(total, encoding, text, bits <= language.plausible * len(foreign))
