"""Parameters and rows: `sweep.model` beside NumPy and PyCBA, and a count over many rows."""

import numpy as np
import pytest

import sweep
from bench.test_beams import PEER_CASES

WIDTH, SHEAR_MODULUS = 0.14, 690e6
UNIFORM = {"type": "uniform", "value": "$load"}
POINT = {"type": "point", "value": "20 kN", "at": 0.4}
RANGES = {"span": (3, 9), "depth": (0.2, 0.6), "E": (9e9, 14e9), "load": (1e3, 9e3)}
LAYOUT_RANGES = RANGES | {"ratio": (0.5, 1.5), "place": (0.1, 0.9)}
SIMPLE = {
    "span": "$span",
    "parameters": {"span": "6 m", "depth": "300 mm", "E": "11 GPa", "load": "5 kN/m"},
    "section": {"shape": "rectangle", "width": f"{WIDTH} m", "depth": "$depth"},
    "material": {"E": "$E", "G": f"{SHEAR_MODULUS} Pa"},
    "beam": {"supports": "simple", "loads": [UNIFORM]},
}
TWO_SPANS = SIMPLE | {"beam": {"supports": "continuous", "spans": 2, "loads": [UNIFORM, POINT]}}
OWN_LAYOUTS = SIMPLE | {
    "parameters": SIMPLE["parameters"] | {"ratio": 1, "place": 0.4},
    "beam": {"bays": ["L", "$ratio * L"], "loads": [UNIFORM, POINT | {"at": "$place"}]},
}


def samples(ranges, count):
    chance = np.random.default_rng(0)
    return {name: chance.uniform(*ends, count) for name, ends in ranges.items()}


def closed_form(span, depth, E, load):
    bending = 5 * load * span**4 / (384 * E * WIDTH * depth**3 / 12)
    shear = load * span**2 / (8 * SHEAR_MODULUS * WIDTH * depth / 1.2)
    total = bending + shear
    return total, shear / total


def with_pycba(rows, points=100):
    from pycba import BeamAnalysis

    peaks = []
    for span, depth, modulus, load, *layout in rows:
        ratio, place = layout or (1, 0.4)
        loads = [[1, 1, load], [2, 1, load], [1, 2, 20e3, place * span]]
        bending, shear = modulus * WIDTH * depth**3 / 12, SHEAR_MODULUS * WIDTH * depth / 1.2
        beam = BeamAnalysis([span, ratio * span], bending, [-1, 0] * 3, loads, GAv=shear)
        beam.analyze(npts=points, check_stability=False)
        peaks.append(np.abs(beam.beam_results.results.D).max())
    return peaks


def test_beside_the_closed_form(race, size):
    f, rows = sweep.model(SIMPLE), samples(RANGES, count := size(2_000_000))
    ours = f(**rows)
    np.testing.assert_allclose(
        [ours["deflection"], ours["shear_fraction"]], closed_form(**rows), 1e-10
    )
    peers = {"the closed form in NumPy": lambda: closed_form(**rows)}
    work = "`sweep.model`, rectangles on a simple span, with depth, span, E and load by row"
    race(work, lambda: f(**rows), peers, count, rounds=5, within=3)


@pytest.mark.parametrize(
    ("work", "config", "ranges", "count", "faster"),
    [
        ("The same on two spans, uniform and point load", TWO_SPANS, RANGES, 2_000_000, 1000),
        (
            "The same with the bays and the load's place by row",
            OWN_LAYOUTS,
            LAYOUT_RANGES,
            200_000,
            100,
        ),
    ],
    ids=["two spans", "own layouts"],
)
def test_beside_pycba(work, config, ranges, count, faster, race, size):
    pytest.importorskip("pycba")
    f, rows = sweep.model(config), samples(ranges, size(count))
    few = np.transpose([column[: size(PEER_CASES)] for column in rows.values()]).tolist()
    np.testing.assert_allclose(
        with_pycba(few[:20], 20_000), f(**rows)["deflection"][: len(few[:20])], 2e-4
    )
    peers = {"a PyCBA loop": lambda: with_pycba(few)}
    race(work, lambda: f(**rows), peers, size(count), len(few), rounds=3, faster=faster)


def test_one_design_a_call(race, size):
    f, depths = sweep.model(SIMPLE), samples(RANGES, size(100))["depth"].tolist()

    def evaluated(depth):
        return sweep.evaluate(
            SIMPLE | {"parameters": SIMPLE["parameters"] | {"depth": f"{depth} m"}}
        )

    np.testing.assert_allclose(
        f(depth=0.25)["deflection"], evaluated(0.25).deflection.item(), 1e-10
    )
    peers = {"`sweep.evaluate`": lambda: [evaluated(depth) for depth in depths]}
    work = "`sweep.model`, one design a call"
    race(
        work, lambda: [f(depth=depth) for depth in depths], peers, len(depths), rounds=3, faster=10
    )


def monte_carlo(count):
    rows = samples(
        {"E [Pa]": RANGES["E"], "G [Pa]": (5e8, 8e8), "load [N/m]": RANGES["load"]}, count
    )
    return {
        "span": {"from": "3 m", "to": "9 m", "count": 50},
        "rows": rows,
        "section": SIMPLE["section"] | {"depth": {"from": "200 mm", "to": "650 mm", "count": 10}},
        "material": {"E": "$E", "G": "$G"},
        "beam": SIMPLE["beam"],
    }


def counted(config):
    return sweep.count(config, where="deflection > L/300", by=["section", "span"])


def test_ten_times_the_rows(race, size):
    few, many = monte_carlo(size(100_000)), monte_carlo(10 * size(100_000))
    span, (modulus, shear_modulus, load) = 6.0, few["rows"].values()
    bending = 5 * load * span**4 / (32 * modulus * WIDTH * 0.2**3)
    shear = 0.15 * load * span**2 / (shear_modulus * WIDTH * 0.2)
    assert counted(few | {"span": "6 m"})["count"][0] == np.count_nonzero(
        bending + shear > span / 300
    )
    peers = {"a tenth of the rows": lambda: counted(few)}
    work, cases = "`sweep.count` by section and span, over a million rows", 500 * size(100_000)
    race(work, lambda: counted(many), peers, 10 * cases, cases, rounds=3, within=1.3)
