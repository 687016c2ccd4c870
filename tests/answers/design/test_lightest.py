import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.answers.design import lightest, pareto
from tests.answers.design.studies import UNIFORM, WOOD, random_study, rectangles

CASE = ["beam", "shear_model", "material", "span"]
LIMITS = {"bending_stress_limit": "25 MPa", "shear_stress_limit": "3 MPa", "depth_limit": "L/5"}


def every_case(config):
    variables = ["deflection", "bending_stress", "shear_stress"]
    cases = sweep.evaluate(config | {"output": {"variables": variables}}).to_dataframe()
    cases = cases.reset_index()
    cases["stiff"] = cases.deflection <= np.minimum(cases.span / 300, 0.025)
    strong = (cases.bending_stress <= 25e6) & (cases.shear_stress <= 3e6)
    cases["sound"] = cases.stiff & strong & (cases.depth <= cases.span / 5)
    return cases.sort_values("mass_per_length")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("test", "limits"), [("stiff", {}), ("sound", LIMITS)])
def test_picks_are_those_of_brute_force(seed, test, limits):
    config = random_study(seed)
    found = sweep.lightest(config, ["L/300", "25 mm"], top=2, **limits)
    real, rigid = every_case(config), every_case(config | {"shear_model": "none"})
    picks = real[real[test]].groupby(CASE).section.agg(list)
    rigid_picks = rigid[rigid[test]].groupby(["beam", "material", "span"]).section.agg(list)
    facts = real.set_index([*CASE, "section"]).to_dict("index")
    assert found.groupby(CASE).ngroups == 5 * 2 * 3 * 4
    for case, rows in found.groupby(CASE):
        assert list(rows.section.dropna()) == picks.get(case, [])[:2]
        assert list(rows.bending_pick.dropna()) == rigid_picks.get((case[0], *case[2:]), [])[:2]
    for row in found.itertuples():
        case = (row.beam, row.shear_model, row.material, row.span)
        pick, bending = facts.get((*case, row.section)), facts.get((*case, row.bending_pick))
        assert ("fails" in row.verdict) == bool(bending and not bending[test])
        assert ("nothing passes" in row.verdict) == (case not in picks)
        if pick:
            assert row.deflection == pytest.approx(pick["deflection"], rel=1e-12)
        if bending:
            assert row.bending_pick_deflection == pytest.approx(bending["deflection"], rel=1e-12)
    assert found.verdict.nunique() >= 3


def test_a_case_worked_by_hand():
    """At 6 m, 100 x 400 mm bends by 26.37 mm and shears by 1.8 mm; the limit is 27 mm."""
    row = sweep.lightest(rectangles(), "27 mm", where="span = 6 m").iloc[0]
    assert (row.section, row.bending_pick) == ("rectangle 100x600 mm", "rectangle 100x400 mm")
    assert (row.mass_per_length, row.bending_pick_mass) == pytest.approx((30, 20))
    assert row.bending_pick_deflection == pytest.approx(0.02817, abs=5e-6)
    assert row.verdict == "bending pick fails"
    shallow = sweep.lightest(rectangles(), "27 mm", depth_limit="400 mm")
    assert list(shallow.verdict) == ["same pick", "bending pick fails; nothing passes"]
    assert shallow.attrs["units"]["depth"] == "m"


def test_shear_can_let_a_section_pass():
    """Shear eases the fixed-end moment of a propped beam below wL^2/8, here 7.5 MPa."""
    config = rectangles({"supports": "propped", "loads": [UNIFORM]}, span="4 m")
    arguments = {"deflection_limit": "L/100", "bending_stress_limit": "7.45 MPa"}
    assert list(sweep.lightest(config, **arguments).verdict) == ["bending pick passes"]
    shallow = sweep.lightest(config, depth_limit="400 mm", **arguments)
    assert list(shallow.verdict) == ["no bending pick"]


def test_strengths_are_not_applied():
    weak = WOOD | {"bending_strength": "1 kPa", "shear_strength": "1 kPa"}
    found = sweep.lightest(rectangles(material=[weak]), "L/200")
    assert list(found.section) == ["rectangle 100x400 mm"] * 2


def test_of_equal_masses_the_stiffer_comes_first():
    sizes = [(210, 100), (70, 300), (140, 150)]
    section = [{"shape": "rectangle", "width": f"{b} mm", "depth": f"{h} mm"} for b, h in sizes]
    config = rectangles(section=section, span="4 m")
    expected = [f"rectangle {size} mm" for size in ("70x300", "140x150", "210x100")]
    assert list(sweep.lightest(config, "1 m", top=99).section) == expected
    assert list(sweep.pareto(config).section) == expected[:1]


def test_conditions_on_results_choose_the_candidates():
    found = sweep.lightest(rectangles(), "L/200", where="shear_fraction > 10%")
    assert list(found.section) == ["rectangle 100x400 mm", "rectangle 100x600 mm"]
    assert set(found.verdict) == {"same pick"}


@pytest.mark.parametrize("seed", range(3))
def test_the_front_is_what_nothing_dominates(seed):
    config, expected = random_study(seed), {}
    cases = every_case(config)
    for case, rows in cases[cases.stiff].groupby(CASE):
        both = rows[["mass_per_length", "deflection"]].to_numpy()
        beaten = (both[:, None] > both[None]).all(axis=2).any(axis=1)
        expected[case] = list(rows.section[~beaten])
    found = sweep.pareto(config, ["L/300", "25 mm"])
    assert found.groupby(CASE).section.agg(list).to_dict() == expected
    assert list(found) == [*CASE[:3], "section", "span", "mass_per_length", "deflection"]


def test_the_size_of_blocks_does_not_matter(monkeypatch):
    config = random_study(5)
    picks, front = sweep.lightest(config, "L/300", top=3), sweep.pareto(config)
    monkeypatch.setattr(lightest, "CASES_AT_ONCE", 5)
    monkeypatch.setattr(lightest, "ROWS_A_BLOCK", 9)
    monkeypatch.setattr(pareto, "CASES_AT_ONCE", 21)
    in_pieces = sweep.lightest(config, "L/300", top=3)
    pd.testing.assert_frame_equal(in_pieces.fillna(np.nan), picks, check_dtype=False)
    pd.testing.assert_frame_equal(sweep.pareto(config), front)


JOIST = {"name": "joist", "shape": "rigidity", "EI": "900 kN*m2", "GA": "4000 kN"}
WEIGHED = [JOIST | {"mass_per_length": "4 kg/m"}]


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({}, {"deflection_limit": None}, "give a deflection limit"),
        ({}, {"deflection_limit": 360}, 'like "L/360"'),
        ({}, {"deflection_limit": "360"}, 'like "L/360"'),
        ({}, {"deflection_limit": "L/0"}, "above zero"),
        ({}, {"deflection_limit": "-2 mm"}, "above zero"),
        ({}, {"deflection_limit": "min(bay/360, 20 mm)"}, r"belongs in a \[\[check"),
        ({}, {"deflection_limit": "L/360 + 5 mm"}, r"belongs in a \[\[check"),
        ({}, {"deflection_limit": "20 m_m"}, 'unknown unit "m_m"'),
        ({}, {"depth_limit": "min(L/20, 1 m)"}, "depth limit: .*expected a length"),
        ({}, {"bending_stress_limit": "20 mm"}, "bending stress limit"),
        ({}, {"top": 0}, "at least 1"),
        ({"material": [{"name": "x", "E": "9 GPa", "G": "1 GPa"}]}, {}, 'no mass in material "x"'),
        ({"section": [JOIST]}, {}, '"joist" has no mass;'),
        ({"section": WEIGHED}, {"shear_stress_limit": "1 MPa"}, '"joist" has no shear stress'),
        ({"section": WEIGHED}, {"depth_limit": "1 m"}, '"joist" has no depth'),
    ],
)
def test_mistakes_are_named(changes, arguments, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.lightest(rectangles(**changes), **{"deflection_limit": "L/360"} | arguments)
