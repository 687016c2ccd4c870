"""What Python calls: the peaks of many cases of one beam, and the whole solution of one."""

from typing import NamedTuple

import numpy as np

from sweep_kernels.jit import kernel
from sweep_kernels.layered import layout as lay
from sweep_kernels.layered.envelopes import new_search
from sweep_kernels.layered.equations import new_work
from sweep_kernels.layered.gauges import fill_rates, read_gauge, term_count
from sweep_kernels.layered.loads import Beam, fill_loads
from sweep_kernels.layered.peaks import find_peaks
from sweep_kernels.layered.states import solve_case


class Members(NamedTuple):
    """Members that have as many modes, and as many gauges, as each other."""

    modes: np.ndarray  # [member, level, row, mode]
    rigidities: np.ndarray  # [member, level, column]
    gauges: np.ndarray  # [member, gauge, level, mode]
    loading: np.ndarray  # [member]: its weight per length, and then its load scales


@kernel
def fill_peaks(
    beam: Beam, members: Members, spans: np.ndarray, requests: np.ndarray, out: np.ndarray
) -> None:
    """Fill `out[output, member, column]`, and a last output with the place of the deflection.

    `spans[row, column]` has one row for all members, or one for each. What is unknown is NaN.
    """
    count, levels, _, modes = members.modes.shape
    peaks, width = np.zeros(len(out)), spans.shape[1]
    case, laid_out = 0, 0.0
    while case < count * width:
        laid_out = spans[case % count if len(spans) > 1 else 0, case // count]
        layout = lay.lay_out(beam.items, laid_out, modes, 0)
        work = new_work(layout, 1 + beam.patterned_cases * lay.bay_count(layout), levels, modes)
        search = new_search(len(work.loads), term_count(work))
        while case < count * width:
            column, member = divmod(case, count)
            span = spans[member if len(spans) > 1 else 0, column]
            if beam.moves and span != laid_out:
                break
            fill_loads(beam, layout, span, members.loading[member], work.loads)
            known = solve_case(
                layout, work, members.modes[member], members.rigidities[member], span
            )
            for output in range(len(out)):
                peaks[output] = 0.0 if known else np.nan
            if known:
                find_peaks(layout, work, search, requests, members.gauges[member], span, peaks)
            for output in range(len(out)):
                out[output, member, column] = peaks[output]
            case += 1


@kernel
def solve_one(
    beam: Beam, members: Members, span: float, readings: np.ndarray
) -> tuple[lay.Layout, np.ndarray, np.ndarray, np.ndarray]:
    """The first member's layout, reactions, `terms[gauge, piece, set, term]` and `rates[piece]`.

    `readings` says what each gauge reads. The reactions are `Work.reactions`.
    """
    _, levels, _, modes = members.modes.shape
    layout = lay.lay_out(beam.items, span, modes, 0)
    work = new_work(layout, 1 + beam.patterned_cases * lay.bay_count(layout), levels, modes)
    fill_loads(beam, layout, span, members.loading[0], work.loads)
    solve_case(layout, work, members.modes[0], members.rigidities[0], span)
    x, pieces = layout.stations[:, lay.X], len(layout.stations) - 1
    terms = np.zeros((len(readings), pieces, len(work.loads), term_count(work)))
    rates = np.zeros((pieces, levels * (modes - 1)))
    for piece in range(pieces):
        length = x[piece + 1] - x[piece]
        fill_rates(work, length, rates[piece])
        for gauge in range(len(readings)):
            weights = members.gauges[0, gauge]
            read_gauge(work, readings[gauge], weights, piece, length, span, terms[gauge, piece])
    return layout, work.reactions, terms, rates
