"""Charts of one benchmark, and of two compared."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, StrMethodFormatter

from sweep.cli.bench import results
from sweep.cli.bench.machine import machine_line
from sweep.display.counts import counted
from sweep.display.figures import line_style, literal, new_figure, style_axes

VERDICTS = {"faster": "#0072B2", "slower": "#D55E00", "within the noise": "0.5", "not known": "0.8"}


def scaling_chart(result: dict[str, Any]) -> Figure:
    """Each rate with its spread, on one worker and on all; and the score against the workers."""
    table, figure = results.scaling_table(result), new_figure(10, 5)
    rates, scaling = figure.subplots(1, 2, width_ratios=(3, 2))
    for index, workers in enumerate(sorted({1, int(table.workers.max())})):
        rows = table[table.workers == workers]
        places, rate = np.arange(len(rows)) + 0.25 * index, rows[results.RATE]
        style = {"fmt": "os"[index], "color": line_style(index)["color"], "markersize": 5}
        errors = rate * rows.spread.fillna(0).clip(upper=0.9)
        rates.errorbar(rate, places, xerr=errors, label=counted(workers, "worker"), **style)
    limits = results.MACHINE_LIMITS.values()
    rates.set_yticks(range(len(rows)), [w + " (bare limit)" * (w in limits) for w in rows.work])
    rates.invert_yaxis()
    rates.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False)
    _log_axis(rates, "million cases a second, with the standard deviation")
    scores = results.scores(result)
    counts = np.array(list(scores))
    scaling.plot(counts, counts * scores[1], color="0.6", linewidth=0.8, label="ideal")
    scaling.plot(counts, list(scores.values()), marker="o", label="measured", **line_style(0))
    scaling.set(xlabel="workers", ylabel="score: million solved cases a second", ylim=(0, None))
    scaling.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    scaling.legend(frameon=False)
    style_axes(scaling)
    figure.suptitle(literal(f"{results.score_line(result)}\n{machine_line(result['machine'])}"))
    return figure


def comparison_chart(first: dict[str, Any], second: dict[str, Any]) -> Figure:
    """The second's rates over the first's, with the noise, on one worker and on the most."""
    table = results.comparison_table(first, second).dropna(subset="ratio")
    table = table[table.workers.isin([1, table.workers.max()])].reset_index(drop=True)
    figure = new_figure(8, 1.6 + 0.2 * len(table))
    axes = figure.subplots()
    for verdict, rows in table.groupby("second_is"):
        factor = 1 + rows.noise.fillna(0)
        errors = [rows.ratio * (1 - 1 / factor), rows.ratio * (factor - 1)]
        style = {"fmt": "o", "color": VERDICTS[str(verdict)], "markersize": 4, "label": verdict}
        axes.errorbar(rows.ratio, rows.index, xerr=errors, **style)
    axes.axvline(1, color="0.2", linewidth=0.8)
    names = zip(table.work, table.workers, strict=True)
    axes.set_yticks(table.index, [literal(f"{work}, {counted(n, 'worker')}") for work, n in names])
    axes.invert_yaxis()
    _log_axis(axes, "the second's rate over the first's, with the noise")
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    machines = (machine_line(result["machine"]) for result in (first, second))
    figure.suptitle(literal("first: {}\nsecond: {}".format(*machines)), fontsize="medium")
    return figure


def _log_axis(axes: Any, label: str) -> None:
    axes.set(xscale="log", xlabel=label)
    axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    style_axes(axes)
