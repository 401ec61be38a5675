"""Fonts that cover Hangul and Han, and the matplotlib settings that use them."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

#: Families with Hangul or Han, as they come with Linux, macOS and Windows.
CJK_FAMILIES = (
    "Noto Sans CJK KR",
    "Noto Sans CJK JP",
    "Apple SD Gothic Neo",
    "Malgun Gothic",
    "NanumGothic",
    "PingFang SC",
    "Microsoft YaHei",
)


@cache
def _installed_families() -> list[str]:
    from matplotlib.font_manager import fontManager

    with suppress(ImportError):
        from noto_cjk_sans_jp_regular import FONT_PATH

        fontManager.addfont(str(FONT_PATH))
    installed = {font.name for font in fontManager.ttflist}
    return [family for family in CJK_FAMILIES if family in installed]


@contextmanager
def plot_style() -> Iterator[None]:
    """Matplotlib's defaults with our fonts, whatever the user's own settings are."""
    import matplotlib.style

    settings = {
        "font.family": ["DejaVu Sans", *_installed_families()],
        "text.parse_math": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "svg.hashsalt": "kgrammar",  # The same picture gives the same file.
    }
    with matplotlib.style.context(["default", settings]):
        yield
