"""Moving loads: no fixed placing of the axles exceeds the envelope, and the best one reaches it."""

from random import Random

import numpy as np
import pytest

import sweep
from sweep.errors import DoubtWarning, SweepError
from sweep.inputs.config import load_study
from sweep.mechanics.cases import SIGNED_PEAKS, Cases
from sweep.mechanics.members import MemberProperties
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from tests.mechanics.models.cases import Case, fixed, moving, pin, point, uniform
from tests.mechanics.models.exact import Exact, sound_case

KIP, FOOT = 4448.2216152605, 0.3048
NAMES = [
    "deflection", "bending_deflection", "bending_moment", "shear_force", "bending_stress",
    "shear_stress", "deflection_over_bay", "end_reaction", "inner_reaction", "uplift",
    *SIGNED_PEAKS,
]  # fmt: skip
CRANE = Case([pin(0), pin(1)], [moving([50e3, 30e3], [2.5])], span=12.0)


def variables(config, *names):
    found = sweep.evaluate(config | {"output": {"variables": list(names)}})
    return [found[name].values.ravel() for name in names]


def test_two_unequal_axles_give_the_published_moment():
    assert variables(CRANE.config(), "bending_moment")[0] == pytest.approx(203.96e3, abs=5)
    places = sweep.beam(CRANE.config(), worst="bending_moment").axles
    assert abs(places[0] - 6) == pytest.approx(30 * 2.5 / 80 / 2, abs=1e-3)


def test_two_equal_wheels_straddle_the_middle():
    case = CRANE.but(loads=[moving([15.625 * KIP] * 2, [8 * FOOT])], span=25 * FOOT)
    moment, shear = variables(case.config(), "bending_moment", "shear_force")
    assert moment / KIP / FOOT == pytest.approx(15.625 * 21**2 / 50, rel=1e-8)
    assert shear / KIP == pytest.approx(26.25, rel=1e-8)


def test_a_train_as_long_as_the_beam_fits_on_it():
    case = Case([fixed(0.5)], [moving([1e3, 1e3], [4.0])])
    assert variables(case.config(), "end_reaction")[0] == pytest.approx(2e3)


def hard_beam(seed):
    """A random beam of timber, with a train. Some have a pattern, creep or a taper."""
    random = Random(seed)
    case = sound_case(random, 1 + seed % 3).case
    axles = [
        random.choice([1, 1, 1, -1]) * random.randint(5, 60) * 1e3 for _ in range(1 + seed % 4)
    ]
    gaps = [case.span * random.uniform(0.05, 0.9) for _ in axles[1:]]
    live = uniform(2e4 / case.span, 0, case.length) | {"case": "live", "pattern": seed % 2 == 0}
    loads = [load | {"case": "dead"} for load in case.loads]
    config = case.but(loads=[*loads, live, moving(axles, gaps) | {"case": "crane"}]).config()
    if seed % 3 == 1:
        config["beam"][0]["taper"] = [{"at": 0.1, "factor": 0.6}, {"at": 0.9, "factor": 1.2}]
    config["section"] = [{"shape": "rectangle", "width": "0.2 m", "depth": f"{case.span / 6} m"}]
    config["material"] = [{"library": "GL24h", "creep": 0.6, "shear_creep": 2}]
    factors, sustained = {"dead": 1.2, "live": 1, "crane": 1.5}, {"dead": 1.2, "crane": 0.3}
    config |= {"shear_model": "energy", "check": [{"factors": factors, "sustained": sustained}]}
    return config, axles, np.cumsum([0, *gaps]), case.length * case.span


def case_of(config):
    study, whole = load_study(config), slice(0, 1)
    members = MemberProperties(study, NAMES).block(whole, whole, whole)[1]
    return Cases(study.beams, whole, members, study.spans)


def with_points(config, axles, places, length):
    points = [
        {"type": "point", "value": f"{axle} N", "at": f"{float(at)!r} m", "case": "crane"}
        for axle, at in [(0, 0), *zip(axles, places, strict=True)]
        if 0 <= at <= length * (1 + 1e-13)
    ]
    [beam] = config["beam"]
    return config | {"beam": [beam | {"loads": beam["loads"][:-1] + points}]}


def peaks(config, names=NAMES):
    return np.array([one.item() for one in TIMOSHENKO.solved(case_of(config), names).values()])


@pytest.mark.filterwarnings("ignore::sweep.errors.DoubtWarning")
@pytest.mark.parametrize("seed", range(24))
def test_no_placing_exceeds_the_envelope_and_the_worst_reaches_it(seed):
    config, axles, behind, length = hard_beam(seed)
    envelope, random = peaks(config), np.random.default_rng(seed)
    for facing in [1, -1] * 6:
        places = random.uniform(-0.1, 1.1) * length + facing * (behind - random.choice(behind))
        assert (
            peaks(with_points(config, axles, places, length)) <= envelope * (1 + 1e-6) + 1e-9
        ).all()
    response = TIMOSHENKO.response(case_of(config))
    for name, peak in zip(NAMES, envelope, strict=True):
        if name != "bending_deflection":
            placed = with_points(config, axles, response.worst_placing(name), length)
            assert peaks(placed, [name]) == pytest.approx(peak, rel=1e-6), name


def test_the_diagrams_are_the_bounds_of_the_exact_solver():
    supports = [fixed(0), {"type": "spring", "at": 1, "stiffness": 4e5}, pin(1.75)]
    still = Case(supports, [uniform(1e3, 0, 2)], 2, hinges=[0.25], hinge_springs={0.25: 1e6})
    config = still.but(loads=[*still.loads, moving([9e3])]).config()
    found = sweep.diagrams(config, at=[0.5, 1.25]).squeeze()
    places = sorted(
        {*np.linspace(0, 2, 41).tolist(), 0.5 - 1e-7, 0.5 + 1e-7, 1.25 - 1e-7, 1.25 + 1e-7}
    )
    each = [Exact(still.but(loads=[*still.loads, point(9e3, at)])) for at in places]
    for name in ("deflection", "rotation", "shear_force", "bending_moment", "reaction"):
        if name == "reaction":
            values = np.array([one.reactions[:, 0] for one in each])
        else:
            values = np.array([[one.value(name, x) for x in (2, 5)] for one in each])
        beyond = (found[name].values - np.c_[values.min(0), values.max(0)]) * [-1, 1]
        size = np.abs(values).max()
        assert (beyond >= -1e-8 * size).all(), name
        assert (beyond <= 5e-3 * size).all(), name  # what steps of a twentieth can miss


@pytest.mark.parametrize("supports", ["simple", "propped"])
def test_a_large_study_has_the_results_of_its_single_cases(supports):
    loads = [{"type": "moving", "axles": ["20 kN"]}, {"type": "uniform", "value": "2 kN/m"}]
    config = {
        "span": {"from": "2 m", "to": "9 m", "count": 70},
        "section": [{"shape": "rectangle", "width": "0.1 m", "depth": ["0.3 m", "0.6 m"]}],
        "material": [{"library": "GL24h"}],
        "beam": [{"supports": supports, "loads": loads}],
    }
    names = ["deflection", "shear_fraction", "bending_stress", "end_reaction"]
    whole, last = variables(config, *names), variables(config | {"span": "9 m"}, *names)
    assert np.array(whole)[:, -1] == pytest.approx(np.array(last)[:, -1], rel=1e-12)
    if supports == "simple":
        moment = 20e3 * 9 / 4 + 2e3 * 81 / 8
        assert whole[2][-1] == pytest.approx(moment / (0.1 * 0.6**2 / 6), rel=1e-8)


def test_tables_solve_for_the_span_and_the_axles():
    config = CRANE.config() | {"check": [{"bending_moment": "203.96484375 kN*m"}]}
    assert sweep.table(config)["tested, with shear"].item() == pytest.approx(12, abs=0.011)
    assert sweep.table(config, kind="load")["12 m, with shear"].item() == pytest.approx(
        50e3, rel=1e-2
    )


def test_a_store_keeps_the_train(tmp_path):
    sweep.run(CRANE.config(), tmp_path / "crane.zarr")
    assert sweep.beam(tmp_path / "crane.zarr").bending_moment == pytest.approx(203.96e3, abs=5)


def test_the_case_shown_has_the_peak_and_can_be_worked_by_hand():
    report = sweep.beam(CRANE.config(), method="macaulay")
    assert report.workings[0].deflection == pytest.approx(report.deflection, rel=1e-8)
    report = sweep.beam(CRANE.config(), worst="shear_force")
    assert report.points["shear_force"].abs().max() == pytest.approx(50e3 + 30e3 * 9.5 / 12)


def test_a_moving_load_has_no_mass_and_the_run_says_so():
    still = CRANE.but(loads=[{"type": "self_weight"}])
    with pytest.warns(DoubtWarning, match="leaves out the mass of the moving load"):
        found = variables(still.but(loads=still.loads + CRANE.loads).config(), "frequency")
    assert found[0] == pytest.approx(variables(still.config(), "frequency")[0])


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        ([moving([1e3]), moving([2e3])], "act together, and only one can"),
        ([moving([1e3, 2e3])], "one gap fewer"),
        ([moving([1e3]) | {"pattern": True}], "already stands where it is worst"),
    ],
)
def test_what_cannot_move_is_refused(loads, message):
    with pytest.raises(SweepError, match=message):
        sweep.evaluate(CRANE.but(loads=loads).config())


def test_two_trains_may_act_in_different_checks():
    config = CRANE.but(
        loads=[moving([1e3]) | {"case": "a"}, moving([3e3]) | {"case": "b"}]
    ).config()
    config["check"] = [{"factors": {"a": 2}}, {"factors": {"b": 1}}]
    assert variables(config, "bending_moment")[0] == pytest.approx([6e3, 9e3])
