"""How far a timing can be trusted: its spread, and what else the machine was doing.

The tests are those of pyperf: a standard deviation of a tenth is unstable, and a difference counts
if it passes Student's t at 95%.
"""

import math
import statistics
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import psutil

UNSTABLE = 0.1  # standard deviation over mean
BUSY = 0.15  # of the cores
LEAST_DIFFERENCE = 0.05  # by which two runs differ, however steady each is in itself
_IDLE = "idle", "iowait", "guest", "guest_nice"  # guests are also counted in "user"
# Student's t, two-sided at 95%, for 1 to 10 degrees of freedom. The last serves for more.
_T = 12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228


def spread(seconds: Sequence[float]) -> float:
    """The standard deviation over the mean; NaN for one round."""
    return statistics.stdev(seconds) / statistics.fmean(seconds) if len(seconds) > 1 else math.nan


def noise(first: Sequence[float], second: Sequence[float]) -> float:
    """The factor within which two figures may differ by chance, by Welch's test; NaN if unknown."""
    if min(len(first), len(second)) < 2:
        return math.nan
    errors = [statistics.variance(map(math.log, one)) / len(one) for one in (first, second)]
    shares = sum(e * e / (len(one) - 1) for e, one in zip(errors, (first, second), strict=True))
    freedom = sum(errors) ** 2 / shares if shares else len(_T)
    t = _T[min(max(int(freedom + 1e-9), 1), len(_T)) - 1]
    return max(math.exp(t * math.sqrt(sum(errors))), 1 + LEAST_DIFFERENCE)


class Others:
    """The share of the cores that went to other programs, or to other guests of a host."""

    def __init__(self) -> None:
        self._cores: list[int] = list(range(psutil.cpu_count() or 1))
        with suppress(AttributeError, psutil.Error):  # macOS has no affinity
            self._cores = psutil.Process().cpu_affinity()
        self._taken = self._available = self._had = self._wanted = 0.0

    def _busy_seconds(self) -> float:
        times = psutil.cpu_times(percpu=True)
        own = (times[core]._asdict() for core in self._cores if core < len(times))
        return sum(seconds for core in own for name, seconds in core.items() if name not in _IDLE)

    @contextmanager
    def watching(self, threads: int) -> Iterator[None]:
        """Around a timing, in which so many `threads` would never wait if they had the cores."""
        busy, ours, start = self._busy_seconds(), time.process_time(), time.perf_counter()
        yield
        seconds, ours = time.perf_counter() - start, time.process_time() - ours
        if threads:  # in other work, the system spends time of its own on our files
            self._taken += self._busy_seconds() - busy - ours
            self._available += seconds * len(self._cores)
        if threads == 1:
            self._had, self._wanted = self._had + ours, self._wanted + seconds

    def share(self) -> float:
        """By the system's accounts, or by the time that one thread was kept waiting."""
        return max(self._taken / self._available, 1 - self._had / self._wanted, 0.0)
