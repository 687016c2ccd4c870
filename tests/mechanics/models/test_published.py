"""Values from publications and from other programs."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import sweep
from sweep.answers.beam.by_hand.working import METHODS
from tests.mechanics.models.cases import Case, couple, fixed, pin, point, uniform

OPENSEES = json.loads(Path(__file__).with_name("opensees.json").read_text())["cases"]
SIMPLE = [pin(0), pin(1)]


@pytest.mark.parametrize("case", OPENSEES, ids=lambda case: case["config"]["beam"][0]["name"])
def test_opensees_finite_elements(case):
    results = sweep.evaluate(case["config"])
    for name in ("deflection", "bending_deflection"):
        assert results[name].item() == pytest.approx(case[name], rel=5e-4)


def deflections(case, at, method):
    """At each of `at`, by the kernel or by a method."""
    report = case.examined(at, method=method)
    if method is None:
        return report.points.drop_duplicates("position")["deflection"].tolist()
    return [working.deflection for working in report.workings]


@pytest.mark.parametrize("method", [None, *METHODS])
class TestLecture:
    """Strength of Materials, lecture 6, "Beams deflections". Its examples leave out shear."""

    def test_cantilever_loaded_short_of_its_tip(self, method):
        load, a, length, rigidity = 9e3, 3.0, 5.0, 2e6
        case = Case([fixed(0)], [point(load, a / length)], span=length, flexibility=0)
        under, tip = load * a**3 / (3 * rigidity), load * a**2 / (2 * rigidity) * (length - a / 3)
        assert deflections(case, [a / length, 1], method) == pytest.approx([under, tip], rel=1e-12)

    def test_the_unloaded_one_of_two_spans_rises(self, method):
        case = Case([*SIMPLE, pin(2)], [uniform(8e3)], length=2, flexibility=0)
        rise = 8e3 * case.span**4 / (256 * case.EI)
        assert deflections(case, 1.5, method) == pytest.approx([-rise], rel=1e-12)

    def test_macaulay_example(self, method):
        q, moment, load, (a, b, c, x, d, length) = 4e3, 6e3, 10e3, (1, 4, 5, 6, 8, 10)
        reaction = (q * (b - a) * (length - (a + b) / 2) - moment + load * (length - d)) / length

        def brackets(x):
            partial = q * ((x - a) ** 4 - (x - b) ** 4) / 24
            return -reaction * x**3 / 6 + partial - moment * (x - c) ** 2 / 2

        constant = -(brackets(length) + load * (length - d) ** 3 / 6) / length
        loads = [uniform(q, 0.1, 0.4), couple(moment, 0.5), point(load, 0.8)]
        case = Case(SIMPLE, loads, span=10.0, flexibility=0)
        wanted = (constant * x + brackets(x)) / case.EI
        assert deflections(case, "6 m", method) == pytest.approx([wanted], rel=1e-12)


def test_rotation_of_the_lectures_cantilever_is_constant_beyond_the_load():
    points = Case([fixed(0)], [point(9e3, 0.6)], span=5.0).examined([0.6, 1]).points
    assert points["rotation"].tolist() == pytest.approx([9e3 * 3**2 / (2 * 2e6)] * 3)


def test_equal_spans_of_the_limitstates_clt_tables():
    loads = [{"type": "uniform", "value": "1 kN/m"}]
    results = sweep.evaluate(
        {
            "span": "2 m",
            "section": {"shape": "rigidity", "EI": "700 kN*m2", "GA": "1000 kN"},
            "beam": {"supports": "continuous", "spans": [1, 2, 3], "loads": loads},
        }
    )
    ratios = (results.deflection / results.bending_deflection).values.ravel()
    assert ratios == pytest.approx([2.68, 5.50, 4.32], abs=0.005)


def test_three_unequal_spans_from_a_user_of_indeterminatebeam():
    loads = [uniform(10e3, 0, 2), point(25e3, 4.5), uniform(10e3, 7, 10)]
    supports = [pin(0), pin(2), pin(7), pin(10)]
    found = Case(supports, loads, 10, span=1.0, EI=2876.8e3, flexibility=2876.8 / 26640).swept()
    assert found["deflection"] == pytest.approx(8.951e-3, abs=5e-7)
    assert found["bending_deflection"] == pytest.approx(7.580e-3, abs=5e-7)


def test_shear_adds_nothing_under_a_couple_on_a_simple_span():
    report = Case(SIMPLE, [couple(10e3, 0.5)], span=5.0, flexibility=0.4).examined()
    assert report.reactions["force"].tolist() == pytest.approx([-2e3, 2e3])
    assert report.points["deflection"].abs().max() > 1e-4
    assert report.points["shear_deflection"].abs().max() == 0
    assert report.shear_fraction == pytest.approx(0, abs=1e-13)


@pytest.mark.parametrize("phi", [0, 0.1, 1, 12, 12e3])
def test_shear_relieves_the_fixed_end_of_a_propped_beam(phi):
    case = Case([fixed(0), pin(1)], [uniform(5e3)], flexibility=phi / 12)
    wanted = 5e3 * case.span**2 / (2 * (4 + phi))
    assert case.examined().reactions["couple"][0] == pytest.approx(-wanted, rel=1e-11)


@pytest.mark.parametrize("in_metres", [False, True])
@pytest.mark.parametrize("load", [point, couple])
@pytest.mark.parametrize("at", [0, 0.6, 1, 1.3])
def test_loads_at_and_beside_ends_and_supports(at, load, in_metres):
    beside = [math.nextafter(at, -1), math.nextafter(at, 2)] if at else [-1e-15, 1e-15]
    near = [place for place in (at - 1e-10, at + 1e-10) if 0 < place < 1.3]
    case = Case([pin(0), pin(0.6), pin(1)], [], length=1.3)
    there, *others = (
        case.but(loads=[load(5e3, place), uniform(1e3)]).swept(in_metres)["deflection"]
        for place in (at, *beside, *near)
    )
    assert there > 0
    assert others == pytest.approx([there] * len(others), rel=1e-7)


def test_one_beam_in_three_sets_of_units():
    def results(span, width, depth, modulus, force, line_load, at):
        loads = [{"type": "point", "value": force, "at": at}]
        loads += [{"type": "uniform", "value": line_load}]
        config = {
            "span": span,
            "section": {"shape": "rectangle", "width": width, "depth": depth},
            "material": {"name": "m", "E": modulus, "nu": 0.3},
            "beam": {"supports": "propped", "loads": loads},
        }
        return sweep.evaluate(config)[["deflection", "shear_fraction"]].to_dataarray().values

    pound, inch = 4.4482216152605, 0.0254
    us = results("10 ft", "4 in", "12 in", "1600 ksi", "2 kip", "120 lbf/ft", "3 ft")
    modulus, force, line_load = 1.6e6 * pound / inch**2, 2000 * pound, 10 * pound / inch
    loads = f"{modulus} Pa", f"{force} N", f"{line_load} N/m"
    np.testing.assert_allclose(results("3.048 m", "0.1016 m", "0.3048 m", *loads, 0.3), us, 1e-13)
    loads = f"{modulus / 1e6} N/mm2", f"{force} N", f"{line_load / 1e3} N/mm"
    millimetres = results("3048 mm", "101.6 mm", "304.8 mm", *loads, "914.4 mm")
    np.testing.assert_allclose(millimetres, us, 1e-13)
