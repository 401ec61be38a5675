"""Measuring time and memory. The benchmarks need Linux, and an otherwise idle machine."""

import argparse
import gc
import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple


class Measurement(NamedTuple):
    seconds: float
    #: The most that the work added to the process's memory.
    megabytes: float
    #: The most that the whole process held, the interpreter and the loaded corpus included.
    total_megabytes: float
    result: Any


_work: list[Callable[[], Any]] = []


def measure(work: Callable[[], Any], repeat: int = 1) -> Measurement:
    """The fastest of ``repeat`` runs. Each has a forked process, so none warms another's caches.

    ``work`` may be a closure. What it returns must pickle, so return a score, not a peer's model.
    """
    _work[:] = [work]
    runs = []
    for _ in range(repeat):
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
            runs.append(pool.submit(_run).result())
    return min(runs, key=lambda run: run.seconds)


def _run() -> Measurement:
    gc.freeze()  # The collector would otherwise keep walking the corpus that the parent loaded.
    before = _megabytes("VmRSS")
    start = time.perf_counter()
    result = _work[0]()
    seconds = time.perf_counter() - start
    peak = _megabytes("VmHWM")
    return Measurement(seconds, peak - before, peak, result)


def _megabytes(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def is_quick(description: str | None) -> bool:
    """Read the command line, whose only option is ``--quick``."""
    return bool(_command_line(description).parse_args().quick)


def quick_and_sentences(description: str | None, default: int) -> tuple[bool, int]:
    """Read ``--quick``, and how many sentences a peer that is slow to train should learn from."""
    parser = _command_line(description)
    parser.add_argument("--sentences", type=int, default=default, help="to train the slow peer on")
    options = parser.parse_args()
    return options.quick, 10 if options.quick else options.sentences


def _command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--quick", action="store_true", help="a small run, to check the script")
    return parser
