"""Beams on many springs, from far softer than the beam to far stiffer."""

from itertools import product
from random import Random

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.memory import compute
from sweep.engine.plan import Plan
from sweep.inputs.config import load_study
from tests.mechanics.models.cases import ALL, Case, fixed, guided, pin, point, spring, uniform
from tests.mechanics.models.exact import worst_error

TURNING = {"rotational_stiffness": 1e7}
# Each changes some of a row of springs.
KINDS = {
    "two pins": lambda row: [pin(0), *row[1:4], pin(1), *row[5:]],
    "piers": lambda row: [one if n % 5 else pin(one["at"]) for n, one in enumerate(row)],
    "a clamp": lambda row: [fixed(0), *row[1:]],
    "two guides": lambda row: [*row, guided(0.1), guided(2.6)],
    "a rotational spring": lambda row: [row[0] | TURNING, *row[1:]],
    "unlike": lambda row: [
        one | {"stiffness": one["stiffness"] * 10 ** (n * n % 6)} for n, one in enumerate(row)
    ],
}


def bed(kind, stiffness, count=16):
    row = [spring(step / 4, stiffness * (1 + step % 3 * 40)) for step in range(count)]
    return Case(KINDS[kind](row), [uniform(2e3, 0, 2), point(9e3, 2.6)], (count - 1) / 4)


@pytest.mark.parametrize("stiffness", [1e-3, 1e5, 1e16])
def test_a_bed_of_like_springs_stays_exact(stiffness):
    supports = [spring(step / 4, stiffness * (1 + step % 3 * 40)) for step in range(13)]
    case = Case([*supports, pin(3.2)], [uniform(2e3, 0, 2), point(9e3, 2.6)], 3.5)
    assert worst_error(case, case.swept()) <= 1e-10


@pytest.mark.parametrize(("kind", "stiffness"), list(product(KINDS, [1e-3, 1e3, 1e9])))
def test_so_does_any_other(kind, stiffness):
    case = bed(kind, stiffness)
    assert worst_error(case, case.swept()) <= 1e-10


def test_and_a_long_one_on_stiff_springs():
    case = bed("a rotational spring", 1e9, 40)
    assert worst_error(case, case.swept()) <= 1e-10


@pytest.mark.parametrize("in_metres", [False, True])
def test_cases_of_every_grade_find_their_places(in_metres):
    case, random = bed("two pins", 1e3, 9).but(loads=[point(9e3, 0.3)]), Random(1)
    rigidities, spans = [2e10, 2e2, 2e6, 3e2, 2e8], [4.0, 0.5, 17.0, 5.0]
    config = case.config() | {"span": [f"{span} m" for span in spans]}
    config["section"][0]["EI"] = [f"{value} N*m2" for value in rigidities]
    config["beam"].append(
        Case([pin(0), pin(1)], case.loads).config()["beam"][0] | {"name": "plain"}
    )
    if in_metres:
        config["beam"][0]["loads"][0]["at"] = "0.25 m"
    results, study = sweep.evaluate(config), load_study(config)
    xr.testing.assert_identical(compute(study, 1, Plan(study.shape, (1,) * 5)), results)
    for EI, span in random.sample(list(product(rigidities, spans)), 6):
        alone = case.but(span=span, EI=EI, flexibility=EI / (case.GA * span**2))
        alone = alone.but(loads=[point(9e3, 0.25 / span)]) if in_metres else alone
        found = results.isel(beam=0, section=rigidities.index(EI)).sel(span=span)
        assert worst_error(alone, {name: found[name].item() for name in ALL}) <= 1e-10


def test_one_case_and_a_search_agree_with_the_sweep():
    case = bed("piers", 1e-3)
    config, swept = case.config(), case.swept()
    assert case.examined().deflection == pytest.approx(swept["deflection"], rel=1e-12)
    share = 1 - swept["bending_deflection"] / swept["deflection"]
    found = sweep.critical(config, share, where=["span >= 2 m", "span <= 9 m"])
    np.testing.assert_allclose(found.critical_span, case.span, rtol=1e-9)
