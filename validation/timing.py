"""The ratio of two run times on a machine whose speed wanders."""

from collections.abc import Callable
from statistics import median
from typing import NamedTuple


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
