"""Hinges with a spring, rotational springs alone, uplift, peaks of one sign, and creep alone."""

from itertools import combinations
from random import Random

import numpy as np
import pytest

import sweep
from sweep.errors import SweepError
from sweep.inputs.config import load_study
from sweep.mechanics.cases import SIGNED_PEAKS, Cases
from sweep.mechanics.members import Members
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from tests.mechanics.models.cases import Case, couple, fixed, guided, pin, point, uniform
from tests.mechanics.models.exact import Exact, sound_case, worst_error
from tests.mechanics.models.lumped import Lumped, converged

SPLICED = Case(
    [fixed(0), pin(1), guided(1.8) | {"rotational_stiffness": 3e5}],
    [uniform(4e3, 0, 1.8), point(9e3, 0.6)],
    1.8,
    hinges=[0.6, 1],
    hinge_springs={0.6: 8e5, 1: 2e6},
)


def with_springs(random, case):
    def stiffness():
        return case.EI / case.span * 10.0 ** random.randint(-3, 5)

    supports = [
        one | {"rotational_stiffness": stiffness()} if one["type"] == "guided" else one
        for one in case.supports
    ]
    taken = {0, case.length, *(part.get("at") for part in case.supports + case.loads)}
    hinges = sorted({*case.hinges, *({0.15, 0.85} - taken)})
    return case.but(
        supports=supports, hinges=hinges, hinge_springs={at: stiffness() for at in hinges}
    )


def variable(config, name):
    return sweep.evaluate(config | {"output": {"variables": [name]}})[name].values.ravel()


@pytest.mark.parametrize("seed", range(25))
def test_sprung_joints_agree_with_the_exact_solver(seed):
    random = Random(seed)
    case = with_springs(random, sound_case(random, 1 + seed % 3).case)
    assert worst_error(case, case.swept()) < 1e-9


@pytest.mark.parametrize("kind", ["guided", "spring"])
def test_a_rotational_spring_alone_shares_a_couple_with_the_beam(kind):
    tip = {"type": kind, "at": 1, "rotational_stiffness": 2e6}
    case = Case([fixed(0), tip], [couple(1e4, 1)], EI=15e6, flexibility=0)
    assert case.swept()["deflection"] == pytest.approx(1e4 / (15e6 / 4 + 2e6) * 2)


def test_the_frequency_feels_sprung_joints():
    expected = converged(SPLICED, None, Lumped.frequency)
    assert variable(SPLICED.config(), "frequency") == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("method", ["macaulay", "integration", "mohr", "virtual-work"])
def test_the_hand_methods_take_sprung_joints(method):
    exact = Exact(SPLICED)
    for working in SPLICED.examined([0.3, 0.6, 1.5], method=method).workings:
        assert working.deflection == pytest.approx(exact.value("deflection", working.position))


def test_a_hinge_s_stiffness_can_be_swept_from_free_to_rigid():
    case = Case([fixed(0), pin(1)], [uniform(4e3)])
    config = case.config()
    springs = ["0 N*m/rad", "1e17 N*m/rad"]
    config["beam"][0]["hinges"] = [{"at": 0.5, "rotational_stiffness": springs}]
    ends = [Exact(case.but(hinges=hinges)).peak("deflection") for hinges in ([0.5], [])]
    assert variable(config, "deflection") == pytest.approx(ends, rel=1e-9)


def extremes(exact):
    """The largest sagging and hogging moment, and uplift."""
    moments = []
    for piece in exact.pieces:
        slope = piece[1].deriv()
        turns = slope.trim(1e-13 * np.abs(slope.coef).max()).roots().real.clip(0, 1)
        moments += list(piece[1](np.r_[0, 1, turns]))
    return np.array([max(moments), -min(moments), -exact.reactions[:, 0].min()]).clip(0)


def signed_peaks(case):
    own = {"EI": case.EI, "GA": case.GA, "mass_per_length": case.mass}
    own["bending_stress_per_moment"] = 7.0
    members = Members({name: np.array([value]) for name, value in own.items()})
    cases = Cases(load_study(case.config()).beams, slice(0, 1), members, np.array([case.span]))
    found = TIMOSHENKO.solved(cases, [*SIGNED_PEAKS, "uplift"])
    sagging, hogging, *stresses, uplift = (values.item() for values in found.values())
    assert stresses == pytest.approx([7 * sagging, 7 * hogging], abs=1e-9 * max(stresses))
    return np.array([sagging, hogging, uplift])


@pytest.mark.parametrize("seed", range(25))
def test_peaks_of_one_sign_agree_with_the_exact_solver(seed):
    exact = sound_case(Random(seed), 1 + seed % 3)
    expected = extremes(exact)
    assert signed_peaks(exact.case) == pytest.approx(expected, abs=1e-9 * expected.max())


def test_peaks_of_one_sign_are_the_worst_of_all_patterns():
    bays, dead = [(0, 1), (1, 1.7), (1.7, 2.1)], uniform(1e3, 0, 2.1)
    case = Case([pin(0), pin(1), pin(1.7)], [dead, uniform(9e3, 0, 2.1) | {"pattern": True}], 2.1)
    patterns = [chosen for count in range(4) for chosen in combinations(bays, count)]
    each = [case.but(loads=[dead, *(uniform(9e3, *bay) for bay in own)]) for own in patterns]
    expected = np.max([extremes(Exact(one)) for one in each], axis=0)
    assert expected.all()
    assert signed_peaks(case) == pytest.approx(expected, rel=1e-10)


def test_a_simple_beam_neither_hogs_nor_lifts():
    assert list(signed_peaks(Case([pin(0), pin(1)], [uniform(3e3), point(1e3, 0.3)]))[1:]) == [0, 0]


def test_wind_on_a_light_roof_fails_a_limit_on_uplift():
    loads = [uniform(240) | {"case": "G"}, uniform(-960) | {"case": "W"}]
    config = Case([pin(0), pin(1)], loads, span=4.5).config()
    config["check"] = [{"factors": {"G": 1, "W": 1.5}, "uplift": "1 kN"}]
    assert variable(config, "uplift") == pytest.approx(2700)
    assert variable(config, "utilisation") == pytest.approx(2.7)
    assert sweep.beam(config).uplift == pytest.approx(2700)


def floor(factors, sustained, creep=0.8, pattern=False, **beam):
    dead = {"type": "uniform", "value": "2 kN/m", "case": "dead", "pattern": pattern}
    loads = [dead, {"type": "uniform", "value": "3 kN/m", "case": "live"}]
    return {
        "span": "7 m",
        "section": [{"shape": "rectangle", "width": "115 mm", "depth": "360 mm"}],
        "material": [{"E": "11.5 GPa", "G": "650 MPa", "creep": creep}],
        "beam": [{"supports": "simple", "loads": loads} | beam],
        "check": [{"factors": factors, "sustained": sustained}],
    }


def test_the_deflection_after_finishes_leaves_out_the_dead_load_s_first_part():
    config = floor({"dead": 0, "live": 1}, {"dead": 1, "live": 0.3})
    assert variable(config, "deflection") == pytest.approx(33.80e-3, abs=5e-6)
    assert variable(config, "bending_moment") == pytest.approx(3e3 * 7**2 / 8)
    live = floor({"dead": 0, "live": 1}, {"live": 0.3})
    assert variable(config, "frequency") == pytest.approx(variable(live, "frequency"))
    [working] = sweep.beam(config, method="macaulay").workings
    assert working.deflection == pytest.approx(33.80e-3, abs=5e-6)


def test_creep_alone_keeps_one_pattern_for_its_two_parts():
    beam = {"supports": "continuous", "spans": 3, "pattern": True}
    alone = floor({"dead": 0, "live": 0}, {"dead": 0.5}, **beam)
    elastic = floor({"dead": 0.8 * 0.5, "live": 0}, None, **beam)
    assert variable(alone, "deflection") == pytest.approx(variable(elastic, "deflection"))
    for name in ("bending_moment", "inner_reaction", "uplift"):
        assert variable(alone, name) == pytest.approx(0, abs=1e-8)
    assert sweep.beam(alone).pattern == sweep.beam(elastic).pattern


def test_creep_alone_is_positive():
    with pytest.raises(SweepError, match="give it a positive factor"):
        sweep.evaluate(floor({"dead": 0, "live": 1}, {"dead": -1}))
