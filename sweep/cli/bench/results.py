"""A benchmark's result: reading a saved one, and setting it out as a table or a chart."""

import json
from typing import TYPE_CHECKING, Any

import pandas as pd

from sweep.display.frames import described
from sweep.errors import SweepError, located
from sweep.inputs.readers.formats.text import read_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RESULT_FORMAT = 1
RESULT_BYTES = 10_000_000
# The machine's own rate that each kind of work is held against.
MACHINE_LIMITS = {"kernel": "fill", "memory": "allocate", "store": "write"}
# A general beam is held against the simple one.
LIMITS = MACHINE_LIMITS | dict.fromkeys(
    ("continuous", "self-weight", "twenty spans", "patterned", "tapered", "spring"), "kernel"
)
RATE = "rate [Mcases/s]"


def read_result(path: str) -> dict[str, Any]:
    """A result that `sweep bench` saved."""
    from sweep.cli.bench.machine import machine_line

    with located(path):
        try:
            result = json.loads(read_text(path, RESULT_BYTES))
            if result["format"] > RESULT_FORMAT:
                raise SweepError("a newer release wrote this result; upgrade shear-sweep")
            scaling_table(result), machine_line(result["machine"]), int(result["cases"])
        except (ValueError, KeyError, TypeError, RecursionError):
            raise SweepError("this is not a result of `sweep bench`") from None
    return result


def _rates(result: dict[str, Any]) -> pd.Series:
    rates = pd.DataFrame(result["rates"]).set_index(["work", "workers"]).cases_per_second
    return rates.astype(float) / 1e6


def scaling_table(result: dict[str, Any]) -> pd.DataFrame:
    """Each rate with its speed-up over one worker, its efficiency, and its share of the limit."""
    rates = _rates(result)
    frame = rates.rename(RATE).reset_index()
    frame["speed_up"] = [rate / rates[work, 1] for (work, _), rate in rates.items()]
    frame["efficiency"] = frame.speed_up / frame.workers
    frame["limit"] = [LIMITS.get(work, "-") for work in frame.work]
    frame["of_limit"] = [
        rate / rates[LIMITS[work], workers] if work in LIMITS else float("nan")
        for (work, workers), rate in rates.items()
    ]
    return described(frame, {"efficiency": "fraction", "of_limit": "fraction"}, "si")


def comparison_table(first: dict[str, Any], second: dict[str, Any]) -> pd.DataFrame:
    """The rates of two results side by side, with the second over the first."""
    columns = {"first [Mcases/s]": _rates(first), "second [Mcases/s]": _rates(second)}
    frame = pd.concat(columns, axis=1)
    frame["ratio"] = frame.iloc[:, 1] / frame.iloc[:, 0]
    return described(frame.reset_index(), {}, "si")


def scaling_chart(result: dict[str, Any]) -> "Figure":
    """Rate and speed-up against the number of workers."""
    from matplotlib.ticker import LogLocator, MaxNLocator, StrMethodFormatter

    from sweep.cli.bench.machine import machine_line
    from sweep.display.figures import line_style, literal, new_figure, style_axes

    table, figure = scaling_table(result), new_figure(10, 4.6)
    rate, speed_up = figure.subplots(1, 2)
    for index, (work, rows) in enumerate(table.groupby("work", sort=False)):
        label = f"{work} (the machine's limit)" if work in MACHINE_LIMITS.values() else work
        style = line_style(index) | {"marker": "os^vDPX*"[index % 8], "markersize": 6}
        style["fillstyle"] = "full" if index < 8 else "none"  # the lines' styles repeat
        rate.plot(rows.workers, rows[RATE], label=label, **style)
        speed_up.plot(rows.workers, rows.speed_up, **style)
    ends = [1, table.workers.max()]
    speed_up.plot(ends, ends, color="0.6", linewidth=0.8, label="ideal speed-up", zorder=1)
    rate.set(yscale="log", ylabel="million cases a second")
    rate.yaxis.set(
        major_locator=LogLocator(subs=(1, 2, 5)), major_formatter=StrMethodFormatter("{x:,g}")
    )
    rate.tick_params(which="minor", labelleft=False)
    speed_up.set(ylabel="speed-up over one worker", ylim=(0, None))
    for axes in (rate, speed_up):
        axes.set_xlabel("workers")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        style_axes(axes)
    figure.legend(loc="outside right center", frameon=False, handlelength=3.5)
    figure.suptitle(literal(f"{machine_line(result['machine'])}; {result['cases']:,} cases"))
    return figure
