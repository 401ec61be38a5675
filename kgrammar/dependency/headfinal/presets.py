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
        dep.marker head.CT
        dep.marker head.marker
        dep.end head.tags
        dep.tags head.tags
        dep.tail head.CT head.end
        dep.tail head.tail
        dep.CT dep.marker head.CT head.marker
        dep.end head.first_tag
        dep.marker head.first_tag head.end
        dep.tags head.CT
        dep.end head.end
        dep.CT dep.end head.CT head.end
        """,
    ),
    *group(
        "words",
        """
        dep.marker head.CM
        dep.marker head.EJ
        dep.end head.CM
        dep.end head.first
        dep.CM dep.marker head.CM
        dep.CM head.CM
        dep.EJ head.CT
        dep.EJ head.marker
        dep.EJ head.end
        dep.CM dep.end head.CT
        dep.CM dep.end head.first
        dep.CM dep.end head.end
        dep.suffix dep.end head.suffix
        dep.suffix dep.marker head.CT
        dep.end head.suffix head.CT
        dep.tail head.CM
        dep.suffix dep.marker head.CM
        """,
    ),
    *group(
        "distance",
        """
        dep.marker fine_distance
        dep.EJ distance
        dep.tags distance
        dep.marker head.CT distance
        dep.end head.marker distance
        dep.end head.CM distance
        dep.CT dep.end head.CT head.end distance
        dep.CM dep.end distance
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
        dep.marker head.CT head.end between.predicate
        dep.marker between.clause head.end
        dep.end head.end between.comma
        dep.marker between.topic head.end
        dep.marker like_dep.marker head.end
        dep.end like_dep.FT head.CT
        dep.end head.end like_head.end
        dep.end head.CT like_head.CT
        between.opens between.closes dep.opens dep.closes head.opens head.closes
        dep.tail between.clause between.comma
        dep.end head.CM between.predicate
        """,
    ),
    *group(
        "context",
        """
        dep.marker head.end head+1.CT
        dep.marker head.marker head+1.CM
        dep.end head.end head+1.EJ
        dep.end head.CT head.end head+1.CT head+1.end
        dep.end head-1.end head.CT
        dep.marker head-1.marker head.end
        dep.end head-1.end head.CM
        dep.marker dep+1.CT dep+1.end head.end
        dep.end dep+1.marker head.CT distance
        dep-1.end dep.end head.end
        dep-1.marker dep.CM dep.end distance
        dep-1.end dep.end head-1.end head.end
        dep.end dep+1.end head.end head+1.end
        dep.end dep+1.EJ distance
        dep.end head.end head+1.end head+2.end
        dep.marker head.end head:verb.marker
        dep.marker head.end head:clause.marker
        dep.marker dep:verb.CM between.predicate
        dep.marker dep:verb.marker head.marker
        dep.end head.end head:verb.CM
        dep.end head.end head:last_verb.marker
        """,
    ),
    *group(
        "likeness",
        """
        dep.end same.CM head.end
        dep.end same.CT same.suffix
        dep.end same.marker same.tags
        dep.end same.first same.first_tag
        dep.end dep-1.marker head-1.marker
        """,
    ),
)

PRESETS = {
    "default": Preset(DEFAULT_TEMPLATES, Schedule(epochs=6, batch_size=32, margin=1)),
    "paper": Preset(PAPER_TEMPLATES, Schedule(epochs=5)),
}
