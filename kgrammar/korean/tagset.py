"""The KAIST part-of-speech tags (Choi et al. 1994), which all our Korean models work in."""

#: Each tag with its gloss. The first letter gives the broad class.
KAIST_TAGS = {
    "ncpa": "action noun, which can take 하다 (공부 'study')",
    "ncps": "state noun, which can take 하다 (귀중 'precious')",
    "ncn": "common noun (시간 'time')",
    "nq": "proper noun (서울 'Seoul')",
    "nbu": "unit noun (년 'year')",
    "nbn": "bound noun (것 'thing')",
    "npp": "personal pronoun (우리 'we')",
    "npd": "demonstrative pronoun (이것 'this')",
    "nnc": "cardinal number (셋 'three')",
    "nno": "ordinal number (첫째 'first')",
    "pvd": "demonstrative verb (그러- 'do so')",
    "pvg": "verb (먹- 'eat')",
    "pad": "demonstrative adjective (그렇- 'be so')",
    "paa": "adjective (아름답- 'be beautiful')",
    "px": "auxiliary predicate (않- 'not')",
    "mmd": "demonstrative determiner (그 'that')",
    "mma": "attributive determiner (새 'new')",
    "mad": "demonstrative adverb (이리 'this way')",
    "maj": "conjunctive adverb (그러나 'but')",
    "mag": "adverb (매우 'very')",
    "ii": "interjection (아 'ah')",
    "jcs": "subject particle (이, 가)",
    "jco": "object particle (을, 를)",
    "jcc": "complement particle (이, 가 before 되다 'become')",
    "jcm": "genitive particle (의 'of')",
    "jcv": "vocative particle (야)",
    "jca": "adverbial particle (에 'at')",
    "jcj": "conjunctive particle (와 'and')",
    "jct": "comitative particle (와 'with')",
    "jcr": "quotative particle (고 'that')",
    "jp": "copula (이- 'be')",
    "jxc": "auxiliary particle (도 'also')",
    "jxt": "topic particle (은, 는)",
    "jxf": "sentence-final particle (요, polite)",
    "ep": "prefinal ending (었, past)",
    "ecc": "coordinating ending (고 'and')",
    "ecs": "subordinating ending (면 'if')",
    "ecx": "ending before an auxiliary (지 in -지 않다 'not')",
    "etn": "nominalising ending (기 '-ing')",
    "etm": "adnominal ending (ㄴ, 는 'which')",
    "ef": "final ending (다, declarative)",
    "xp": "prefix (제 '-th')",
    "xsn": "noun suffix (들, plural)",
    "xsv": "verb-forming suffix (하- 'do')",
    "xsm": "adjective-forming suffix (스럽- '-like')",
    "xsa": "adverb-forming suffix (히 '-ly')",
    "sp": "comma or other pause",
    "sf": "full stop, question mark or exclamation mark",
    "sl": "opening quote or bracket",
    "sr": "closing quote or bracket",
    "sd": "dash",
    "se": "ellipsis",
    "su": "unit symbol (%)",
    "sy": "other symbol",
    "f": "foreign word",
}


#: These turn the noun before them into a verb or an adjective.
MAKES_PREDICATE = frozenset({"xsv", "xsm", "jp"})


def is_symbol(tag: str) -> bool:
    """Whether a tag is punctuation or another symbol."""
    return tag[0] == "s"


def is_function(tag: str) -> bool:
    """Whether a tag is a particle, an ending or an affix."""
    return tag[0] in "jex"
