"""The lowest natural frequency, against formulas and a lumped model."""

import math
from random import Random

import pytest

import sweep
from tests.mechanics.models.cases import GRAVITY, Case, fixed, linear, pin, point, spring, uniform
from tests.mechanics.models.lumped import Lumped, converged
from tests.mechanics.models.test_members import WORKED, random_taper, tapered

SIMPLE = [pin(0), pin(1)]


def frequency(case, in_metres=False):
    config = case.config(in_metres) | {"output": {"variables": ["frequency"]}}
    return sweep.evaluate(config).frequency.item()


def in_bending(case, root, weight):
    return root**2 / (2 * math.pi * case.span**2) * math.sqrt(case.EI * GRAVITY / weight)


@pytest.mark.parametrize("flexibility", [0, WORKED["flexibility"], 3.0, 1e3])
@pytest.mark.parametrize("spans", [1, 2, 20, 100])
def test_shear_lowers_the_frequency_of_pinned_spans(spans, flexibility):
    """Equal spans vibrate as one, however close their next modes are."""
    case = Case(list(map(pin, range(spans + 1))), [uniform(2e3, 0, spans)], spans, **WORKED)
    case = case.but(flexibility=flexibility)
    wanted = in_bending(case, math.pi, 2e3) / math.sqrt(1 + math.pi**2 * flexibility)
    assert frequency(case) == pytest.approx(wanted, rel=1e-9)


@pytest.mark.parametrize(
    ("supports", "root"),
    [
        ([fixed(0)], 1.875104068711961),  # cos x cosh x = -1
        ([fixed(0), pin(1)], 3.926602312047919),  # tan x = tanh x
        ([fixed(0), fixed(1)], 4.730040744862704),  # cos x cosh x = 1
        (list(map(fixed, range(7))), 4.730040744862704),  # six modes at one frequency
    ],
)
def test_slender_beams(supports, root):
    length = max(1, supports[-1]["at"])
    case = Case(supports, [uniform(2e3, 0, length)], length, flexibility=0)
    assert frequency(case) == pytest.approx(in_bending(case, root, 2e3), rel=1e-9)


@pytest.mark.parametrize("stiffness", [1e-3, 1e6, 1e17])
@pytest.mark.parametrize("at", [0.3, 1e-4])
def test_one_weight_vibrates_by_its_own_deflection(stiffness, at):
    case = Case([pin(0), spring(1, stiffness)], [point(5e3, at)])
    moved = case.examined(at).points["deflection"].iloc[0]
    assert frequency(case, True) == pytest.approx(math.sqrt(GRAVITY / moved) / (2 * math.pi), 1e-9)


def test_only_downward_loads_are_mass():
    plain = frequency(Case(SIMPLE, [linear(0, 4e3, 0.35, 1)]))
    lifted = Case(SIMPLE, [linear(-4e3 * 0.35 / 0.65, 4e3), uniform(-1e3), point(-2e3, 0.4)])
    assert frequency(lifted) == pytest.approx(plain, rel=1e-6)
    with pytest.raises(sweep.SweepError, match="has no mass"):
        frequency(Case(SIMPLE, [uniform(-1e3)]))
    assert frequency(Case(SIMPLE, [point(1e3, 0)])) == math.inf


def test_the_mass_takes_a_checks_factors_on_all_bays_and_does_not_creep():
    case = Case([pin(0), pin(0.6), pin(1.5)], [uniform(2e3 + 0.3 * 5e3, 0, 1.5)], 1.5)
    config = case.but(loads=[uniform(2e3, 0, 1.5), uniform(5e3, 0, 1.5)]).config()
    dead, live = config["beam"][0]["loads"]
    dead["case"], live["case"], live["pattern"], config["section"][0]["creep"] = "g", "q", True, 0.8
    config["check"] = [{"factors": {"g": 1, "q": 0.3}, "sustained": {"g": 1}, "frequency": "8 Hz"}]
    found = sweep.evaluate(config | {"output": {"variables": ["frequency", "utilisation"]}})
    assert found.frequency.item() == pytest.approx(frequency(case), rel=1e-9)
    assert found.utilisation.item() == pytest.approx(8 / frequency(case), rel=1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_random_beams_against_lumped_masses(seed):
    random = Random(40 + seed)
    case, taper = random_taper(random, 1 + seed % 2)
    taper = taper if seed % 3 else [(0, 1)]
    # The lumped model converges slowly where a load changes its sign.
    loads = [
        load | {"start": abs(load["start"]), "end": abs(load["end"])} if "end" in load else load
        for load in case.loads
    ]
    first, *others = case.supports
    if first["type"] == "pin":
        first = first | {"rotational_stiffness": 2e6}
    case = case.but(
        loads=loads, supports=[first, *others], hinges=[h for h in case.hinges if h != first["at"]]
    )
    found = sweep.evaluate(tapered(case, taper, ["frequency"])).frequency.item()
    assert found == pytest.approx(converged(case, taper, Lumped.frequency), rel=1e-6)
