import numpy as np
import pytest

from sweep import SweepError, SweepWarning
from sweep.inputs.materials.material_keys import MaterialFile
from sweep.inputs.readers.material_files import read_materials


@pytest.fixture
def materials(tmp_path, context):
    def read(text, **options):
        (tmp_path / "grades.csv").write_text(text, "utf-8")
        return read_materials(MaterialFile(file="grades.csv", **options), context)

    return read


@pytest.mark.parametrize(
    "header",
    [
        "name;E [GPa];G [MPa];nu;density [kg/m3];bending_strength [MPa]",
        "Grade;Young's modulus (GPa);Shear modulus (G) N/mm²;Poisson’s ratio;ρ (kg/m³);f_y_MPa",
        "Strength class;E0,mean;G_mean;ν;ρ_mean;f_m,k\n;kN/mm2;N/mm2;-;kg/m3;N/mm2",
    ],
)
def test_usual_headings(materials, header):
    rows = materials(f"{header}\nC24;11;690;–;420;24\nS355;210;;0,3;7 850;355\n")
    assert rows.names == ["C24", "S355"]
    np.testing.assert_equal(
        rows.values,
        {
            "E": [11e9, 210e9],
            "G": [690e6, np.nan],
            **dict.fromkeys(["E_over_G", "creep", "shear_creep"], (np.nan, np.nan)),
            "nu": [np.nan, 0.3],
            "density": [420, 7850],
            "bending_strength": [24e6, 355e6],
            "shear_strength": [np.nan, np.nan],
        },
    )


def test_one_unit_is_not_forced_on_columns_that_it_cannot_fit(materials):
    text = "name,E,G,density\nC24,11,690,420\n"
    with pytest.raises(SweepError, match=r'no unit for density.*unit = \{ density = "kg/m3" \}'):
        materials(text, unit="GPa")
    with pytest.raises(SweepError, match="units seem to differ"):
        materials(text, unit="GPa", columns={"density": ""})
    rows = materials(text, unit={"E": "GPa", "G": "MPa", "density": "kg/m3"})
    assert [rows.values[key][0] for key in ("E", "G", "density")] == [11e9, 690e6, 420]


def test_rows_without_a_shear_modulus_are_reported(materials):
    with pytest.warns(
        SweepWarning, match="line 2: G and nu are both empty.*\n.*line 3: nu must be"
    ):
        assert materials("name,E,G,nu\nA,9,,\nB,9,,7\nC,9,1,\n", unit="GPa").names == ["C"]


def test_a_mass_is_not_a_shear_modulus(materials):
    with pytest.raises(SweepError, match='"kg/m" is not a unit'):
        materials("name,E [GPa],G [kg/m]\nA,210,42\n")
