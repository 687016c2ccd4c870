"""Counts and bounds from curves, against computing every case."""

import numpy as np
import pytest

import sweep
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Plan
from sweep.inputs.config import load_study
from sweep.mechanics.models.model import Solver
from tests.mechanics.models.cases import GRAVITY
from tests.mechanics.shortcuts.studies import (
    CHECKS,
    DEAD,
    LIVE,
    POINT,
    SUN,
    TIMBER,
    UNIFORM,
    WEIGHT,
    continuous,
    rectangles,
)

COUPLE = {"type": "moment", "value": "30 kN*m", "at": 1.3}
LIFT = {"type": "uniform", "total": "-80 kN"}  # it cancels UNIFORM over 16 m
UPLIFT = {"type": "uniform", "value": f"{-0.14 * 0.3 * 420 * GRAVITY:.15g} N/m"}
# It balances the weight of a member 300 mm deep and 8 m long, and of others at other lengths.
SUCTION = {"type": "uniform", "total": f"{-0.14 * 0.3 * 420 * GRAVITY * 8:.15g} N"}
# Shear first lessens this beam's deflection and then adds to it, so its share falls and rises.
DIPPING = {
    "supports": [{"type": "pin", "at": 0}, {"type": "pin", "at": 1}],
    "length": 1.5,
    "loads": [POINT | {"at": 0.5}, {"type": "point", "value": "0.5 kN", "at": 1.5}],
}
WOODS = [TIMBER, TIMBER | {"name": "damp", "creep": 0.8}]
STUDIES = {
    "one shape": rectangles(continuous(3, UNIFORM, WEIGHT), shear_model=["energy", "none"]),
    "closed but heavy": rectangles({"supports": "simple", "loads": [UNIFORM, WEIGHT]}),
    "balanced": rectangles(continuous(2, UPLIFT, WEIGHT), 1441),
    "turning": rectangles(continuous(2, SUCTION, WEIGHT), 1441, 97),
    "weightless": rectangles(
        continuous(2, WEIGHT),
        material=[TIMBER | {"density": ["0 kg/m3", "300 kg/m3", "420 kg/m3"]}],
    ),
    "heat": rectangles(continuous(2, SUN)),
    "dipping": rectangles(DIPPING),
    "mixed": rectangles(continuous(2, UNIFORM, POINT), 1100, 700),
    "mixed, few rows": rectangles(continuous(2, UNIFORM, POINT, COUPLE), 150, 3000),
    "cancelling": rectangles(continuous(2, UNIFORM | {"to": 1}, LIFT | {"to": 1}), 1100, 121),
    "cancelling, without a mass": rectangles(
        continuous(2, UNIFORM, LIFT), 1441, 97, material=[{"E": "11 GPa", "G": "0.69 GPa"}]
    ),
    "lifted, and closed without that": rectangles(
        {"supports": "simple", "loads": [UPLIFT, WEIGHT]}, 1441
    ),
    "checks": rectangles(continuous(3, DEAD, LIVE), material=WOODS, check=CHECKS[:2]),
    "weight in the mix": rectangles(continuous(2, POINT, WEIGHT), 1100, 121),
    "many loads": rectangles(
        {
            "supports": "simple",
            "loads": [POINT | {"value": ["9 kN", "-4 kN", "2 kN"], "at": [0.5, 0.3]}],
        },
        300,
    ),
    "float32": rectangles(
        continuous(2, UNIFORM, POINT), output={"dtype": "float32", "method": "interpolation"}
    ),
}


@pytest.fixture(scope="module", params=STUDIES)
def study(request):
    return STUDIES[request.param], sweep.evaluate(STUDIES[request.param]).shear_fraction


def test_a_count_is_that_of_solving_each_case(study):
    config, shares = study
    positive = np.sort(shares.values[shares.values > 0])
    own = positive[[0, len(positive) // 3, -len(positive) // 50, -1]]
    for threshold in [1e-9, 0.02, 0.5, *own.tolist(), float(np.nextafter(own[1], 0))]:
        assert sweep.count(config, threshold) == int((shares > threshold).sum())


@pytest.mark.parametrize("uplift", [UPLIFT, SUCTION])
@pytest.mark.parametrize("spans", [1, 2])
def test_so_it_is_where_uplift_all_but_balances_the_weight(spans, uplift):
    off_balance = np.outer([-1, 1], np.geomspace(1e-9, 0.1, 700)).ravel().tolist()
    depths = [f"{0.3 * (1 + off)!r} m" for off in off_balance]
    section = {"shape": "rectangle", "width": "140 mm", "depth": depths}
    config = rectangles(continuous(spans, uplift, WEIGHT), spans=97, section=[section])
    shares = sweep.evaluate(config).shear_fraction.values
    for own in shares[0, 0, 0, 25::50, 40 // spans - 4].tolist():  # where the beam is 8 m long
        for threshold in (own, float(np.nextafter(own, 0))):
            assert sweep.count(config, threshold) == np.count_nonzero(shares > threshold)


def test_a_narrowed_count_keeps_the_whole_studys_values(study):
    config, shares = study
    for longest in (1.5, 19.9):
        kept = shares.where((shares.span < longest) & (shares.depth > 0.0805), drop=True)
        where = [f"span < {longest} m", "depth > 80.5 mm"]
        for threshold in np.quantile(kept.values[kept.values > 0], [0.3, 0.8], method="lower"):
            for limit in (threshold, np.nextafter(threshold, 0)):
                assert sweep.count(config, float(limit), where=where) == int((kept > limit).sum())


def test_bounds_hold_every_block(study):
    whole = load_study(study[0])
    plan = Plan(whole.shape, (1, 1, 1, whole.shape[3] // 9, whole.shape[4] // 4))
    low, high = Evaluator(whole, plan).bounds("shear_fraction")
    blocks = [study[1].values[plan.slices(number)] for number in range(len(plan))]
    least, most = np.transpose([(block.min(), block.max()) for block in blocks])
    assert not (low > least).any()
    assert not (high < most).any()
    assert np.mean(high < most + 0.1 * np.abs(most) + 0.02) > 0.5


@pytest.mark.parametrize(
    "loads", [[UNIFORM, WEIGHT], [UPLIFT, WEIGHT], [SUCTION, WEIGHT], [UNIFORM, POINT], [SUN]]
)
def test_a_billion_cases_are_counted_from_few_solves(loads, monkeypatch):
    solved, real = [], Solver.solved
    monkeypatch.setattr(Solver, "solved", lambda *a: solved.append(np.prod(a[1].shape)) or real(*a))
    monkeypatch.setattr(Evaluator, "fill", lambda *_: pytest.fail("it computed a block"))
    small, large = (rectangles(continuous(2, *loads), n, n // 10) for n in (10_000, 100_000))
    share = sweep.count(small, 0.1) / 1e7
    assert sweep.count(large, 0.1) / 1e9 == pytest.approx(share, abs=1e-3)
    assert sum(solved) < 2e6


def test_the_top_rows_come_from_few_blocks(monkeypatch):
    config, filled, fill = rectangles(continuous(3, UNIFORM), 10_000, 4000), [], Evaluator.fill
    monkeypatch.setattr(Evaluator, "fill", lambda *given: filled.append(1) or fill(*given))
    rows = sweep.query(config, 0.1, limit=3, workers=1)
    assert rows.span.tolist() == [0.8] * 3
    assert len(filled) < 10


def test_closed_forms_are_counted_a_few_materials_at_a_time():
    beam = {"supports": "simple", "loads": [UNIFORM | {"value": ["1 kN/m", "2 kN/m"]}]}
    materials = [{"library": ["S355", "C24", "GL24h", "C30/37", "6061-T6"]}]
    config = rectangles(beam, 7000, 2, material=materials, shear_model=["energy", "cowper"])
    shares = sweep.evaluate(config).shear_fraction.values
    for threshold in (0.01, *shares.flat[7::29_989]):
        assert sweep.count(config, threshold) == (shares > threshold).sum()
