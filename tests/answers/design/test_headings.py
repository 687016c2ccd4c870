"""A reader with only a table's heading reproduces its cells, and its workbook prints whole."""

import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest

import sweep
from tests.charts.studies import rectangles, simple, steps, study, wood

CROSS = {"E": "0 MPa", "G": "52.125 MPa", "density": "430 kg/m3"}
PLIES = [{"thickness": f"{size} mm", "width": "1 m"} for size in (30, 41.5, 30)]
CLT = {"name": "CLT", "shape": "stack", "layers": [PLIES[0], PLIES[1] | CROSS, PLIES[2]]}
WEIGHED = simple() | {
    "loads": [{"type": "self_weight"}, {"type": "uniform", "value": "2.34567 kN/m"}]
}


def heading(kind="span", **changes):
    limit = {"deflection_limit": "L/300"} if kind != "share" else {}
    return sweep.table(study(**changes), kind=kind, **limit).attrs["heading"]


def test_a_span_of_clt_is_reproduced_from_its_heading():
    found = sweep.table(study(section=CLT, beam=WEIGHED), "L/300", step="0.001 mm")

    def read(pattern):
        return map(
            float, re.search(pattern.replace("#", r"([\d.]+)"), found.attrs["heading"]).groups()
        )

    face, core, _, width = (size / 1000 for size in read("# / # / # mm thick, # mm wide"))
    E, G, density = read("Properties: E = # MPa; G = # MPa; density = # kg")
    rolling, core_density = read("layer 2 of E = 0 MPa, G = # MPa, density = # kg")
    (load,), (gravity,) = read("; # kN/m"), read("mass times # m/s2")
    half = face + core / 2
    second_moment = 2 * width * (half**3 - (core / 2) ** 3) / 3
    z = (np.arange(10_000) + 0.5) * face / 10_000 + core / 2
    flow = (half**2 - z**2) / 2 / second_moment  # the shear stress of a unit force
    in_core = (half**2 - (core / 2) ** 2) / 2 / second_moment
    flexibility = width * (2 * face * np.mean(flow**2) / G + core * in_core**2 / rolling) / 1e6
    w = 1000 * load + gravity * width * (2 * face * density + core * core_density)
    span = found["floor, with shear"].item()
    sag = 5 * w * span**4 / (384e6 * E * second_moment) + w * span**2 / 8 * flexibility
    assert sag == pytest.approx(span / 300, rel=1e-5)
    assert [*read(r"EI = # kN\*m2, GA = # kN")] == pytest.approx(
        [1000 * E * second_moment, 1e-3 / flexibility], rel=1e-5
    )


FLITCH = [
    {"points": [[0, 0], [45, 0], [45, 220], [0, 220]]},
    {"points": [[45, 0], [55, 0], [55, 220], [45, 220]], "material": {"E": "200 GPa", "nu": 0.25}},
]
JOIST = {"name": "J", "shape": "i", "depth": "300 mm", "width": "60 mm", "web_thickness": "9.5 mm"}
JOIST |= {"flange_thickness": "39 mm", "web_material": {"E": "3800 MPa", "G": "1080 MPa"}}
WEDGE = {"shape": "stack", "layers": [PLIES[0] | {"top_width": "0.5 m"}]}
BAYS = {"bays": ["L", "0.125 * L"], "loads": simple()["loads"]}
TAPER = [{"at": 0, "factor": 0.654321}, {"at": 0.333333, "factor": 1}]


@pytest.mark.parametrize("kind", ["span", "load", "share"])
@pytest.mark.parametrize(
    ("changes", "phrases"),
    [
        ({"section": JOIST}, ["web thickness 9.5 mm", "web of E = 3800 MPa, G = 1080 MPa"]),
        (
            {"section": {"shape": "outline", "unit": "mm", "regions": FLITCH}},
            ["(45, 0) (55, 0) (55, 220) (45, 220)", "region 2 of E = 200000 MPa, G = 80000 MPa"],
        ),
        ({"section": WEDGE}, ["1000 mm wide at their bottoms and 500 mm at their tops"]),
        ({"section": {"catalogue": "IPE300"}}, ["depth 300 mm", "root radius 15 mm"]),
        ({"section": {"shape": "rigidity", "EI": "912.345 kN*m2", "K": "80 kN"}}, ["GA 10 kN"]),
        ({"beam": simple() | {"taper": TAPER}}, ["0.654321 at 0", "at 0.333333 L", "EI is f³"]),
        ({"beam": BAYS}, ["pin at 1.125 L"]),
        ({"material": wood() | {"nu": 0.21}, "shear_model": "cowper"}, ["nu = 0.21"]),
        (
            {"material": [wood(f"m{n}", f"{500 + n} MPa") for n in range(20)]},
            ['Material "m13": E = 12000 MPa; G = 513 MPa.'],
        ),
    ],
)
def test_every_kind_of_table_states_what_it_rests_on(kind, changes, phrases):
    said = heading(kind, span="4 m", **changes)
    assert [phrase for phrase in phrases if phrase not in said] == []
    assert "density" not in said


def test_a_position_in_spans_and_metres_is_stated_whole():
    beam = BAYS | {"bays": ["L", "2.5 m"]}
    assert "pin at 0, pin at L, pin at L + 2.5 m." in heading("share", beam=beam)


def test_strengths_by_part_and_lists_of_factors_are_stated():
    layers = [PLIES[0] | {"tension_strength": "14.5 MPa"}, PLIES[1] | CROSS, PLIES[2]]
    beam = simple() | {"loads": [simple()["loads"][0] | {"case": "dead"}]}
    check = {"name": "ULS", "factors": {"dead": [1, 1.35]}, "bending_stress": "bending_strength"}
    material = wood() | {"bending_strength": "24 MPa", "shear_strength": "4 MPa"}
    said = heading(section=CLT | {"layers": layers}, beam=beam, check=check, material=material)
    for phrase in ("layer 1 of the study's material, tension_strength = 14.5 MPa", "(1 or 1.35) ×"):
        assert phrase in said
    assert "each part to its own" in said
    assert "shear_strength" not in said


def test_labels_that_say_all_are_not_repeated_and_what_is_left_out_is_said():
    many = rectangles(depth=steps("200 mm", "900 mm", 701))
    assert "Section" not in heading(section=many)
    assert "first and the last of 701 sections" in heading(section=many | {"name": "B"})


def wide_table(path):
    checks = [{"name": "serviceability in winter", "deflection": "bay/300", "frequency": "1 Hz"}]
    sections = [CLT | {"name": f"PANEL {n}"} for n in range(3)]
    config = study(section=sections, check=checks, span=steps("2 m", "7 m", 11))
    return sweep.table(config, kind="load", output=path).attrs["heading"]


def test_a_wide_workbook_breaks_between_spans_and_each_page_has_the_heading(tmp_path):
    said = wide_table(tmp_path / "t.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx")["Table"]
    starts = [1, *(one.id for one in sheet.col_breaks.brk)]
    assert len(starts) > 1
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage  # or Excel ignores the breaks
    widths = [sheet.column_dimensions[cell.column_letter].width for cell in sheet[1]]
    for start, stop in zip(starts, [*starts[1:], None], strict=True):
        *notes, span, part = (row[start] for row in list(sheet.values)[:-3])
        assert " ".join(filter(None, notes)).split() == said.split()
        assert (span[-2:], part) == (" m", "with shear [kN/m]")
        inches = (widths[0] + sum(widths[start:stop])) * 7 / 96  # seven pixels a digit
        assert inches * sheet.page_setup.scale / 100 < 11 - 0.8


@pytest.mark.skipif(not (shutil.which("soffice") and shutil.which("pdftotext")), reason="no office")
def test_each_printed_page_is_whole(tmp_path):
    said = wide_table(tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    for name, code in (("letter", 1), ("a4", 9)):
        book["Table"].page_setup.paperSize = code
        book.save(tmp_path / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "letter.xlsx", "a4.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name in ("letter", "a4"):
        text = subprocess.check_output(["pdftotext", "-layout", tmp_path / f"{name}.pdf", "-"])
        pages = [" ".join(page.split()) for page in text.decode().split("\f")[:-1]]
        assert sum(page.count("governs") for page in pages) == 11
        for page in pages:
            assert " ".join(said.split()) in page
            assert page.count("governs") == page.count("with shear") - said.count("with shear")
            assert page.count("PANEL 2") == 2
