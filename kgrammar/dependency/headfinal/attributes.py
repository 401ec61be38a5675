"""What templates can read of an eojeol: the paper's abstraction (§2.3), and a little more."""

from kgrammar.dependency.words import Attributes
from kgrammar.korean import Eojeol
from kgrammar.korean.tagset import is_function, is_symbol

#: Each attribute, with its value for 연구/ncpa+개발/ncpa+하/xsv+기/etn+에/jca+는/jxt+,/sp.
GLOSSES = {
    "EJ": "the whole eojeol, as its morphemes (연구+개발+하+기+에+는+,)",
    "CM": "the last content morpheme (개발)",
    "CT": "its tag (ncpa)",
    "FM": "the last function morpheme (는)",
    "FT": "its tag (jxt)",
    "LS": "the last symbol (,)",
    "ST": "its tag (sp)",
    "comma": "whether it ends in a comma (+)",
    "topic": "whether it has a topic particle (+)",
    "first": "the first morpheme that is no symbol (연구)",
    "first_tag": "its tag (ncpa)",
    "tags": "all the tags, with nouns as one (n+xsv+etn+jca+jxt+sp)",
    "stem": "CM with what makes it a predicate (개발하)",
    "kind": "CT, or the tag of what makes it a predicate (xsv)",
    "tail": "the particles and endings after the stem, and a comma (기+에+는+,)",
    "end": "the last tag that is no symbol, and a comma (jxt,)",
    "marker": "FM, FT and a comma; without a particle or ending, the last tag (는/jxt,)",
    "suffix": "the last character of CM, which often classes a noun (발)",
    "predicate": "whether it holds a verb, an adjective or the copula (+)",
    "clause": "whether it ends a clause with a connective or final ending (-)",
    "opens": "whether it opens a quote or a bracket (-)",
    "closes": "whether it closes one (-)",
    "tagset": "kaist or sejong: the tags that it came with (kaist)",
}

_MAKES_PREDICATE = {"xsv", "xsm", "jp"}
_SIGN = "-+"


def describe(eojeol: Eojeol) -> tuple[str, ...]:
    """The value of each attribute, in the order of GLOSSES.

    >>> values = dict(zip(GLOSSES, describe(Eojeol.fromstring("공부/ncpa+하/xsv+고/ecc+,/sp"))))
    >>> values["stem"], values["marker"], values["predicate"]
    ('공부하', '고/ecc,', '+')
    """
    kaist = eojeol.kaist
    forms, tags = zip(*kaist.morphemes, strict=True)
    cm = ct = fm = ft = ls = st = stem = kind = first = first_tag = last_tag = ""
    tail: list[str] = []
    shape: list[str] = []
    predicate = False
    for form, tag in kaist.morphemes:  # One pass finds what Eojeol.content and its like give.
        coarse = "n" if tag[0] == "n" else tag
        if not shape or shape[-1] != coarse:
            shape.append(coarse)
        if is_symbol(tag):
            ls, st = form, tag
            continue
        if not first:
            first, first_tag = form, tag
        last_tag = tag
        predicate = predicate or tag[0] == "p" or tag in _MAKES_PREDICATE
        if not is_function(tag):
            cm, ct = form, tag
            if tag != "px" or not stem:
                stem, kind, tail = form, tag, []
            continue
        fm, ft = form, tag
        if tag in _MAKES_PREDICATE:
            stem, kind = stem + form, tag
        elif tag[0] != "x" and tag != "ep":
            tail.append(form)
    comma = "," if tags[-1] == "sp" else ""
    return (
        "+".join(forms),
        *(cm, ct, fm, ft, ls, st),
        _SIGN[bool(comma)],
        _SIGN["jxt" in tags],
        first,
        first_tag,
        "+".join(shape),
        stem,
        kind,
        "+".join([*tail, comma] if comma else tail),
        last_tag + comma,
        (f"{fm}/{ft}" if last_tag == ft else last_tag) + comma,
        cm[-1:],
        _SIGN[predicate],
        _SIGN[last_tag in ("ecc", "ecs", "ef", "jcr")],
        _SIGN["sl" in tags],
        _SIGN["sr" in tags],
        "kaist" if kaist is eojeol else "sejong",
    )


ATTRIBUTES = Attributes(
    tuple(GLOSSES),
    describe,
    seeks={"verb": ("predicate", 1), "last_verb": ("predicate", -1), "clause": ("clause", 1)},
)
