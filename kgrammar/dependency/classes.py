"""Broad word classes, which let one set of features and head rules serve several tag sets.

The tag sets are the Penn Treebank's, Universal Dependencies', and four for Chinese: Yang and
Shim's, the Penn Chinese Treebank's, GSDSimp's and Sinica's. Saved parsers depend on these tables.
"""

import unicodedata
from functools import lru_cache

_TAGS = {
    "noun": "NN NNS NNP NNPS FW $ NOUN PROPN NR NT SFN",
    "pronoun": "PRP WP EX PRON PN PRD",
    "measure": "MW M NNB DM",
    "number": "CD NUM NU OD",
    "determiner": "DT PDT WDT PRP$ WP$ DET",
    "adjective": "JJ JJR JJS ADJ AJ SFA PFA A",
    "adverb": "RB RBR RBS WRB ADV AD",
    "verb": "VB VBD VBG VBN VBP VBZ MD VERB AUX VV VC VE VA SFV",
    "preposition": "IN TO ADP SCONJ PO P CS LC BB",
    "conjunction": "CC CCONJ CJ",
    "particle": "POS RP PART DE DEC DEG DER DEV AS SP",
    "punctuation": ", . : `` '' ( ) -LRB- -RRB- HYPH NFP PUNCT PU EC / ...",
}
_CLASSES = {tag: name for name, tags in _TAGS.items() for tag in tags.split()}

#: Sinica's tags are many, and are known by how they begin. The first that fits decides.
_BEGINNINGS = (
    (("Nf",), "measure"),
    (("Neu", "Neq"), "number"),
    (("Nep", "Nes"), "determiner"),
    (("Ng", "P0", "P1", "P2", "P3", "P4", "P5", "P6"), "preposition"),
    (("Nh",), "pronoun"),
    (("N",), "noun"),
    (("V",), "verb"),
    (("Di",), "particle"),
    (("D",), "adverb"),
    (("Ca",), "conjunction"),
)

_OTHER_ENCLOSERS = {'"', "'", "`", "``", "''", "-LRB-", "-RRB-", "-LCB-", "-RCB-", "＂", "＇"}


@lru_cache(maxsize=4096)
def word_class(tag: str) -> str:
    """The class of a tag, or "" for a tag that we do not know.

    >>> [word_class(tag) for tag in ("NNS", "MW", "VC1", "?")]
    ['noun', 'measure', 'verb', '']
    """
    begun = (name for beginnings, name in _BEGINNINGS if tag.startswith(beginnings))
    return _CLASSES.get(tag) or next(begun, "")


def is_punctuation(word: str) -> bool:
    """Whether a word is made of punctuation alone, which is how NLTK's DependencyEvaluator tells.

    >>> is_punctuation("。"), is_punctuation("U.S.")
    (True, False)
    """
    return all(unicodedata.category(character)[0] == "P" for character in word)


def encloses(word: str) -> bool:
    """Whether a word is a quotation mark or a bracket."""
    if len(word) == 1 and unicodedata.category(word) in ("Ps", "Pe", "Pi", "Pf"):
        return True
    return word in _OTHER_ENCLOSERS
