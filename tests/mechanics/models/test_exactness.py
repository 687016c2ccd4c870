"""The sweep's kernels against the rational solver in exact.py."""

from itertools import product
from random import Random

import numpy as np
import pytest

import sweep
from tests.mechanics.models.cases import (
    ALL,
    Case,
    couple,
    fixed,
    guided,
    linear,
    pin,
    point,
    random_case,
    spring,
    uniform,
)
from tests.mechanics.models.exact import QUANTITIES, Exact, Mechanism, sound_case, worst_error

SIMPLE, CLAMPED = [pin(0), pin(1)], [fixed(0), fixed(1)]
WEIGHT = {"type": "self_weight"}
MIXED = [uniform(3e3, 0, 2), point(-9e3, 0.7), couple(4e3, 1.6)]


def assert_exact(case, tolerance=1e-10):
    """Positions in spans may take the closed form; positions in metres never do."""
    for in_metres in (False, True):
        assert worst_error(case, case.swept(in_metres)) <= tolerance


@pytest.mark.parametrize("seed", range(40))
def test_random_beams(seed):
    exact = sound_case(Random(100 + seed), 20 if seed < 2 else seed % 5)
    case, random = exact.case, Random(seed)
    assert worst_error(case, case.swept(in_metres=seed % 2)) <= 1e-10
    report = case.examined([*exact.stations / case.span, random.random() * case.length])
    rows = report.points
    for name in QUANTITIES:
        wanted = list(map(exact.value, [name] * len(rows), rows["position"], rows["side"]))
        assert rows[name].tolist() == pytest.approx(wanted, abs=1e-10 * exact.peak(name))
    lever = [1, case.span]
    found, wanted = report.reactions[["force", "couple"]] / lever, exact.reactions / lever
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-11 * np.abs(wanted).max())


def test_the_same_beams_are_mechanisms_to_both_solvers():
    random, verdicts = Random(7), []
    for _ in range(30):
        case = random_case(random, 2).but(hinges=[0.43, 0.87])
        try:
            Exact(case)
        except Mechanism:
            verdicts.append(False)
            with pytest.raises(sweep.SweepError, match="mechanism"):
                case.swept()
        else:
            verdicts.append(True)
            assert np.isfinite(list(case.swept().values())).all()
    assert 5 <= sum(verdicts) <= 25


@pytest.mark.parametrize(
    ("supports", "loads"),
    [
        (SIMPLE, [uniform(2e3), point(5e3, 0.5), WEIGHT]),
        (SIMPLE, [point(-5e3, 0.3), point(-5e3, 0.7)]),
        (SIMPLE, [couple(3e3, 0), couple(-3e3, 1)]),
        (CLAMPED, [uniform(2e3), point(5e3, 0.5)]),
        ([fixed(0)], [linear(4e3, 0), point(1e3, 0.4), couple(2e3, 1), WEIGHT]),
        ([fixed(1)], [uniform(-2e3)]),
        ([pin(0), guided(1)], [uniform(2e3)]),
    ],
)
def test_beams_whose_peak_cannot_move(supports, loads):
    assert_exact(Case(supports, loads), 1e-13)


@pytest.mark.parametrize("offset", [1e-2, 1e-5, 1e-8])
@pytest.mark.parametrize("supports", [SIMPLE, CLAMPED])
def test_nearly_symmetric_beams(supports, offset):
    for loads in (
        [point(5e3, 0.5 + offset)],
        [point(5e3, 0.3), point(5e3 * (1 + offset), 0.7)],
        [linear(2e3, 2e3 * (1 + offset)), WEIGHT],
    ):
        assert_exact(Case(supports, loads, flexibility=0.3), 2e-11)


@pytest.mark.parametrize(
    ("supports", "loads"),
    [
        (SIMPLE, [uniform(2e3), point(-5e3, 0.5)]),  # by bending alone, the middle stays put
        (SIMPLE, [uniform(-480.0), WEIGHT]),
        (SIMPLE, [linear(-3e3, 3e3)]),
        (SIMPLE, [couple(3e3, 0), couple(3e3, 1)]),
        ([fixed(0)], [uniform(2e3), point(-3e3, 1)]),
        ([fixed(0)], [point(1e3, 1), couple(-2.7e3, 1)]),
        ([pin(0.22), pin(0.78)], [uniform(2e3)]),  # tips and middle compete for the peak
    ],
)
@pytest.mark.parametrize("flexibility", [1e-4, 0.05, 1e3])
def test_loads_that_oppose_each_other(supports, loads, flexibility):
    assert_exact(Case(supports, loads, flexibility=flexibility))


@pytest.mark.parametrize(
    "loads",
    [
        [point(5e3, 0), point(-2e3, 0.45), point(1e3, 1), couple(3e3, 0)],
        [uniform(2e3), uniform(-2e3)],
        [point(0.0, 0.3)],
    ],
)
def test_nothing_deflects(loads):
    config = Case([fixed(0), pin(0.45), pin(1)], loads).config() | {"output": {}}
    results = sweep.evaluate(config)
    assert (results.deflection.item(), results.shear_fraction.item()) == (0, 0)


@pytest.mark.parametrize("stiffness", [1e-4, 1.0, 1e6, 1e12, 1e18])
def test_springs_from_very_soft_to_very_stiff(stiffness):
    assert_exact(Case([pin(0), spring(1, stiffness), pin(2)], MIXED, 2))
    assert_exact(Case([spring(0, stiffness), spring(1.8, stiffness)], MIXED, 2))


def test_soft_springs_beside_stiff_ones_cost_no_accuracy():
    stiffness = {0: 0.05, 0.6: 1e-5, 1.15: 4e15, 2.35: 3e10, 2.85: 4e12, 3.45: 4e-5}
    supports = [spring(*pair) for pair in stiffness.items()]
    assert_exact(Case(supports, MIXED, 3.8, span=2.4, EI=1e5))


def test_a_spring_is_preferred_to_a_short_lever():
    supports = [spring(0.3, 1e10), pin(0.85), pin(1.45), pin(2.35)]
    assert_exact(Case(supports, MIXED, 2.35, hinges=[0.85001]))


def test_a_bed_of_springs():
    assert_exact(Case([spring(step / 10, 2e5) for step in range(21)], MIXED, 2))


@pytest.mark.parametrize("gap", [1e-2, 1e-4])
@pytest.mark.parametrize("flexibility", [0, 0.05])
def test_supports_and_hinges_close_together(gap, flexibility):
    case = Case([fixed(0), pin(1), pin(2)], MIXED, 2, flexibility=flexibility)
    assert_exact(case.but(supports=[*case.supports, pin(1 + gap)]))
    assert_exact(case.but(supports=[*case.supports, guided(1 - gap)]))
    assert_exact(case.but(hinges=[1 - gap, 1 + gap]))
    assert_exact(case.but(hinges=[gap]))


@pytest.mark.parametrize(
    "case",
    [
        Case(SIMPLE, [uniform(2e3), point(5e3, 0.5), WEIGHT]),
        Case(SIMPLE, [uniform(2e3), point(-9e3, 0.3)]),
        Case([fixed(0), pin(1), pin(2)], MIXED, 2),
        Case([pin(0), spring(1, 3e6), pin(2)], [*MIXED, WEIGHT], 2, hinges=[1.3]),
    ],
)
def test_every_case_of_a_grid_has_its_own_result(case):
    """Over 128 cases, so that they fill more than one tile of the kernel."""
    spans, bending, shear = np.arange(1, 48) / 4, [2e6, 9e6], [1e6, 3e7]
    config = case.config() | {"span": [f"{span} m" for span in spans]}
    config["section"][0] |= {"EI": [f"{v} N*m2" for v in bending], "GA": [f"{v} N" for v in shear]}
    results = sweep.evaluate(config).squeeze()
    for (row, (EI, GA)), column in product(enumerate(product(bending, shear)), (0, 20, 46)):
        span = float(spans[column])
        alone = case.but(span=span, EI=EI, flexibility=EI / (GA * span**2))
        found = {name: results[name].values[row, column] for name in ALL}
        assert worst_error(alone, found) <= 1e-10


def test_positions_in_metres_stay_put_while_the_span_grows():
    config = Case([fixed(0), pin(1)], [uniform(2e3)]).config() | {"span": ["2 m", "4 m", "8 m"]}
    config["beam"][0]["loads"].append({"type": "point", "value": "9 kN", "at": "1 m"})
    config["section"][0] |= {"EI": ["2e6 N*m2", "5e6 N*m2"], "GA": "4e6 N"}
    results = sweep.evaluate(config).squeeze()
    for (row, EI), (column, span) in product(enumerate([2e6, 5e6]), enumerate([2.0, 4.0, 8.0])):
        alone = Case([fixed(0), pin(1)], [uniform(2e3), point(9e3, 1 / span)], span=span, EI=EI)
        found = {name: results[name].values[row, column] for name in ALL}
        assert worst_error(alone.but(flexibility=EI / (4e6 * span**2)), found) <= 1e-10
