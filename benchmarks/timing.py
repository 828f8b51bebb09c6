"""What the benchmarks share: a figure against its target, and timing side by side."""

import itertools
import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

PROCESSOR = time.perf_counter if sys.platform == "win32" else time.thread_time
"""This thread's processor time. By the wall clock, a busy machine interrupts long calls more than short ones.

Windows counts processor time only in steps of 16 ms, so there it is the wall clock.
"""


@dataclass(frozen=True)
class Figure:
    """Our measure of some `work` beside that of `against`, in seconds unless `unit` says otherwise.

    The target is to be at least `faster` times faster, or to take `at_most` times as much, or there is none.
    """

    work: str
    ours: float
    against: str
    theirs: float
    faster: float | None = None
    at_most: float | None = None
    unit: str = "s"

    @property
    def met(self) -> bool:
        return self.ours * (self.faster or 0) <= self.theirs and self.ours / self.theirs <= (
            self.at_most or math.inf
        )

    def __str__(self) -> str:
        if self.faster:
            ratio = f"{self.theirs / self.ours:.1f} times faster; target {self.faster:g} or more"
        else:
            target = f"; target {self.at_most:g} or less" if self.at_most else ""
            ratio = f"{self.ours / self.theirs:.2f} times as much{target}"
        measures = f"{self._show(self.ours)}, {self.against} {self._show(self.theirs)}"
        return f"{self.work}: {measures} ({ratio}){'' if self.met else ' MISSED'}"

    def _show(self, value: float) -> str:
        if self.unit == "s" and value < 1:
            return f"{value * 1000:.3g} ms"
        return f"{value:.3g} {self.unit}" if value < 100 else f"{value:,.0f} {self.unit}"


def best_times(
    *works: Callable[[], object],
    rounds: int = 5,
    calls: int = 1,
    clock: Callable[[], float] = time.perf_counter,
) -> list[float]:
    """The least seconds that one call of each work takes.

    The works take turns of `calls` calls, so that a busy spell of the machine falls on all of them.
    """
    best = [math.inf] * len(works)
    for _, (index, work) in itertools.product(range(rounds), enumerate(works)):
        for _ in range(calls):
            start = clock()
            work()
            best[index] = min(best[index], clock() - start)
    return best
