"""The four methods for working by hand."""

import re
from dataclasses import replace
from random import Random

import pytest

import sweep
from sweep.answers.beam import case as case_module
from sweep.answers.beam.by_hand.working import METHODS
from tests.mechanics.beams.cases import (
    Case,
    couple,
    fixed,
    guided,
    linear,
    pin,
    point,
    spring,
    uniform,
)
from tests.mechanics.beams.exact import Exact, sound_case

LOADS = [linear(2e3, -1e3, 0.2, 1.9), point(7e3, 0), point(5e3, 1.4), couple(3e3, 2)]
STEPPED = [{"from": 0.5, "to": 1.5, "EI_factor": 3, "GA_factor": 0.5}]
PROPPED = Case([fixed(0), pin(1)], [uniform(10e3)], flexibility=1 / 12)


def assert_agree(case, places, units="si"):
    for method in METHODS:
        report = case.examined(places, method=method, units=units)
        wanted = report.points.drop_duplicates("position")["deflection"].tolist()
        found = [working.deflection for working in report.workings]
        assert found == pytest.approx(wanted, abs=1e-9 * report.deflection), method


@pytest.mark.parametrize("flexibility", [0, 1e-3, 1, 1e3])
@pytest.mark.parametrize("spans", [0, 1, 2, 3, 6, 20])
def test_methods_agree_with_the_kernel_on_random_beams(spans, flexibility):
    random = Random(f"{spans} {flexibility}")
    case = sound_case(random, spans).case.but(flexibility=flexibility)
    places = [case.examined().position / case.span, random.uniform(0, case.length)]
    assert_agree(case, places, random.choice(["si", "us"]))


@pytest.mark.parametrize(
    ("supports", "hinges"),
    [
        ([spring(0, 1e6), spring(2, 4e5)], []),
        ([guided(0), spring(0, 1e6), pin(2)], [1]),
        ([guided(0), pin(1), guided(2)], [1.4]),
        ([pin(0.3), guided(1)], []),
        ([fixed(1)], []),
        ([pin(0), pin(1), spring(1, 1e6), fixed(2)], [1]),
        ([fixed(0), spring(1, 1e6), fixed(2)], [0.5, 1, 1.5]),
    ],
)
def test_every_kind_of_support_at_ends_and_inside(supports, hinges):
    assert_agree(Case(supports, LOADS, 2, hinges, STEPPED), [0, 0.7, 1, 2])


@pytest.mark.parametrize("method", METHODS)
def test_only_the_redundants_come_from_the_solver(method, monkeypatch):
    solve, case = case_module.solve_beam, Case([pin(0), fixed(2)], LOADS, 2, [0.8], STEPPED)

    def misleading(*arguments):
        right = solve(*arguments)
        return replace(right, reactions=right.reactions * 2, deflection=right.bending_moment)

    monkeypatch.setattr(case_module, "solve_beam", misleading)
    (working,) = case.examined(0.5, method=method).workings
    assert working.deflection == pytest.approx(Exact(case).value("deflection", 2.0), rel=1e-13)
    if method != "virtual-work":
        steps = PROPPED.examined(0.5, method=method).workings[0].steps
        assert float(re.search(r"found (\S+), required 0", steps)[1]) < -100


# With phi = 1 the fixed-end moment is 10 x 4^2 / 10 = 16 kN m, so the reactions are 24 and 16 kN.
@pytest.mark.parametrize(
    ("method", "lines"),
    [
        (
            "macaulay",
            [
                "M = -16 + 24 x - 5 x^2",
                "EI w = D + C x + 32 x + 1.33333 x^2 - 4 x^3 + 0.416667 x^4",
            ],
        ),
        ("integration", ["EI theta = C1 + 16 s - 12 s^2 + 1.66667 s^3", "so C1 = 0, D1 = 0"]),
        (
            "mohr",
            [
                "x = 0: the fixed end becomes a free end",
                "areas: -32 at x = 1, 48 at x = 1.33333, -13.3333 at x = 1.5",
            ],
        ),
        ("virtual-work", ["r1 = 1, m1 = -2", "EI w = 6.66667 + 37.3333"]),
    ],
)
def test_steps_of_a_propped_beam(method, lines):
    steps = str(PROPPED.examined(0.5, method=method).workings[0]).splitlines()
    for line in ["R2 = 16 at x = 4", "M1 = -16 at x = 0", *lines, "w = (44 / 2000) m = 22 mm"]:
        assert line in [step.strip() for step in steps]


@pytest.mark.parametrize("method", ["macaulay", "mohr", "virtual-work"])
def test_the_printed_terms_add_up_to_the_answer(method):
    case = Case([spring(0, 1e6), pin(1), fixed(2)], LOADS, 2, [1.2], STEPPED)
    (working,) = case.examined(0.7, method=method).workings
    last_sum = working.steps.rpartition("EI w = ")[2].partition("w = ")[0]
    terms = [float(term) for term in re.sub(r"([+-]) ", r"\1", last_sum).split()]
    rounding = 1e-5 * sum(map(abs, terms))
    assert sum(terms) == pytest.approx(working.deflection * case.EI / 1e3, abs=rounding)


def test_without_a_position_the_peak_is_worked_out():
    report = PROPPED.examined(method="mohr")
    assert [w.position for w in report.workings] == [report.position]
    assert report.workings[0].deflection == pytest.approx(report.deflection, rel=1e-12)


def test_an_unknown_method_is_refused():
    with pytest.raises(sweep.SweepError, match='did you mean "virtual-work"'):
        PROPPED.examined(method="virtual_work")
