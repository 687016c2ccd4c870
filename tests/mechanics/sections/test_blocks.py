"""Properties over the axes of a study."""

from dataclasses import asdict, fields

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sweep
from sweep.inputs.config import load_study
from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.section_dimensions import first_without_mass
from sweep.study.sections import Sections
from tests.mechanics.sections.building import block, config, flanged, layer, outline, sized, stack
from tests.studies import ROOT

WHOLE = slice(None)
MATERIALS = [{"library": ["S355", "C24", "C30/37"]}]
JOIST = {"shape": "rigidity", "EI": "500 kN*m2", "GA": "3000 kN", "mass_per_length": "4 kg/m"}
PLAIN = [{"catalogue": "IPE1?0"}, JOIST, sized("circle", diameter=80)]
PANEL = stack(layer(1, 500, material="S275"), layer(60, 500) | {"thickness": ["4 cm", "6 cm"]})
MIXED = [
    *PLAIN,
    PANEL,
    {"catalogue": "CLT-E1-3"},
    flanged("i", 30, 9, 1, 4) | {"web_material": "C16"},
]
MESHED = [
    outline(block(0, 0, 40, 90), scale=[1, 2]),
    *MIXED[1:],
    outline(block(0, 0, 40, 90), {"points": block(-20, 90, 60, 99), "material": "S275"}),
    {"catalogue": "L4X3X1/2", "lateral": ["free", "restrained"]},
]
STUDIES = {
    "plain": config(*PLAIN, materials=MATERIALS, shear_model=["energy", "cowper", "none", "peak"]),
    "mixed": config(*MIXED, materials=MATERIALS, shear_model=["peak", "none", "energy"]),
    "meshed": config(*MESHED, materials=MATERIALS, shear_model=["elasticity", "none", "energy"]),
}


@pytest.fixture(scope="module", params=STUDIES)
def study(request):
    return load_study(STUDIES[request.param])


def solved(study):
    return SectionProperties(study.sections, study.materials, study.shear_models, stresses=True)


@given(data=st.data())
def test_any_block_has_the_bits_of_the_whole(study, data):
    shape = study.shape[1:4]
    starts = [data.draw(st.integers(0, size - 1)) for size in shape]
    cuts = tuple(slice(start, start + data.draw(st.integers(1, 6))) for start in starts)
    whole, part = solved(study).block(WHOLE, WHOLE, WHOLE), solved(study).block(*cuts)
    for field in fields(part):
        expected = np.broadcast_to(getattr(whole, field.name), shape)[cuts]
        found = getattr(part, field.name)
        assert found.ndim == 3
        np.testing.assert_array_equal(np.broadcast_to(found, expected.shape), expected)


def test_sections_keep_their_layers_when_taken_and_rebuilt(study):
    order = np.arange(len(study.sections))[::-1]
    taken = Sections(**asdict(study.sections.take(order)))
    found = SectionProperties(taken, study.materials, study.shear_models).block(WHOLE, WHOLE, WHOLE)
    np.testing.assert_array_equal(found.GA, solved(study).block(WHOLE, WHOLE, WHOLE).GA[..., order])


@pytest.mark.parametrize("name", STUDIES)
def test_a_sweep_agrees_with_each_section_examined_alone(name):
    result = sweep.evaluate(STUDIES[name]).squeeze(["beam", "span"])
    for label in result["section"].values:
        report = sweep.section(STUDIES[name], label, material="C30/37")
        case = result.sel(section=label, material="C30/37")
        assert case["mass_per_length"].item() == pytest.approx(report.mass_per_length, nan_ok=True)
        for row in report.models.itertuples():
            if row.shear_model in result["shear_model"]:
                one = case.sel(shear_model=row.shear_model)
                assert one["form_factor"].item() == pytest.approx(row.form_factor, nan_ok=True)
                expected = 1000 * (3**3 / (48 * report.EI) + 3 / (4 * row.GA))
                assert one["deflection"].item() == pytest.approx(expected)


def test_form_factors_have_a_material_axis_only_where_it_matters():
    assert sweep.evaluate(config(*PLAIN))["form_factor"].dims == ("shear_model", "section")
    for study in STUDIES.values():
        assert sweep.evaluate(study)["form_factor"].dims == ("shear_model", "material", "section")


def test_mass_and_bending_stress_count_each_layer():
    table = stack(layer(100, 50), layer(20, 50, E="110 GPa", G="1 GPa", density="8000 kg/m3"))
    study = config(table, materials=[{"library": "C24"}], output={"variables": ["bending_stress"]})
    result = sweep.evaluate(study)
    assert result["mass_per_length"].item() == pytest.approx(420 * 0.005 + 8000 * 0.001)
    # Transformed to timber, the plate is 500 mm wide and the centroid is 90 mm up.
    second_moment = 50 * 100**3 / 12 + 5000 * 40**2 + 500 * 20**3 / 12 + 10_000 * 20**2
    assert result["bending_stress"].item() == pytest.approx(1e6 * 10 * 750e3 * 30 / second_moment)


def test_swept_sizes_are_coordinates():
    result = sweep.evaluate(STUDIES["mixed"])
    panels = result.isel(section=result["shape"].values == "stack")
    assert panels["layer2_thickness"].values == pytest.approx([0.04, 0.06, 0.035])
    assert panels["depth"].values == pytest.approx([0.041, 0.061, 0.105])
    circle = result.sel(section="circle 80 mm")
    assert circle["depth"] == circle["diameter"] == 0.08
    assert np.isnan(circle["width"])
    assert "bottom_width" not in result.coords


@pytest.mark.parametrize(
    ("tables", "materials", "expected"),
    [
        (PLAIN, MATERIALS, None),
        (MIXED, MATERIALS, ("CLT-E1-3", "S355")),
        ([{"catalogue": "PRI-20x9.5"}], [], ("PRI-20x9.5", "own")),
        ([JOIST], [], None),
        (PLAIN, [*MATERIALS, {"name": "x", "E": "1 GPa", "nu": 0}], ("IPE100", "x")),
    ],
)
def test_a_pair_without_mass_is_found(tables, materials, expected):
    study = load_study(config(*tables, materials=materials))
    assert first_without_mass(study.sections, study.materials) == expected


@pytest.mark.parametrize("name", ["naca-wing-beams", "clt-floor", "sandwich-panel", "shear-models"])
def test_in_each_example_shear_matters_less_as_the_span_grows(name):
    shares = sweep.evaluate(ROOT / "configs" / f"{name}.toml")["shear_fraction"]
    assert ((shares > 0) & (shares < 1)).all()
    assert (shares.diff("span") < 0).all()
