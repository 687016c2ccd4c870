"""Results from curves, against the exact solver and against the product's own."""

import pickle
from random import Random

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.engine.datasets import lazy_dataset
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan
from sweep.engine.routes import routes_of
from sweep.inputs.config import load_study
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import unit_members
from sweep.mechanics.models.model import WIDEST_MARGIN
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from sweep.study.variables import DEFAULT_VARIABLES
from sweep_kernels.interpolation.cells import LAST_OCTAVE
from tests.mechanics.models.cases import GRAVITY, Case, couple, fixed, pin, point, uniform
from tests.mechanics.models.exact import Exact
from tests.mechanics.shortcuts.studies import (
    CHECKS,
    DEAD,
    KINKED,
    LIVE,
    POINT,
    SINKING,
    SUN,
    TAPER,
    TIMBER,
    UNIFORM,
    WEIGHT,
    assert_like_solver,
    continuous,
    exact_deflection,
    over_phi,
    rectangles,
    scalable_case,
    solved,
    with_output,
)

FORCES = ["bending_moment", "shear_force", "bending_stress", "shear_stress"]
OTHERS = [*FORCES, "deflection_over_bay", "end_reaction", "inner_reaction", "position"]


@pytest.mark.parametrize("seed", range(12))
def test_random_beams(seed):
    random = Random(seed)
    case = scalable_case(random, 1 + seed % 4)
    case = case.but(loads=case.loads[:1]) if seed % 3 == 0 else case
    config = over_phi(case, 1e-7, 30)
    results = assert_like_solver(config, ["deflection", "bending_deflection", "shear_fraction"])
    for section, span in [(random.randrange(1100), random.randrange(64)) for _ in range(3)]:
        found = results.deflection.isel(section=section, span=span).item()
        assert found == pytest.approx(exact_deflection(case, results, section, span), rel=1e-10)


def test_on_both_sides_of_a_kink(left_to_solver):
    config = over_phi(KINKED, 1e-3, 10, count=40_000, spans=2)
    jumps = np.abs(np.diff(solved(config, ["position"])["position"][0, :, 0])) > KINKED.span / 2
    results = assert_like_solver(config, ["deflection"])
    assert jumps.any()
    assert sum(left_to_solver) < 0.01 * results.deflection.size
    for section in np.flatnonzero(jumps)[0] + np.array([-3, 0, 1, 4]):
        found = results.deflection.isel(section=section, span=0).item()
        assert found == pytest.approx(exact_deflection(KINKED, results, section), rel=1e-10)


def grazing(phi, height):
    """Two beams on one clamp. The left's tip touches the right's peak at `phi`, by this `height`.

    A cantilever's deflection is a straight line in phi. This one is the tangent to the other's.
    """
    right = Case([fixed(1), pin(2)], [uniform(1e3, 1, 2)], 2, span=1.0, EI=1.0)

    def in_span(at):
        piece = Exact(right.but(flexibility=at)).pieces[-1][3]
        return max(piece(t) for t in piece.deriv().roots().real.clip(0, 1))

    before, here, after = (in_span(phi * factor) for factor in (0.9999, 1, 1.0001))
    slope = (after - before) / (0.0002 * phi)
    here *= 1 + height * np.sign(before + after - 2 * here)
    force = float(3 * (here - slope * phi))
    soft = {"from": 0, "to": 1, "EI_factor": 1, "GA_factor": float(force / slope)}
    loads = [{"type": "uniform", "total": 1e3, "from": 1, "to": 2}, point(force, 0)]
    return right.but(loads=loads, segments=[soft])


@pytest.mark.parametrize(("phi", "height"), [(0.140625, 3e-8), (0.0171, 2e-9), (0.0703, 1e-9)])
def test_a_peak_that_wins_only_between_two_fitted_points(phi, height):
    case = grazing(phi, height)
    config = over_phi(case, phi / 1.02, phi * 1.02, count=2001, spans=40)
    on_the_left = solved(config, ["position"])["position"][0, :, 0] < 1
    assert on_the_left[0] == on_the_left[-1] != on_the_left[1000]
    assert np.mean(on_the_left == on_the_left[1000]) < 0.4
    results = assert_like_solver(config, ["deflection"])
    found = results.deflection.isel(section=1000, span=0).item()
    assert found == pytest.approx(exact_deflection(case, results, 1000), rel=1e-10)


@pytest.mark.parametrize(
    ("name", "loads", "margin"),
    [
        ("bending_moment", [couple(5e3, 0.495)], 1 - 0.495 / 0.505),
        ("shear_force", [point(5e3, 0.508)], 1 - 0.492 / 0.508),
        # Under the loads, the moments are as 0.25 (0.75 P + 0.25 Q) and 0.25 (0.25 P + 0.75 Q).
        ("bending_stress", [point(100, 0.25), point(-101, 0.75)], 1 - 49.75 / 50.75),
        ("bending_moment", [point(5e3, 0.3), point(1.0, 0.299)], WIDEST_MARGIN),
    ],
)
def test_a_force_has_a_second_peak_too_even_across_a_jump(name, loads, margin):
    beams = load_study(Case([pin(0), pin(1)], loads).config()).beams
    cases = Cases(beams, slice(0, 1), unit_members(beams, np.ones(1), ()), np.ones(1), paired=True)
    assert TIMOSHENKO.margins(cases, name) == pytest.approx([margin], rel=1e-10)


def test_a_small_share_keeps_its_digits():
    # The peak is stationary, so at first order shear adds what it adds at the rigid beam's peak:
    # its own M(x), and the prop's force 3 q L phi / 8 more, less that force's bending.
    x = (15 - np.sqrt(33)) / 16
    bending = x**2 * (3 - 5 * x + 2 * x**2) / 48
    slope = (x - x**2 / 2 - 3 * x / 8) - 3 / 8 * x**2 * (3 - x) / 6
    case = Case([fixed(0), pin(1)], [uniform(1e3)])
    results = sweep.evaluate(over_phi(case, 2e-13, 1e-11)).squeeze()
    phi = case.EI / (results.GA * results.span**2)
    np.testing.assert_allclose(results.shear_fraction / phi, slope / bending, rtol=1e-8)


BEAMS = {
    "twenty spans": continuous(20, UNIFORM),
    "self-weight": continuous(3, UNIFORM, WEIGHT),
    "self-weight alone": continuous(2, WEIGHT),
    "a total and self-weight": continuous(2, {"type": "uniform", "total": "9 kN"}, WEIGHT),
    "a couple": continuous(2, {"type": "moment", "value": "-9 kN*m", "at": 0.3}),
    "heat": continuous(3, SUN, SUN | {"difference": "15 K", "from": 0.3, "to": 1.1}),
    "heat on a taper": {"supports": "propped", "taper": TAPER, "loads": [SUN]},
    "settlements": continuous(3, SINKING, SINKING | {"value": "-5 mm", "at": 3}),
    "mixed": continuous(2, UNIFORM, POINT),
    "tapered": {"supports": "propped", "taper": TAPER, "loads": [UNIFORM]},
    "tapered and heavy": {"supports": "propped", "taper": TAPER, "loads": [WEIGHT]},
}


@pytest.mark.parametrize("name", BEAMS)
def test_every_variable_and_few_cases_left_to_the_solver(name, left_to_solver):
    config = rectangles(BEAMS[name])
    cases = assert_like_solver(config, ["deflection", "shear_fraction"], every=7).deflection.size
    assert sum(left_to_solver) < 0.03 * cases
    assert_like_solver(config, OTHERS, 1e-10, every=7)


@pytest.mark.parametrize("name", ["self-weight", "a total and self-weight", "mixed"])
def test_frequency(name, left_to_solver):
    results = assert_like_solver(rectangles(BEAMS[name], 1100, 64), ["frequency"], 1e-9, every=50)
    assert "total" in name or sum(left_to_solver) < 0.03 * results.frequency.size


def test_checks_with_patterns_and_creep(left_to_solver):
    woods = [TIMBER, TIMBER | {"name": "damp", "creep": 0.8, "shear_creep": 2}]
    config = rectangles(continuous(3, DEAD, LIVE), 700, material=woods, check=CHECKS)
    results = assert_like_solver(config, ["deflection", "shear_fraction", "utilisation"], every=7)
    assert sum(left_to_solver) < 0.03 * results.deflection.size


@pytest.mark.parametrize(
    "beam",
    [
        {"supports": "fixed", "loads": [SUN]},
        {"supports": "simple", "loads": [SUN]},
        {"supports": "simple", "loads": [SINKING]},
        continuous(2, SUN, SINKING),
        continuous(2, SUN, UNIFORM),
    ],
)
def test_imposed_loads_that_cause_nothing_or_have_company(beam):
    assert_like_solver(rectangles(beam), ["deflection", "shear_fraction", *OTHERS], every=7)


@pytest.mark.parametrize("load", [SUN, SINKING])
def test_an_imposed_load_that_creeps(load, left_to_solver):
    check = {"factors": {"dead": 1.2}, "sustained": {"dead": 0.7}, "deflection": "L/250"}
    material = [TIMBER | {"shear_creep": 1.5}]
    config = rectangles(continuous(3, load | {"case": "dead"}), check=[check], material=material)
    results = assert_like_solver(config, ["deflection", "utilisation", *FORCES], every=7)
    assert sum(left_to_solver) < 0.1 * results.deflection.size


def test_uplift_that_balances_the_weight_leaves_no_share():
    uplift = {"type": "uniform", "value": f"{-0.14 * 0.3 * 420 * GRAVITY:.15g} N/m"}
    config = rectangles(continuous(2, uplift, WEIGHT), 721)
    results = assert_like_solver(config, ["deflection", "end_reaction"], 1e-10).squeeze()
    shares = sweep.evaluate(config).shear_fraction.squeeze()
    balanced = np.isclose(results.depth, 0.3)
    assert balanced.sum() == 1
    assert not shares[balanced].any()
    assert (shares[~balanced] > 0).all()


@pytest.mark.parametrize(
    ("newtons", "more"), [(-1, []), (-1, ["0.1 kN/m"]), (1, ["-0.3 kN/m"]), (-1, ["-2 kN/m"])]
)
def test_a_total_that_opposes_the_weight(left_to_solver, newtons, more):
    """The share is that under any uniform load, and peaks are right to the rounding of the sum."""
    total = {"type": "uniform", "total": f"{newtons * 0.14 * 0.3 * 420 * GRAVITY * 8:.15g} N"}
    loads = [total, WEIGHT, *({"type": "uniform", "value": value} for value in more)]
    names = ["deflection", "bending_moment", "shear_stress", "end_reaction"]
    config = rectangles(continuous(2, *loads), 721, 97)
    shares = sweep.evaluate(config).shear_fraction.squeeze()
    assert sum(left_to_solver) < 0.1 * shares.size
    results = sweep.evaluate(with_output(config, variables=names))
    loaded = np.ones(shares.shape, bool)
    if not more:  # depth times length is 2.4 square metres where nothing is left
        loaded = ~np.isclose(shares.depth * 2 * shares.span, 2.4, rtol=1e-12, atol=0)
        assert (~loaded).sum() > 3
    alone = solved(rectangles(continuous(2, WEIGHT), 721, 97), [*names, "shear_fraction"])
    np.testing.assert_allclose(shares, alone["shear_fraction"][0] * loaded, rtol=2e-11, atol=1e-12)
    for name, wanted in solved(config, names).items():
        off = np.abs(results[name].values.squeeze() - wanted[0])
        assert (off <= 2e-11 * np.abs(wanted[0]) + 1e-13 * np.abs(alone[name][0]))[loaded].all(), (
            name
        )


@pytest.mark.parametrize("supports", ["simple", "cantilever", "fixed", "propped"])
@pytest.mark.parametrize(
    "loads",
    [
        [{"type": "uniform", "value": "-3 kN/m"}, WEIGHT],
        [{"type": "uniform", "total": "-90 kN"}, WEIGHT],
        [{"type": "uniform", "total": "-3 kN"}, UNIFORM],
        [{"type": "uniform", "total": "3 kN"}, {"type": "uniform", "value": "-5 kN/m"}],
    ],
)
def test_uniform_loads_that_oppose_each_other_share_a_curve(supports, loads):
    """Their sum may have a closed form, but the solver has none for them."""
    material = {key: TIMBER[key] for key in TIMBER if key != "density" or WEIGHT in loads}
    config = rectangles({"supports": supports, "loads": loads}, 700, 100, material=[material])
    assert_like_solver(config, ["deflection", "shear_fraction", "bending_moment"], every=9)
    assert set(routes_of(load_study(config)).values()) == {"interpolation"}


@pytest.mark.parametrize("name", ["self-weight", "mixed"])
def test_results_depend_on_no_block_order_or_other_variable(name):
    config = rectangles(BEAMS[name])
    whole, study = sweep.evaluate(config, workers=1), load_study(config)
    for block in [(1, 1, 1, 97, 110), (1, 1, 1, 1300, 13)]:
        source = pickle.loads(pickle.dumps(Evaluator(study, Plan(study.shape, block))))
        source.read(len(source.plan) - 1, DEFAULT_VARIABLES)
        xr.testing.assert_identical(lazy_dataset(source, DEFAULT_VARIABLES).compute(), whole)
    for names in (["deflection"], ["position", "shear_fraction", "bending_stress"]):
        other = sweep.evaluate(with_output(config, variables=names))
        shared = next(name for name in names if name in whole)
        xr.testing.assert_identical(other[shared], whole[shared])


def test_runs_of_spans_find_their_polynomials_in_a_table_that_grew_from_the_middle():
    study = load_study(over_phi(KINKED, 1e-5, 1e3, spans=128))
    found = []
    for spans in (128, 13):  # too few for runs, so that each case looks up its own
        source = Evaluator(study, Plan(study.shape, (1, 1, 1, 50, spans)))
        source.read(len(source.plan) // 2, DEFAULT_VARIABLES)
        found.append(lazy_dataset(source, DEFAULT_VARIABLES).compute())
    xr.testing.assert_identical(*found)


def test_spans_too_short_for_a_curve_do_not_take_it_from_longer_ones(left_to_solver):
    config = over_phi(KINKED.but(loads=KINKED.loads[:1]), 2000, 12_000, spans=127)
    whole, study = sweep.evaluate(config), load_study(config)
    phi = whole.EI / whole.GA / whole.span**2
    assert sum(left_to_solver) == (phi >= 2**LAST_OCTAVE).sum() > 10_000
    source = Evaluator(study, Plan(study.shape, (1, 1, 1, 1100, 13)))
    xr.testing.assert_identical(lazy_dataset(source, DEFAULT_VARIABLES).compute(), whole)


def test_beams_that_differ_in_a_loads_value_share_one_table(left_to_solver):
    values = [f"{load} kN/m" for load in range(1, 21)]
    config = rectangles(continuous(3, UNIFORM | {"value": values}), 170, 100, output={})
    assert set(routes_of(load_study(config)).values()) == {"interpolation"}
    results = assert_like_solver(config, ["deflection"])
    assert sum(left_to_solver) < 0.01 * results.deflection.size


def test_a_member_that_is_rigid_in_shear_has_exactly_no_share():
    results = sweep.evaluate(rectangles(BEAMS["mixed"], shear_model=["none", "energy"]))
    rigid = results.sel(shear_model="none")
    assert not np.signbit(rigid.shear_fraction).any()
    assert not rigid.shear_fraction.any()
    assert (rigid.deflection == rigid.bending_deflection).all()


@pytest.mark.parametrize(
    "lift", [{"value": "-2 kN/m"}, {"value": "-5 kN/m"}, {"total": "-3 kN"}], ids=str
)
def test_uplift_among_uniform_loads_takes_no_mass_away(lift):
    down = [UNIFORM, WEIGHT, *([{"type": "uniform", "total": "3 kN"}] if "total" in lift else [])]
    config = rectangles(continuous(2, *down, {"type": "uniform"} | lift))
    found = sweep.evaluate(with_output(config, variables=["frequency"])).frequency.values
    wanted = solved(rectangles(continuous(2, *down)), ["frequency"], every=9)["frequency"]
    np.testing.assert_allclose(found[0, 0, :, ::9], wanted, rtol=1e-9)
