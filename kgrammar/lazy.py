"""Public names that are imported when first used, so a script pays only for what it runs."""

from collections.abc import Collection, Mapping
from importlib import import_module
from typing import Any


def lazy_attribute(package: str, homes: Mapping[str, Collection[str]], name: str) -> Any:
    """What a package's ``__getattr__`` gives: one of its modules, or a name that lives in one.

    >>> lazy_attribute("kgrammar", {"limits": ["MAX_WORDS"]}, "MAX_WORDS")
    500
    """
    for home, names in homes.items():
        if name == home:
            return import_module(f"{package}.{home}")
        if name in names:
            return getattr(import_module(f"{package}.{home}"), name)
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
