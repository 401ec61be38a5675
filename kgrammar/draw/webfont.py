"""A tiny font of just the Hangul and Han in one picture or table, to travel inside it.

The text stays text, and a browser can show it on a machine that has no such font. A character
adds about 150 bytes.
"""

import io
import unicodedata
import zlib
from base64 import b64encode
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from kgrammar.draw.fonts import CJK, CJK_FAMILIES, packaged_font

_UNITS, _ASCENT, _DESCENT = 1000, 880, 120


class WebFont(NamedTuple):
    """What a document needs to show its text."""

    #: The font's name in quotes, or "" if there is no font or no need for one.
    name: str
    #: A ``style`` element that holds the font, or "".
    style: str

    @property
    def families(self) -> str:
        """The ``font-family`` of an SVG document. The reader's own fonts come first."""
        installed = [f"'{family}'" for family in CJK_FAMILIES]
        return ", ".join(filter(None, [*installed, self.name, "sans-serif"]))


def web_font(text: str) -> WebFont:
    """The font for a text, cut from that of the ``notebook`` extra."""
    # A browser joins decomposed jamo, and then wants the glyph of the whole syllable.
    characters = "".join(sorted(set(CJK.findall(text + unicodedata.normalize("NFC", text)))))
    if not characters or not (source := packaged_font()):
        return WebFont("", "")
    family = f"kgrammar-{zlib.crc32(characters.encode()):08x}"  # Many share one page.
    url = f"data:font/woff;base64,{b64encode(_subset(source, characters)).decode()}"
    style = f"<style>@font-face{{font-family:'{family}';src:url({url})}}</style>"
    return WebFont(f"'{family}'", style)


@cache
def _glyphs(source: Path) -> tuple[dict[int, str], Any]:
    from fontTools.ttLib import TTFont

    font = TTFont(io.BytesIO(source.read_bytes()), lazy=True)
    return font.getBestCmap(), font["CFF "].cff.topDictIndex[0].CharStrings


@lru_cache(maxsize=64)
def _subset(source: Path, characters: str) -> bytes:
    """Copy the outlines to a new font: subsetting the 65,000 glyphs would take seconds."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.t2CharStringPen import T2CharStringPen

    names, glyphs = _glyphs(source)
    wanted = {code: f"u{code:X}" for code in map(ord, characters) if code in names}
    outlines = {".notdef": T2CharStringPen(_UNITS, None).getCharString()}
    metrics = {".notdef": (_UNITS, 0)}
    for code, name in wanted.items():
        glyph = glyphs[names[code]]
        left = (glyph.calcBounds(glyphs) or [0])[0]  # This also reads the glyph's width.
        pen = T2CharStringPen(glyph.width, None)
        glyph.draw(pen)
        outlines[name], metrics[name] = pen.getCharString(), (glyph.width, round(left))

    builder = FontBuilder(_UNITS, isTTF=False)
    builder.updateHead(created=2**32 - 1, modified=2**32 - 1)  # The same text gives the same file.
    builder.setupGlyphOrder(list(outlines))
    builder.setupCharacterMap(wanted)
    builder.setupCFF("kgrammar", {}, outlines, {})
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=_ASCENT, descent=-_DESCENT)
    builder.setupNameTable({"familyName": "kgrammar", "styleName": "Regular"}, mac=False)
    builder.setupOS2(usWinAscent=_ASCENT, usWinDescent=_DESCENT, fsType=0)
    builder.setupPost()
    builder.font.flavor = "woff"
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()
