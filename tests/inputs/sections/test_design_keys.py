"""Named properties, stated masses, sawn sizes, and sections that leave out a modulus."""

import numpy as np
import pytest

import sweep
from tests.mechanics.sections.building import INCH, config, layer, sized, stack

JOIST = {"shape": "rigidity", "EI": "500 kN*m2", "GA": "3000 kN"}


@pytest.mark.parametrize(
    "table", [{"catalogue": "2x10"}, JOIST, sized("circle", diameter=80), stack(layer(90, 40))]
)
def test_every_kind_of_section_takes_and_sweeps_named_properties(table):
    result = sweep.evaluate(config(table | {"size_factor": [1, 1.1], "moment_capacity": "4 kN*m"}))
    assert list(result["size_factor"].values) == [1, 1.1]
    assert list(result["moment_capacity"].values) == [4000, 4000]
    assert "shear_capacity" not in result.coords
    assert result["section"].values[1].endswith(" size_factor=1.1")


def test_a_catalogue_section_takes_a_mass():
    tables = (
        {"catalogue": "CLT-E1-3", "density": ["400 kg/m3", "500 kg/m3"]},
        {"catalogue": ["PRI-20x9.5", "IPE100"], "mass_per_length": "3 kg/m"},
        {"catalogue": "2x4"},
    )
    beam = {"supports": "simple", "loads": [{"type": "self_weight"}]}
    result = sweep.evaluate(config(*tables, materials=[{"library": "C24"}], beam=beam))
    expected = [42, 52.5, 3, 3, 420 * 1.5 * 3.5 * INCH**2]
    assert result["mass_per_length"].values.ravel() == pytest.approx(expected)
    assert (result["deflection"] > 0).all()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"catalogue": "PRI", "density": "400 kg/m3"}, "density: .* has no area"),
        ({"catalogue": ["CLT", "2x4"], "creep": 1}, 'creep: "2x4" takes the swept material'),
        ({"catalogue": "CLT", "density": "1 kg/m3", "mass_per_length": "1 kg/m"}, "either"),
        (stack(layer(9, 9, creep=1)), r"layers\[1\].creep: this layer takes the swept"),
        (stack(layer(9, 9, E="0 MPa", G="50 MPa")), "every layer has an E of zero"),
        (stack(layer(9, 9, E="0 MPa", E_over_G=16)), "where E is zero, give G"),
        ({"shape": "rigidity", "EI": "5 kN*m2"}, "GA: give either GA or"),
    ],
)
def test_a_value_that_cannot_apply_is_refused(table, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.evaluate(config(table))


def test_sawn_lumber_has_its_dressed_sizes():
    sizes = sweep.catalogue("sawn").set_index("name")[["width", "depth"]] / INCH
    dressed = {"2x6": [1.5, 5.5], "2x10": [1.5, 9.25], "4x12": [3.5, 11.25], "6x10": [5.5, 9.5]}
    np.testing.assert_allclose(sizes.loc[list(dressed)], list(dressed.values()))


def test_a_pattern_that_matches_other_sections_passes_over_sawn_lumber():
    def chosen(pattern):
        return list(sweep.evaluate(config({"catalogue": pattern}))["section"].values)

    assert len(chosen("*")) == 1799
    assert "2x10" not in chosen("*x10")
    assert chosen("2x1?") == ["2x10", "2x12", "2x14"]


def test_cross_plies_without_stiffness_give_the_swedish_handbook_stress():
    along, across = {"E": "11000 MPa", "G": "690 MPa"}, {"E": "0 MPa", "G": "50 MPa"}
    plies = [layer(20, 1000, **across) if i % 2 else layer(40, 1000, **along) for i in range(5)]
    beam = {"supports": "simple", "loads": [{"type": "uniform", "value": "4.32 kN/m"}]}
    output = {"variables": ["bending_stress", "deflection"]}
    result = sweep.evaluate(config(stack(*plies), beam=beam, span="4.5 m", output=output))
    assert result["bending_stress"].item() == pytest.approx(2.88e6, abs=0.005e6)
    assert result["deflection"].item() * 1.1 / 4.32 == pytest.approx(1.89e-3, rel=0.025)


def test_nothing_needs_a_shear_modulus_under_none():
    tables = (
        sized("rectangle", width=50, depth=100),
        stack(layer(50, 50), layer(50, 50, E="10 GPa")),
        {"shape": "rigidity", "EI": f"{10e6 * 0.05 * 0.1**3 / 12} kN*m2"},
    )
    result = sweep.evaluate(config(*tables, materials=[{"E": "10 GPa"}], shear_model="none"))
    assert result["deflection"].values.ravel() == pytest.approx([0.0135] * 3)
    assert not result["shear_fraction"].any()
    assert not result["form_factor"].isel(section=[0, 1]).any()


def test_a_layer_with_moduli_that_no_material_has_is_pointed_out():
    table = stack(layer(9, 9), layer(9, 9, E="11000 GPa", G="690 MPa"))
    with pytest.warns(sweep.SweepWarning, match=r"section\[1\].layers\[2\]"):
        sweep.evaluate(config(table))
