"""Timing two things side by side, and the row that reports them."""

import statistics
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    what: str
    measured: str
    against: str = ""
    ratio: str = ""
    target: str = ""
    met: bool = True


def in_turn(*measures: Callable[[], float], repeats: int) -> list[list[float]]:
    """Each measure's results. They take turns, so that a slow moment hits all of them."""
    rounds = [[measure() for measure in measures] for _ in range(repeats)]
    return [list(results) for results in zip(*rounds, strict=True)]


def timed(job: Callable[[], object]) -> Callable[[], float]:
    def measure() -> float:
        start = time.perf_counter()
        job()
        return time.perf_counter() - start

    return measure


def _figure(value: float) -> str:
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def spread(values: Sequence[float], unit: str) -> str:
    """The median, and in brackets the 10th and 90th percentiles."""
    low, *_, high = statistics.quantiles(values, n=10, method="inclusive")
    return f"{_figure(statistics.median(values))} {unit} ({_figure(low)} to {_figure(high)})"


def duration(seconds: Sequence[float]) -> str:
    if statistics.median(seconds) >= 1:
        return spread(seconds, "s")
    return spread([1000 * value for value in seconds], "ms")


def compare(
    what: str, ours: Sequence[float], rival: str, theirs: Sequence[float], most: float
) -> Row:
    """The ratio is taken within each turn, and its median should be at `most` so large."""
    ratios = [mine / other for mine, other in zip(ours, theirs, strict=True)]
    against, met = f"{rival}: {duration(theirs)}", statistics.median(ratios) <= most
    if most < 1:
        faster = spread([1 / ratio for ratio in ratios], "times faster")
        return Row(what, duration(ours), against, faster, f"{1 / most:g} times faster", met)
    return Row(what, duration(ours), against, spread(ratios, "times"), f"{most:g} times", met)
