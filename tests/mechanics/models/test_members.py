"""Rotational springs, settlement, heat and tapers."""

import math
from random import Random

import numpy as np
import pytest

import sweep
from sweep.mechanics.models.timoshenko.solution import Response
from tests.mechanics.models.cases import (
    Case,
    fixed,
    pin,
    point,
    settlement,
    spring,
    thermal,
    uniform,
    with_member_parts,
)
from tests.mechanics.models.exact import QUANTITIES, Exact, sound_case, worst_error
from tests.mechanics.models.lumped import converged
from tests.mechanics.models.test_patterns import one_case

WORKED = {"EI": 1e7, "flexibility": 1e7 / (1e8 * 16), "span": 4.0}  # GA is 100,000 kN
WIDTH = 0.2


def solution(config):
    return Response(one_case(config)).solution()


def tapered(case, taper, variables):
    """The config of a case as a tapered rectangle with the same rigidities and mass."""
    area, config = WIDTH * case.depth, case.config()
    config["section"] = [{"shape": "rectangle", "width": f"{WIDTH} m", "depth": f"{case.depth} m"}]
    material = {"E": f"{12 * case.EI / (area * case.depth**2)!r} Pa"}
    material |= {"G": f"{1.2 * case.GA / area!r} Pa", "density": f"{case.mass / area!r} kg/m3"}
    config["beam"][0]["taper"] = [{"at": at, "factor": factor} for at, factor in taper]
    return config | {"material": [material], "output": {"variables": variables}}


def random_taper(random, spans):
    """A sound timber beam without couples, and its taper."""
    case = sound_case(random, spans).case
    loads = [load for load in case.loads if load["type"] != "moment"]
    places = random.sample(range(round(case.length * 20) + 1), random.randint(2, 4))
    taper = sorted((place / 20, random.choice([0.4, 0.7, 0.95, 1, 1.5])) for place in places)
    supports = [s | {"stiffness": 2e6} if "stiffness" in s else s for s in case.supports]
    loads += [uniform(3e3, 0, case.length)]
    return case.but(supports=supports, loads=loads, EI=3e6, span=3.0, flexibility=0.01), taper


def test_a_pin_with_a_rotational_spring():
    case = Case([pin(0) | {"rotational_stiffness": 5e6}], [point(1e4, 1)], **WORKED)
    assert case.swept()["deflection"] == pytest.approx(53.733e-3, abs=5e-7)


def test_the_prop_that_settles_takes_less():
    case = Case([fixed(0), pin(1)], [uniform(1e4), settlement(0.01, 1)], **WORKED)
    assert solution(case.config()).reactions[2, 0] == pytest.approx(10.491e3, abs=0.5)


def test_heat_bows_a_simple_span_without_force_and_does_not_move_a_fixed_one():
    free = Case([pin(0), pin(1)], [thermal(40)]).swept()
    assert free["deflection"] == pytest.approx(40 * 1.2e-5 / 0.25 * 4**2 / 8, rel=1e-13)
    assert free["bending_moment"] == 0
    held = Case([fixed(0), fixed(1)], [thermal(40)]).swept()
    assert held["deflection"] == held["bending_deflection"] == 0
    assert held["bending_moment"] == pytest.approx(2e6 * 40 * 1.2e-5 / 0.25, rel=1e-13)


@pytest.mark.parametrize("seed", range(20))
def test_random_members_against_the_exact_solver(seed):
    random = Random(500 + seed)
    case = with_member_parts(random, sound_case(random, 1 + seed % 4).case)
    assert worst_error(case, case.swept(in_metres=seed % 2)) <= 1e-10
    exact, found = Exact(case), solution(case.config())
    places = [random.random() * case.length * case.span for _ in range(5)]
    for name in QUANTITIES:
        wanted = [exact.value(name, at) for at in places]
        assert getattr(found, name)(places) == pytest.approx(wanted, abs=1e-10 * exact.peak(name))
    reactions = found.reactions[1 : 1 + len(case.supports)]
    assert reactions == pytest.approx(exact.reactions, abs=1e-10 * np.abs(exact.reactions).max())


@pytest.mark.parametrize("seed", range(10))
def test_a_taper_is_integrated_to_a_millionth(seed):
    case, taper = random_taper(Random(seed), 1 + seed % 2)
    wanted = converged(case, taper, lambda beam: beam.deflections())
    found = solution(tapered(case, taper, ["deflection"])).deflection
    places = np.arange(len(wanted)) / 20 * case.span
    assert found(places) == pytest.approx(wanted, abs=1e-6 * np.abs(wanted).max())


@pytest.mark.parametrize("ratio", [1.02, 1.5, 4, 100])
def test_a_tapered_cantilever_against_its_integral(ratio):
    """The tip has the section's depth, and the root `ratio` times that."""
    case = Case([fixed(1)], [point(1e4, 0)], EI=3e6, flexibility=0.01)
    variables = ["deflection", "bending_deflection", "bending_stress", "shear_stress"]
    found = sweep.evaluate(tapered(case, [(0, 1), (1, ratio)], variables))
    rise, force, span = ratio - 1, 1e4, case.span
    bending = (math.log(ratio) + 2 / ratio - 0.5 / ratio**2 - 1.5) / rise**3 * span**3 / case.EI
    shear = math.log(ratio) / rise * span / case.GA
    assert found.bending_deflection.item() == pytest.approx(force * bending, rel=1e-6)
    assert found.deflection.item() == pytest.approx(force * (bending + shear), rel=1e-6)
    worst = min(1, 1 / rise)  # where the depth has doubled
    stress = 6 * force * worst * span / (WIDTH * (case.depth * (1 + rise * worst)) ** 2)
    assert found.bending_stress.item() == pytest.approx(stress, rel=1e-6)
    assert found.shear_stress.item() == pytest.approx(1.5 * force / (WIDTH * case.depth), rel=1e-6)


def test_heat_on_a_taper_follows_the_local_depth():
    case = Case([fixed(0)], [thermal(30)], EI=3e6, flexibility=0.01)
    found = sweep.evaluate(tapered(case, [(0, 2), (1, 1)], ["deflection"])).deflection.item()
    assert found == pytest.approx(30 * 1.2e-5 / 0.25 * 4**2 * (1 - math.log(2)), rel=1e-6)


@pytest.mark.parametrize(
    ("case", "taper", "message"),
    [
        (Case([pin(0), pin(1)], [settlement(0.01, 0.5)]), [(0, 1)], r"loads\[1\].*no support"),
        (Case([pin(0), pin(1)], [uniform(1.0)]), [(0.5, 1), (0.5, 2)], r"taper\[1\].*same place"),
        (Case([pin(0), pin(1)], [uniform(1.0)]), [(0, 1), (1.5, 2)], r"taper\[2\].*lies off"),
        (
            Case(
                [fixed(0), spring(1, 1e6) | {"rotational_stiffness": 1e6}], [uniform(1.0)], 2, [1]
            ),
            [(0, 1)],
            r"hinges\[1\].*rotational spring",
        ),
    ],
)
def test_parts_in_impossible_places_are_refused(case, taper, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.evaluate(tapered(case, taper, ["deflection"]))
