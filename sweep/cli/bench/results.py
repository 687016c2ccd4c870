"""A benchmark's result: reading a saved one, and setting it out as tables."""

import json
import statistics
from collections.abc import Iterator
from typing import Any

import pandas as pd

from sweep.cli.bench import noise
from sweep.display.counts import counted
from sweep.display.frames import described
from sweep.errors import SweepError, located
from sweep.inputs.readers.formats.text import read_text

RESULT_FORMAT = 2  # in format 1, the work changed with the size
RESULT_BYTES = 10_000_000
# The machine's own rate that each kind of work is held against.
MACHINE_LIMITS = {"kernel": "fill", "memory": "allocate", "store": "write"}
# A general beam is held against the simple one.
BY_SHORTCUT = "continuous", "self-weight", "twenty spans", "patterned", "tapered"
SCORED = "spring", "solved patterns"  # arithmetic in the cache, which only the cores limit
LIMITS = MACHINE_LIMITS | dict.fromkeys((*BY_SHORTCUT, *SCORED), "kernel")
RATE = "rate [Mcases/s]"


def read_result(path: str) -> dict[str, Any]:
    """A result that `sweep bench` saved."""
    from sweep.cli.bench.machine import machine_line

    with located(path):
        try:
            result = json.loads(read_text(path, RESULT_BYTES))
            if result["format"] > RESULT_FORMAT:
                raise SweepError("a newer release wrote this result; upgrade shear-sweep")
            scaling_table(result), score_line(result), list(cautions(result))
            machine_line(result["machine"]), int(result["cases"])
        except (ValueError, KeyError, TypeError, RecursionError, ArithmeticError):
            raise SweepError("this is not a result of `sweep bench`") from None
    return result


def _rates(result: dict[str, Any]) -> pd.Series:
    rates = pd.DataFrame(result["rates"]).set_index(["work", "workers"]).cases_per_second
    return rates.astype(float) / 1e6


def _seconds(result: dict[str, Any]) -> dict[tuple[str, int], list[float]]:
    return {(rate["work"], rate["workers"]): rate.get("seconds", []) for rate in result["rates"]}


def scores(result: dict[str, Any]) -> dict[int, float]:
    """By workers, the geometric mean of the SCORED rates, in million cases a second."""
    rates = _rates(result)
    if not set(SCORED) <= set(rates.index.get_level_values("work")):
        return {}
    by_work = rates.unstack("work")[list(SCORED)]
    return {workers: statistics.geometric_mean(row) for workers, row in by_work.iterrows()}


def score_line(result: dict[str, Any]) -> str:
    """The headline; "" for a result that is too old to have one."""
    if not (found := scores(result)):
        return ""
    most = max(found)
    spread = statistics.fmean(noise.spread(_seconds(result)[work, most]) for work in SCORED)
    within = "" if spread != spread else f" (+-{spread:.0%})"
    line = f"score: {found[most]:.3g}{within} million solved cases a second"
    line += f" on {counted(most, 'worker')}"
    return line + (f", and {found[1]:.3g} on one" if most > 1 else "")


def cautions(result: dict[str, Any]) -> Iterator[str]:
    """Why the figures may not be the machine's."""
    if (busy := result.get("busy", 0)) > noise.BUSY:
        yield f"the machine was busy: other work had {busy:.0%} of the cores; run again"
    spreads = {key: noise.spread(seconds) for key, seconds in _seconds(result).items()}
    if unstable := dict.fromkeys(work for (work, _), s in spreads.items() if s > noise.UNSTABLE):
        yield (
            f"unstable, with a spread over {noise.UNSTABLE:.0%}: {', '.join(unstable)}; "
            "run again with more --rounds or --cases, on a quiet machine"
        )
    if any(spread != spread for spread in spreads.values()):
        yield "one round has no spread; give --rounds 3 or more"


def scaling_table(result: dict[str, Any]) -> pd.DataFrame:
    """Each rate with its spread, speed-up over one worker, efficiency, and share of the limit."""
    rates = _rates(result)
    frame = rates.rename(RATE).reset_index()
    frame["spread"] = [noise.spread(seconds) for seconds in _seconds(result).values()]
    frame["speed_up"] = [rate / rates[work, 1] for (work, _), rate in rates.items()]
    frame["efficiency"] = frame.speed_up / frame.workers
    frame["limit"] = [LIMITS.get(work, "-") for work in frame.work]
    frame["of_limit"] = [
        rate / rates[LIMITS[work], workers] if work in LIMITS else float("nan")
        for (work, workers), rate in rates.items()
    ]
    return described(frame, dict.fromkeys(("spread", "efficiency", "of_limit"), "fraction"), "si")


def comparison_table(first: dict[str, Any], second: dict[str, Any]) -> pd.DataFrame:
    """The rates of two results side by side, with the second over the first."""
    columns = {"first [Mcases/s]": _rates(first), "second [Mcases/s]": _rates(second)}
    frame = pd.concat(columns, axis=1)
    frame["ratio"] = frame.iloc[:, 1] / frame.iloc[:, 0]
    ours, theirs = _seconds(first), _seconds(second)
    factors = [noise.noise(ours.get(key, []), theirs.get(key, [])) for key in frame.index]
    frame["noise"] = [factor - 1 for factor in factors]
    frame["second_is"] = list(map(_verdict, frame.ratio, factors))
    return described(frame.reset_index(), {"noise": "fraction"}, "si")


def _verdict(ratio: float, factor: float) -> str:
    if factor != factor:
        return "not known"
    return "faster" if ratio > factor else "slower" if ratio < 1 / factor else "within the noise"
