"""The four methods for working by hand."""

import re
from dataclasses import replace
from random import Random

import pytest

import sweep
from sweep.answers.beam.by_hand.working import METHODS
from sweep.mechanics.models.timoshenko.solution import Response
from tests.mechanics.models.cases import (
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
from tests.mechanics.models.exact import Exact, sound_case
from tests.studies import ROOT

LOADS = [linear(2e3, -1e3, 0.2, 1.9), point(7e3, 0), point(5e3, 1.4), couple(3e3, 2)]
STEPPED = [{"from": 0.5, "to": 1.5, "EI_factor": 3, "GA_factor": 0.5}]
PROPPED = Case([fixed(0), pin(1)], [uniform(10e3)], flexibility=1 / 12)


def assert_agree(case, places, units="si"):
    assert_agree_on(case.config(), places, units=units)


def assert_agree_on(config, places, **options):
    for method in METHODS:
        report = sweep.beam(config, at=places, method=method, **options)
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
    solve, case = Response.solution, Case([pin(0), fixed(2)], LOADS, 2, [0.8], STEPPED)

    def misleading(*arguments):
        right = solve(*arguments)
        return replace(right, reactions=right.reactions * 2, deflection=right.bending_moment)

    monkeypatch.setattr(Response, "solution", misleading)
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


def real_member(random, spans):
    """A random beam with rotational springs, settlement and heat, under one creeping check."""
    case = sound_case(random, spans).case.but(flexibility=random.choice([0, 1e-3, 0.1, 10]))
    config = case.config()
    (beam,), stiffness = config["beam"], case.EI / case.span
    for support in beam["supports"]:
        if support["type"] in ("pin", "spring") and support["at"] not in case.hinges:
            size = stiffness * random.choice([0, 0.1, 3, 100])
            support["rotational_stiffness"] = f"{size} N*m/rad"
    moved = 1e4 * case.span**3 / case.EI  # about as far as the loads move it
    start = random.choice([0, 0.3])
    heat = {"type": "thermal", "from": start, "to": random.choice([0.55, case.length])}
    heat |= {"difference": f"{random.choice([-30, 45])} K"}
    beam["loads"].append(heat | {"expansion": f"{moved / case.span**2 / 100} 1/K"})
    for load in beam["loads"]:
        name = random.choice(["dead", "live", "snow"])
        load |= {"case": name, "pattern": name != "dead"}
    held = [support["at"] for support in beam["supports"] if support["type"] != "guided"]
    for at in random.choices(held, k=2):
        size = moved * random.uniform(-1, 1)
        beam["loads"].append({"type": "settlement", "value": f"{size} m", "at": at, "case": "dead"})
    factors = {load["case"]: random.choice([0.7, 1, 1.35, -1]) for load in beam["loads"]}
    sustained = {name: size * random.choice([0, 0.3, 1]) for name, size in factors.items()}
    config["section"][0] |= {"depth": "0.3 m", "creep": 0.6, "shear_creep": 3}
    return config | {"check": {"factors": factors, "sustained": sustained}}


@pytest.mark.parametrize("seed", range(15))
def test_methods_agree_on_real_members_under_patterned_and_creeping_cases(seed):
    random = Random(seed)
    config = real_member(random, seed % 5)
    beam = config["beam"][0]
    places = [random.uniform(0, beam["length"]), random.choice(beam["supports"])["at"]]
    worst = random.choice(["deflection", "bending_moment", "end_reaction"])
    assert_agree_on(config, places, units=random.choice(["si", "us"]), worst=worst)


def member(supports, *loads):
    """EI = 10,000 kN m2 and GA = 100,000 kN, over 4 m."""
    section = {"shape": "rigidity", "EI": "1e4 kN*m2", "GA": "1e5 kN", "depth": "0.2 m"}
    beam = {"supports": supports, "loads": list(loads)}
    return {"span": "4 m", "section": section, "beam": beam}


HEAT = {"type": "thermal", "difference": "40 K", "expansion": "1e-5 1/K"}
SPRUNG = [pin(0) | {"rotational_stiffness": "5000 kN*m/rad"}]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("config", "at", "lines"),
    [
        # P L^3 / 3 EI + P L / GA + P L^2 / k
        (
            member(SPRUNG, point("10 kN", 1)),
            1,
            ["M1 = -40 at x = 0, a spring of k = 5000", "= 53.7333 mm"],
        ),
        # kappa L^2 / 8
        (member("simple", HEAT), 0.5, ["kappa = 0.002, so EI kappa = 20", "= 4 mm"]),
        # The end moments cancel the free curvature.
        (member("fixed", HEAT), 0.3, ["M1 = -20 at x = 0", "m = 0 mm"]),
        # A rigid turn about the other support.
        (
            member("simple", {"type": "settlement", "value": "10 mm", "at": 1}),
            0.25,
            ["settlement d = 0.01 at x = 4, so EI d = 100", "= 2.5 mm"],
        ),
    ],
)
def test_steps_of_a_spring_of_heat_and_of_settlement(method, config, at, lines):
    steps = sweep.beam(config, at=at, method=method).workings[0].steps
    assert [line for line in lines if line not in steps] == []


def test_each_level_of_creep_is_worked_apart_and_they_add():
    # With P L^3 / 48 EI = 4/3 mm and P L / 4 GA = 0.1 mm, the first load gives 2 x 4/3 + 4 x 0.1.
    config = member("simple", *(point("10 kN", 0.5) | {"case": case} for case in ("dead", "live")))
    config["section"] |= {"creep": 1, "shear_creep": 3}
    config["check"] = {"sustained": {"dead": 1}}
    steps = sweep.beam(config, method="virtual-work").workings[0].steps.splitlines()
    assert "Loads of live, which do not creep" in steps
    assert "   EI = 5000, EI/GA = 0.2" in steps
    assert steps[-1] == "In all, w = 1.43333 + 3.06667 = 4.5 mm"


def test_a_taper_is_declined():
    with pytest.raises(sweep.SweepError, match="this beam tapers; leave out --method"):
        sweep.beam(ROOT / "configs" / "tapered-roof-beam.toml", method="mohr")
