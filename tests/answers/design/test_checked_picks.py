"""The lightest section, the Pareto front and the critical span, from a config's checks."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.answers.design import members
from tests.answers.design.studies import CHECKS, LIVE, floor, metres, random_floors, utilisations

SPANS = [3, 5, 8, 30]
CREEPING = {"name": "creeping", "sustained": {"live": 1}}
DEPTHS = {"from": "150 mm", "to": "900 mm", "step": "50 mm"}
STOCK = {
    "span": metres(SPANS),
    "section": {"shape": "rectangle", "width": "0.1 m", "depth": DEPTHS},
}


def test_picks_pass_every_check_and_name_the_closest():
    config = random_floors(0) | STOCK
    found, labels = sweep.lightest(config), sweep.evaluate(config).section.values
    names = np.array([check["name"] for check in config["check"]])
    for column, model in (("bending_pick", "none"), ("section", "energy")):
        used = utilisations(config, SPANS, model)
        passes = used.max(axis=1) <= 1
        first, some = passes.argmax(axis=1), passes.any(axis=1).ravel()
        assert list(found[column].notna()) == list(some)
        assert list(found[column].dropna()) == list(labels[first].ravel()[some])
    of_picks = np.take_along_axis(used, first[:, None, None], axis=2)[:, :, 0]
    np.testing.assert_allclose(found.utilisation[some], of_picks.max(axis=1).ravel()[some])
    assert list(found.governs[some]) == list(names[of_picks.argmax(axis=1)].ravel()[some])
    assert found.governs[~some].isna().all()
    assert {"same pick", "bending pick fails", "nothing passes"} <= set(found.verdict)


def test_the_deflection_shown_is_not_that_under_factored_loads():
    config = floor() | STOCK | {"span": "5 m"}
    row = sweep.lightest(config, depth_limit="1 m").iloc[0]
    case = sweep.evaluate(config).sel(beam="floor: final", section=row.section).squeeze()
    assert (row.deflection, row.shear_fraction) == pytest.approx(
        (float(case.deflection), float(case.shear_fraction))
    )


def test_the_front_holds_only_sections_that_pass():
    config = floor() | STOCK | {"span": "5 m"}
    front, used = sweep.pareto(config), utilisations(config, [5]).max(axis=1).ravel()
    np.testing.assert_allclose(front.utilisation, used[used <= 1])
    assert (front.section[0], front.governs[0]) == tuple(
        sweep.lightest(config).loc[0, ["section", "governs"]]
    )


@pytest.mark.parametrize(
    "section",
    [
        {"catalogue": "CLT-E1-*", "density": "490 kg/m3"},
        {"catalogue": "PRI-*", "mass_per_length": "4 kg/m"},
    ],
    ids=["CLT", "I-joists"],
)
def test_panels_and_joists_are_picked_once_they_have_a_mass(section):
    check = CHECKS[0] | {"factors": {"dead": 1, "live": 1}}
    config = {"span": "5 m", "section": section, "beam": floor()["beam"], "check": [check]}
    row, used = sweep.lightest(config).iloc[0], utilisations(config, [5]).ravel()
    assert row.utilisation == pytest.approx(
        used[used <= 1][0] if "density" in section else min(used)
    )


def test_each_check_has_its_critical_span():
    """Only creep in shear changes the share: it is as if E/G were 16 (1 + 3 s)."""
    config = floor(LIVE) | {"check": [CHECKS[0], CHECKS[0] | CREEPING]}
    config["material"] = [config["material"][0] | {"creep": 0, "shear_creep": 3}]
    found = sweep.critical(config, where="depth = 200 mm")
    assert list(found.check) == ["live", "creeping"]
    np.testing.assert_allclose(found.span_to_depth, np.sqrt(0.96 * 9 * np.array([16, 64])))


def test_critical_spans_of_beams_solved_together_are_those_of_each_alone():
    point = {"type": "point", "value": ["1 kN", "30 kN"], "at": "1 m", "case": "dead"}
    config = floor(point, LIVE, spacing=["0.5 m", "2 m"])
    together = sweep.critical(config)
    assert together.critical_span.nunique() > 20
    for beam, rows in together.groupby("beam"):
        alone = sweep.critical(config, where=f"beam = {beam}")
        np.testing.assert_allclose(rows.critical_span, alone.critical_span, rtol=1e-9)
        assert list(rows.check) == list(alone.check)


def test_the_portions_in_which_cases_are_solved_do_not_matter(monkeypatch):
    config = random_floors(1) | STOCK
    config["beam"] = config["beam"][2:4]
    calls = sweep.lightest, partial(sweep.table, where="span >= 1 m")
    whole = [call(config) for call in calls]
    monkeypatch.setattr(members, "CASE_WORK", 400)
    for call, expected in zip(calls, whole, strict=True):
        pd.testing.assert_frame_equal(call(config), expected, check_exact=True)
