import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import sweep
from sweep.cli.bench.workloads import benchmark_config
from sweep.engine import capacity, memory
from sweep.engine.datasets import lazy_dataset
from sweep.engine.evaluator import Evaluator
from sweep.engine.memory import compute
from sweep.engine.plan import BLOCK_CASES, Plan, plan_blocks
from sweep.inputs.config import load_study
from sweep.study.variables import AXES, CASE_VARIABLES
from tests.studies import BEAMS, UNIFORM, mixed

VARIABLES = list(CASE_VARIABLES)[:10]  # those that need no check
EVERYTHING = mixed(output={"variables": VARIABLES})


@pytest.fixture(scope="module")
def whole():
    return sweep.evaluate(EVERYTHING, workers=1)


def test_the_dataset_has_five_labelled_axes_and_si_units(whole):
    assert whole.deflection.dims == AXES
    assert whole.deflection.shape == (4, 2, 3, 11, 37)
    assert whole.deflection.units == whole.span.units == whole.depth.units == "m"
    assert all("long_name" in array.attrs for array in whole.variables.values())
    assert whole.area.dims == ("section",)
    assert whole.mass_per_length.dims == ("material", "section")


def test_each_value_sits_under_its_own_labels(whole):
    # The textbook deflection of a simple beam, from the coordinates alone.
    case = whole.sel(beam="closed")
    bending = 5 * 5000 * case.span**4 / (384 * case.E * case.second_moment)
    shear = 5000 * case.span**2 / (8 * case.G * case.shear_area)
    for name, expected in [("bending_deflection", bending), ("shear_deflection", shear)]:
        xr.testing.assert_allclose(case[name] / expected, xr.ones_like(case[name]), rtol=1e-13)


def test_the_variables_agree_with_their_definitions(whole):
    total, bending = whole.deflection, whole.bending_deflection
    np.testing.assert_allclose(whole.shear_deflection, total - bending, rtol=1e-11)
    np.testing.assert_allclose(whole.shear_fraction, 1 - bending / total, rtol=1e-11)
    np.testing.assert_allclose(whole.apparent_modulus, bending / total * whole.E, rtol=1e-13)


@settings(max_examples=12)
@given(st.tuples(*(st.integers(1 + n // 5, n) for n in (4, 2, 3, 11, 37))))
def test_results_are_identical_for_any_block_shape(whole, block):
    study = load_study(EVERYTHING)
    source = Evaluator(study, Plan(study.shape, block))
    xr.testing.assert_identical(lazy_dataset(source, study.output.variables).compute(), whole)


@pytest.mark.parametrize(("workers", "cases"), [(1, 30), (2, 200), (5, 3000)])
def test_results_are_identical_for_any_worker_count(whole, workers, cases):
    study = load_study(EVERYTHING)
    plan = plan_blocks(study, cases, cut_spans=False)
    xr.testing.assert_identical(compute(study, workers, plan), whole)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("few_rows", [0, memory.FEW_ROWS])
def test_a_beam_with_lengths_has_one_table_a_span_on_any_number_of_threads(
    monkeypatch, dtype, few_rows
):
    spans = {"from": "1 m", "to": "10 m", "count": 1001}
    study = load_study(mixed(beam=BEAMS[3:], span=spans, output={"dtype": dtype}))
    expected, tables, real = compute(study, 1, Plan(study.shape, study.shape)), [], Evaluator.fill

    def fill(self, cases, out, **options):
        tables.append(len(cases.spans))
        real(self, cases, out, **options)

    monkeypatch.setattr(Evaluator, "fill", fill)
    monkeypatch.setattr(memory, "FEW_ROWS", few_rows)
    xr.testing.assert_identical(compute(study, 3), expected)
    assert sum(tables) == 1001
    assert len(tables) > 1


def test_blocks_that_end_within_a_material_change_nothing():
    study = load_study(mixed(beam=BEAMS[2:3], span={"from": "1 m", "to": "9 m", "count": 9001}))
    expected = compute(study, 1, plan_blocks(study))
    for workers in (2, 5):
        xr.testing.assert_identical(compute(study, workers), expected)


def test_a_result_does_not_depend_on_what_else_is_asked_for(whole):
    alone = sweep.evaluate(mixed(output={"variables": ["shear_fraction", "shear_stress"]}))
    assert list(alone.data_vars)[:2] == ["shear_fraction", "shear_stress"]
    assert "deflection" not in alone
    xr.testing.assert_identical(alone.shear_fraction, whole.shear_fraction)
    xr.testing.assert_identical(alone.shear_stress, whole.shear_stress)


def test_float32_is_float64_rounded(whole):
    single = sweep.evaluate(mixed(output={"variables": VARIABLES, "dtype": "float32"}))
    for name in VARIABLES:
        assert single[name].dtype == np.float32
        np.testing.assert_array_equal(single[name], whole[name].astype(np.float32))


def test_a_beam_that_is_rigid_in_shear_has_exactly_no_shear_share():
    assert not sweep.evaluate(mixed(shear_model="none")).shear_fraction.any()


def huge():
    depths = {"from": "0.1 m", "to": "1 m", "count": 20_000}
    return mixed(
        span={"from": "1 m", "to": "11 m", "count": 500_001},
        shear_model="energy",
        section=[{"shape": "rectangle", "width": "0.1 m", "depth": depths}],
        beam=[{"supports": "simple", "loads": [UNIFORM]}],
    )


def test_a_study_too_large_for_memory_is_refused_but_can_be_lazy(monkeypatch):
    monkeypatch.setattr(capacity, "available_memory", lambda: 10**10)
    with pytest.raises(sweep.SweepError, match=r"30,000,060,000 cases need 960 GB.*lazy=True"):
        sweep.evaluate(huge())
    corner = sweep.evaluate(huge(), lazy=True).bending_deflection[0, 0, 0, -1, -1]
    assert float(corner) == pytest.approx(5 * 5000 * 11**4 / (384 * 210e9 * 0.1 / 12), rel=1e-13)


@pytest.mark.parametrize(("sections", "spans"), [(1, 3_000_017), (300_007, 1), (1009, 10_007)])
def test_blocks_are_bounded_and_waste_little_whatever_the_shape(sections, spans):
    study = load_study(mixed(beam=[{"supports": "simple", "loads": [UNIFORM]}]))
    study = study.take(section=np.zeros(sections)).with_spans(np.linspace(1, 9, spans))
    plan = plan_blocks(study, padded=True)
    assert BLOCK_CASES / 4 <= np.prod(plan.block) <= BLOCK_CASES
    assert len(plan) * np.prod(plan.block) <= 1.05 * study.cases


@pytest.mark.parametrize("workers", [0, -1, 1.5, "2", True])
def test_a_bad_worker_count_is_refused(workers):
    with pytest.raises(sweep.SweepError, match="workers must be a whole number"):
        sweep.evaluate(mixed(), workers=workers)


@pytest.mark.parametrize("loads", [[UNIFORM], [UNIFORM, {"type": "self_weight"}]])
def test_a_large_closed_block_has_the_bits_of_small_ones(loads):
    """Its spans are more than the closed form takes at once."""
    config = benchmark_config(2_000_000, {"supports": "simple", "loads": loads}, sections=90)
    study = load_study(config | {"shear_model": ["energy", "none"]})
    assert len(study.spans) > 4096
    whole = compute(study, 1, Plan(study.shape, study.shape))
    xr.testing.assert_identical(whole, compute(study, 1, plan_blocks(study)))
