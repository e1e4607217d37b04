"""Time and memory of runs, on a machine whose speed wanders."""

import time
from collections.abc import Callable
from contextlib import suppress
from statistics import median
from typing import NamedTuple

import psutil


class Paired(NamedTuple):
    """The median times of two runs, and the second's over the first's in each round."""

    first: float
    second: float
    ratios: list[float]

    @property
    def ratio(self) -> float:
        return median(self.ratios)

    @property
    def spread(self) -> str:
        return f"{min(self.ratios):.2f} to {max(self.ratios):.2f}"


def in_turns(first: Callable[[], float], second: Callable[[], float], rounds: int) -> Paired:
    """Alternate two runs, each of which returns its time."""
    times = [(first(), second()) for _ in range(rounds)]
    return Paired(median(a for a, _ in times), median(b for _, b in times), [b / a for a, b in times])


def peak_memory(process: psutil.Popen) -> int:
    """Wait for a process to end. Its peak resident bytes are sampled every 20 ms."""
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            # On Windows a virtual environment's python.exe starts the real one as its child.
            family = [process, *(process.children() if psutil.WINDOWS else ())]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.02)
    return peak
