"""Span tables: beside PyCBA with a root finder, and as their columns grow."""

import io
from functools import partial

import numpy as np
import pytest

import sweep
from sweep.answers.design.criteria import Criteria
from sweep.answers.design.lookup_table import lookup_table
from sweep.answers.design.tables.text_files import write_csv, write_markdown

E, G, STRENGTH, WIDTH = 11.5e9, 0.65e9, 15e6, 0.09
DEAD, LIVE, SUSTAINED, CREEP = 800.0, 2500.0, 0.3, 0.6
SPACINGS = np.linspace(0.3, 1.2, 10)
STEP, SAMPLE = 0.01, 4


def floor(depths, spacings):
    """Three spans with a patterned live load, checked for two deflections and for bending."""
    loads = [
        {"type": "uniform", "value": f"{DEAD} Pa", "case": "dead"},
        {"type": "uniform", "value": f"{LIVE} Pa", "case": "live", "pattern": True},
    ]
    both = {"dead": 1, "live": 1}
    return {
        "section": {"shape": "rectangle", "width": f"{WIDTH} m", "depth": metres(depths)},
        "material": {"E": f"{E} Pa", "G": f"{G} Pa", "creep": CREEP},
        "beam": {"supports": "continuous", "spans": 3, "spacing": metres(spacings), "loads": loads},
        "check": [
            {"name": "live", "factors": {"live": 1}, "deflection": "bay/400"},
            {
                "name": "final",
                "factors": both,
                "sustained": {"dead": 1, "live": SUSTAINED},
                "deflection": ["bay/250", "30 mm"],
            },
            {
                "name": "bending",
                "factors": {"dead": 1.35, "live": 1.5},
                "bending_stress": f"{STRENGTH} Pa",
            },
        ],
    }


def metres(values):
    return {"from": f"{values[0]} m", "to": f"{values[-1]} m", "count": len(values)}


def by_load_pattern(span, bending, shear, combinations, points):
    """The largest deflection or moment of each combination, by PyCBA's own patterning."""
    from pycba import BeamAnalysis, LoadPattern

    peaks = []
    for dead, live, effect in combinations:
        pattern = LoadPattern(BeamAnalysis([span] * 3, bending, [-1, 0] * 4, GAv=shear))
        pattern.set_dead_loads([[bay, 1, dead] for bay in (1, 2, 3)], 1, 1)
        pattern.set_live_loads([[bay, 1, live] for bay in (1, 2, 3)], 1, 0)
        results = pattern.analyze(points).vResults
        peaks.append(max(np.abs(getattr(one.results, effect)).max() for one in results))
    return peaks


def by_superposition(span, bending, shear, combinations, points):
    """The same from one analysis for each bay, which all the checks share."""
    from pycba import BeamAnalysis

    beam, bays = BeamAnalysis([span] * 3, bending, [-1, 0] * 4, GAv=shear), []
    for bay in (1, 2, 3):
        beam.set_loads([[bay, 1, 1.0]])
        beam.analyze(npts=points, check_stability=False)
        bays.append(beam.beam_results.results)
    peaks = []
    for dead, live, effect in combinations:
        unit = np.array([getattr(results, effect) for results in bays])
        worst = (dead * side.sum(0) + live * side.clip(0).sum(0) for side in (unit, -unit))
        peaks.append(max(side.max() for side in worst))
    return peaks


def with_pycba(peaks, cells, points=100):
    """Each cell's span with and without shear, to a tenth of the table's step."""
    from scipy.optimize import brentq

    def log_utilisation(span, depth, spacing, shear):
        dead, live = DEAD * spacing, LIVE * spacing
        final = dead * (1 + CREEP), live * (1 + CREEP * SUSTAINED), "D"
        combinations = (0.0, live, "D"), final, (1.35 * dead, 1.5 * live, "M")
        demands = peaks(span, E * WIDTH * depth**3 / 12, shear, combinations, points)
        allowed = span / 400, min(span / 250, 0.03), STRENGTH * WIDTH * depth**2 / 6
        return np.log(np.divide(demands, allowed).max())

    return [
        [
            brentq(log_utilisation, 1, 30, (depth, spacing, shear), xtol=STEP / 10)
            for shear in (G * WIDTH * depth * 5 / 6, None)
        ]
        for depth, spacing in cells
    ]


@pytest.mark.parametrize(
    ("peer", "peaks", "target"),
    [
        ("PyCBA's `LoadPattern` with Brent's method", by_load_pattern, 1000),
        ("PyCBA, superposed by hand, with Brent's method", by_superposition, None),
    ],
    ids=["patterned", "superposed"],
)
def test_beside_pycba(race, size, peer, peaks, target):
    pytest.importorskip("pycba")
    depths, sample = np.linspace(0.14, 0.635, size(100)), min(SAMPLE, size(SAMPLE))
    config, chance = floor(depths, SPACINGS), np.random.default_rng(0)
    spans = sweep.table(config).select_dtypes("number").to_numpy().reshape(len(depths), -1, 2)
    rows, columns = (chance.integers(count, size=sample) for count in spans.shape[:2])
    cells = list(zip(depths[rows], SPACINGS[columns], strict=True))
    above = with_pycba(peaks, cells, 2000) - spans[rows, columns]
    assert ((above > -STEP / 10) & (above < 1.1 * STEP)).all()  # ours are rounded down
    work = "`sweep.table`, three patterned spans and three checks, in cells"
    peers = {peer: partial(with_pycba, peaks, cells)}
    race(work, lambda: sweep.table(config), peers, spans.size // 2, sample, faster=target)


@pytest.mark.parametrize("form", ["DataFrame", "Markdown", "CSV"])
def test_ten_times_the_columns(race, size, form):
    def table(beams):
        config = floor([0.2, 0.3, 0.4, 0.5], np.linspace(0.3, 1.2, beams))
        if form == "DataFrame":
            return len(sweep.table(config).columns) - 3
        found = lookup_table(config, "span", Criteria(), None, None, None, None, False, None)
        stream = io.StringIO()
        write_csv(found, stream, False, None) if form == "CSV" else write_markdown(found, stream)
        return stream.getvalue().count(", spacing ") * (1 if form == "CSV" else 4)

    few = size(400)
    assert [table(few), table(10 * few)] == [4 * few, 40 * few]
    work = f"`sweep table` as {form}, {10 * few:,} beams across, for each column"
    peers = {"a tenth of the columns": partial(table, few)}
    race(work, partial(table, 10 * few), peers, 40 * few, 4 * few, rounds=15, within=1.3)
