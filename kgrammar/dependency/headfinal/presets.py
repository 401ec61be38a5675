"""The templates of the paper (§2.3), and the ones that did best on the development split."""

from kgrammar.dependency.learner import Schedule
from kgrammar.dependency.parser import Preset
from kgrammar.dependency.templates import group

_UNIGRAMS = """
    {0}-1.FT, {0}.EJ, {0}.CM, {0}.CT, {0}.CM {0}.CT, {0}.FM, {0}.FT, {0}.FM {0}.FT, {0}+1.CT
    {0}.LS, {0}.comma, {0}.topic
"""

PAPER_TEMPLATES = (
    *group("unigram", _UNIGRAMS.format("dep") + _UNIGRAMS.format("head")),
    *group(
        "bigram",
        """
        dep.FT dep.LS head.CT
        dep.FM dep.FT dep.LS head.CT
        dep.FM dep.LS head.FM
        dep.CT dep.FT dep.LS head.CT
        dep.CT dep.FM dep.FT dep.LS head.CT
        dep.CM dep.FM dep.LS head.CM
        dep.FM dep.LS head.CM
        dep.CT dep.LS head.CT
        same.FM, same.FT, distance
        """,
    ),
    *group(
        "partial tree",
        """
        DiffChildNumber
        HasSameFMChild, SameFMChilds, SameFMChildNumber
        HasSameFTChild, SameFTChilds, SameFTChildNumber
        """,
    ),
)

DEFAULT_TEMPLATES = (
    *group(
        "tags",
        """
        dep.marker head.kind
        dep.marker head.marker
        dep.end head.tags
        dep.tags head.tags
        dep.tail head.kind head.end
        dep.tail head.tail
        dep.kind dep.marker head.kind head.marker
        dep.end head.first_tag
        dep.marker head.first_tag head.end
        dep.tags head.kind
        dep.end head.end
        dep.kind dep.end head.kind head.end
        """,
    ),
    *group(
        "words",
        """
        dep.marker head.stem
        dep.marker head.EJ
        dep.end head.stem
        dep.end head.first
        dep.stem dep.marker head.stem
        dep.stem head.stem
        dep.EJ head.kind
        dep.EJ head.marker
        dep.EJ head.end
        dep.stem dep.end head.kind
        dep.stem dep.end head.first
        dep.stem dep.end head.end
        dep.suffix dep.end head.suffix
        dep.suffix dep.marker head.kind
        dep.end head.suffix head.kind
        dep.tail head.stem
        dep.suffix dep.marker head.stem
        """,
    ),
    *group(
        "distance",
        """
        dep.marker fine_distance
        dep.EJ distance
        dep.tags distance
        dep.marker head.kind distance
        dep.end head.marker distance
        dep.end head.stem distance
        dep.kind dep.end head.kind head.end distance
        dep.stem dep.end distance
        dep.suffix dep.end distance
        dep.end head.EJ distance
        dep.end head.tags distance
        """,
    ),
    *group(
        "between",
        """
        dep.marker between.predicate
        dep.EJ between.predicate
        dep.end head.marker between.predicate
        dep.marker head.kind head.end between.predicate
        dep.marker between.clause head.end
        dep.end head.end between.comma
        dep.marker between.topic head.end
        dep.marker like_dep.marker head.end
        dep.end like_dep.FT head.kind
        dep.end head.end like_head.end
        dep.end head.kind like_head.kind
        between.opens between.closes dep.opens dep.closes head.opens head.closes
        dep.tail between.clause between.comma
        dep.end head.stem between.predicate
        """,
    ),
    *group(
        "context",
        """
        dep.marker head.end head+1.kind
        dep.marker head.marker head+1.stem
        dep.end head.end head+1.EJ
        dep.end head.kind head.end head+1.kind head+1.end
        dep.end head-1.end head.kind
        dep.marker head-1.marker head.end
        dep.end head-1.end head.stem
        dep.marker dep+1.kind dep+1.end head.end
        dep.end dep+1.marker head.kind distance
        dep-1.end dep.end head.end
        dep-1.marker dep.stem dep.end distance
        dep-1.end dep.end head-1.end head.end
        dep.end dep+1.end head.end head+1.end
        dep.end dep+1.EJ distance
        dep.end head.end head+1.end head+2.end
        dep.marker head.end head:verb.marker
        dep.marker head.end head:clause.marker
        dep.marker dep:verb.stem between.predicate
        dep.marker dep:verb.marker head.marker
        dep.end head.end head:verb.stem
        dep.end head.end head:last_verb.marker
        """,
    ),
    *group(
        "likeness",
        """
        dep.end same.stem head.end
        dep.end same.kind same.suffix
        dep.end same.marker same.tags
        dep.end same.first same.CT
        dep.end dep-1.marker head-1.marker
        """,
    ),
)

PRESETS = {
    "default": Preset(DEFAULT_TEMPLATES, Schedule(epochs=6, batch_size=32, margin=1)),
    "paper": Preset(PAPER_TEMPLATES, Schedule(epochs=5)),
}
