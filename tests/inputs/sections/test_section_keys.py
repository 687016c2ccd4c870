"""[[section]] and [[material]] tables: what they expand to, and how mistakes are reported."""

import re

import pytest

import sweep
from sweep.inputs.config import load_study
from tests.mechanics.sections.building import config, flanged, layer, sized, stack

BLOCK = sized("rectangle", width=100, depth=200)
BEAM = flanged("i", 300, 150, 7, 11)


def labels(*tables, **options):
    return list(load_study(config(*tables, **options)).sections.labels)


def test_lists_multiply_out_with_the_last_key_fastest():
    table = {
        "shape": "rectangle",
        "depth": ["200 mm", "300 mm"],
        "width": ["90 mm", "140 mm", "0.2 m"],
    }
    result = sweep.evaluate(config(table))
    sizes = [(width, depth) for depth in (200, 300) for width in (90, 140, 200)]
    assert list(result["section"].values) == [f"rectangle {w}x{d} mm" for w, d in sizes]
    assert result["area"].values == pytest.approx([w * d / 1e6 for w, d in sizes])


def test_labels_are_unique_and_say_what_varies():
    named = BLOCK | {"name": "joist", "depth": ["8 in", "10 in"]}
    assert labels(BLOCK, BLOCK, named, BLOCK | {"depth": "8 in"}) == [
        "rectangle 100x200 mm",
        "rectangle 100x200 mm #2",
        "joist depth=8in",
        "joist depth=10in",
        "rectangle 100 mm x 8 in",
    ]


def test_impossible_combinations_are_left_out_and_counted():
    table = BEAM | {"width": ["5 mm", "150 mm"], "flange_thickness": ["11 mm", "150 mm", "20 mm"]}
    study = load_study(config(table))
    assert list(study.sections.labels) == ["i 300x150x7x11 mm", "i 300x150x7x20 mm"]
    assert "section[1]: left out 4 of 6 sections" in study.notes[0]


def test_a_part_takes_names_tables_and_lists_of_them():
    materials = [{"name": "ply", "E": "4 GPa", "G": ["0.5 GPa", "0.6 GPa"]}]
    choices = ["gl 24h", "ply", {"E": "3 GPa", "G": ["1 GPa", "2 GPa"]}, {"E": "5 GPa", "nu": 0}]
    result = sweep.evaluate(config(BEAM | {"web_material": choices}, materials=materials))
    assert result["web_G"].values / 1e9 == pytest.approx([0.65, 0.5, 0.6, 1, 2, 2.5])


def test_sections_with_their_own_materials_need_no_material_table():
    result = sweep.evaluate(config({"catalogue": ["CLT-E1-3", "PRI-20x9.5"]}, materials=[]))
    assert list(result["material"].values) == ["own"]
    assert (result["shear_fraction"] > 0).all()


@pytest.mark.parametrize("second", [{"G": "700 MPa"}, {"nu": 0.3}])
@pytest.mark.parametrize(
    ("loading", "loads"),
    [
        ("centre", [{"type": "point", "at": 0.5, "value": "1 kN"}]),
        ("third_points", [{"type": "point", "at": at, "value": "1 kN"} for at in (1 / 3, 2 / 3)]),
        ("uniform", [{"type": "uniform", "value": "1 kN/m"}]),
    ],
)
def test_an_apparent_modulus_comes_back_from_the_test_that_measured_it(second, loading, loads):
    material = {"E": "11 GPa", "apparent_span_to_depth": 14, "apparent_loading": loading} | second
    study = config(
        BLOCK,
        materials=[material],
        span="2.8 m",
        beam={"supports": "simple", "loads": loads},
        output={"variables": ["apparent_modulus"]},
    )
    result = sweep.evaluate(study)
    assert result["apparent_modulus"].item() == pytest.approx(11e9, rel=1e-12)
    assert result["E"].item() > 11e9


def test_nu_is_never_derived_from_e_and_g():
    study = config(BLOCK, materials=[{"library": "C24"}], shear_model="cowper")
    assert sweep.evaluate(study)["form_factor"].item() == pytest.approx(1.2)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            BEAM | {"web_thickness": "180 mm"},
            ".web_thickness: 180 mm is wider than the flange (150 mm)",
        ),
        (
            BEAM | {"bottom_width": "0.2 in"},
            ".web_thickness: 7 mm is wider than the flange (0.2 in)",
        ),
        (BEAM | {"flange_thickness": "150 mm"}, ".flange_thickness: 150 mm leaves no web"),
        (BEAM | {"root_radius": "72 mm"}, ".root_radius: 72 mm does not fit beside the web"),
        (flanged("tee", 30, 90, 5, 9, root_radius=22), ".root_radius: 22 mm does not fit along"),
        (flanged("box", 90, 50, 25, 5), ".web_thickness: 25 mm leaves no hollow"),
        (flanged("box", 90, 50, 5, 5, corner_radius=26), ".corner_radius: 26 mm is more than half"),
        (sized("tube", diameter=50, thickness=26), ".thickness: 26 mm is more than half"),
        (sized("tube", diameter=50, thickness=1e-9), ".thickness: 1e-09 mm is vanishingly small"),
        (BLOCK | {"depth": "-1 mm"}, ".depth: -1 mm must be above zero"),
        (BLOCK | {"dept": "1 mm"}, '.dept: unknown key; did you mean "depth"?'),
        (BLOCK | {"web_material": "C24"}, ".web_material: unknown key"),
        ({"shape": "rectangle", "width": "1 m"}, ".depth: this key is required"),
        ({"shape": "rectangel"}, '.shape: no shape "rectangel"; did you mean "rectangle"'),
        ({"catalog": "IPE300"}, '.catalog: unknown key; did you mean "catalogue"?'),
        ({"catalogue": "IPE 301"}, '.catalogue: no section "IPE 301"; did you mean "IPE3'),
        ({"catalogue": "W12"}, '.catalogue: no section "W12"; did you mean "W12*"?'),
        ({"width": "1 m"}, ': give "catalogue", "file" or "shape"'),
        (BEAM | {"web_material": "GL24"}, '.web_material: no material "GL24"; did you mean'),
        (BEAM | {"web_material": {"E": "1 GPa"}}, ".web_material.G: this key is required"),
        (BEAM | {"web_material": 3}, ".web_material: expected the name of a material"),
        (stack(), ".layers: the list is empty"),
        (stack(layer(5, 9), layer(5, 9, E="1 GPa")), ".layers[2].G: this key is required"),
        (stack(layer(5, 9, material="C24", G="1 GPa")), ".layers[1].G: give either material or"),
        (stack(layer(5, 9, material="oak")), '.layers[1].material: no material "oak"'),
        (stack(layer(5, 9, 0), layer(5, 9)), ".layers[1].top_width: only the bottom and the top"),
        (stack(layer(5, 0)), ".layers[1].width: the layer has no width"),
        ({"shape": "rigidity", "EI": "1 kN*m2"}, ".GA: give either GA or an I-joist's K"),
    ],
)
def test_a_faulty_section_is_named(table, message):
    with pytest.raises(sweep.SweepError, match=re.escape("section[2]" + message)):
        load_study(config(BLOCK, table))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"library": "GL24"}, '.library: no material "GL24"; did you mean "GL24h" or "GL24c"?'),
        ({"libary": "C24"}, '.libary: unknown key; did you mean "library"?'),
        ({"E": "10 GPa"}, ".G: this key is required"),
        ({"E": "10 GPa", "nu": 7}, ".nu: 7 is above 0.5"),
        ({"E": "9 GPa", "G": "0.1 GPa", "apparent_span_to_depth": 5}, ".apparent_span_to_depth: "),
        ({"E": "9 GPa", "nu": 0, "apparent_loading": "uniform"}, ".apparent_span_to_depth: this"),
    ],
)
def test_a_faulty_material_is_named(table, message):
    with pytest.raises(sweep.SweepError, match=re.escape("material[1]" + message)):
        load_study(config(BLOCK, materials=[table]))


@pytest.mark.parametrize(
    ("model", "table", "words"),
    [
        ("naca", sized("circle", diameter=9), 'shape "circle"'),
        ("analogy", BEAM, 'shape "i"'),
        ("analogy", stack(layer(5, 9)), 'shape "stack" of one layer'),
        ("cowper", {"catalogue": "UPE100"}, 'shape "channel" (section "UPE100")'),
        ("cowper", BEAM | {"bottom_width": "90 mm"}, 'shape "i" with unequal flanges'),
        (
            "cowper",
            BEAM | {"web_material": "C24"},
            'shape "i" with unequal flanges or a web_material',
        ),
    ],
)
def test_an_undefined_model_is_refused(model, table, words):
    with pytest.raises(
        sweep.SweepError, match=re.escape(f'"{model}" is not defined for the {words}')
    ):
        load_study(config(table, shear_model=["energy", model]))


def test_a_section_that_needs_a_material_says_so():
    with pytest.raises(sweep.SweepError, match=r'section\[2\]: "IPE80" has no material'):
        labels({"catalogue": "CLT"}, {"catalogue": "IPE"}, materials=[])


def test_too_many_sections_are_refused_before_they_are_made():
    sizes = {"from": "1 mm", "to": "1 m", "count": 100_000}
    with pytest.raises(sweep.SweepError, match=r"section\[1\]: 10,000,000,000 sections"):
        labels({"shape": "rectangle", "width": sizes, "depth": sizes})


def section_file(folder, *rows):
    path = folder / "mill.csv"
    head = "name,depth [mm],width [mm],web thickness [mm],flange thickness [mm],area [mm2]"
    path.write_text("\n".join([head, *rows]) + "\n")
    return {"file": str(path), "shape": "i"}


def test_impossible_rows_of_a_file_are_reported_by_line(tmp_path):
    table = section_file(
        tmp_path, "A,100,50,5,10,1400", "B,100,50,60,10,1400", "C,200,50,5,10,1900"
    )
    with pytest.warns(sweep.SweepWarning, match=r"line 3 \(web_thickness: 60 mm is wider"):
        assert labels(table) == ["A", "C"]


def test_a_file_whose_areas_are_not_ours_draws_a_warning(tmp_path):
    table = section_file(tmp_path, "A,100,50,5,10,1400", "B,100,50,10,5,700")
    with pytest.warns(sweep.SweepWarning, match=r'1 of 2 rows \(line 3\); for "B" it is 2 times'):
        assert labels(table) == ["A", "B"]


def test_a_material_file_may_give_nu_for_g(tmp_path):
    path = tmp_path / "materials.csv"
    path.write_text("name,E [GPa],G [GPa],nu\noak,12,0.8,\nbrass,100,,0.25\n")
    result = sweep.evaluate(config(BLOCK, materials=[{"file": str(path)}]))
    assert result["G"].to_series().to_dict() == pytest.approx({"oak": 0.8e9, "brass": 40e9})
