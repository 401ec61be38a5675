"""A progress bar that appears only when the work turns out to be long."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

_QUIET_SECONDS = 3


def progress(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Yield the items, with a bar on standard error. ``TQDM_DISABLE=1`` turns it off."""
    from tqdm import tqdm

    yield from tqdm(
        items, desc=label, total=total, delay=_QUIET_SECONDS, mininterval=0.5, leave=False
    )
