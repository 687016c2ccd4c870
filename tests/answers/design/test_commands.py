import csv
import io
import json

import openpyxl
import pytest
from markdown_it import MarkdownIt

import sweep
from tests.studies import ROOT

FLOOR = ROOT / "configs" / "glulam-floor.toml"
LIMIT = ("--deflection-limit", "L/360")
COMMANDS = [
    ("critical",),
    ("lightest", *LIMIT),
    ("lightest", "--pareto"),
    ("table", *LIMIT),
    ("table", "--kind", "share"),
]
NAMES = ["=1+1", "@SUM(A1)", "a|b\\|c", "<b>x</b> &amp;", "[red]*x* _y_ `z`", "[a](b)", "#N/A"]


def odd_config(folder, names):
    """Each name labels a section and a beam, and the first also the material."""
    text = f'span = "4 m"\n[[material]]\nname = {json.dumps(names[0])}\n'
    text += 'E = "12 GPa"\nG = "1 GPa"\ndensity = "500 kg/m3"\n'
    for index, name in enumerate(map(json.dumps, names)):
        text += f'[[section]]\nname = {name}\nshape = "circle"\ndiameter = "{300 + index} mm"\n'
        text += f'[[beam]]\nname = {name}\nsupports = "simple"\n'
        text += 'loads = [{ type = "uniform", value = "1 kN/m" }]\n'
    (folder / "odd.toml").write_text(text)
    return folder / "odd.toml"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("design") / "floor.zarr"
    sweep.run(FLOOR, path)
    return path


@pytest.mark.parametrize("command", COMMANDS)
def test_a_store_and_its_config_agree(cli, store, command):
    options = ("--where", "depth >= 400 mm", "--format", "csv")
    from_store, from_config = (cli(*command, source, *options) for source in (store, FLOOR))
    assert from_store == from_config
    assert from_store.code == 0
    assert from_store.out.count("rectangle") > 10


def test_the_command_prints_what_python_returns_in_the_units_asked(cli):
    options = ("--top", 2, "--depth-limit", "30 in", "--units", "us", "--format", "json")
    rows = json.loads(cli("lightest", FLOOR, *LIMIT, *options).out)
    found = sweep.lightest(FLOOR, "L/360", top=2, depth_limit="30 in")
    assert [row["section"] or "" for row in rows] == list(found.section.fillna(""))
    assert rows[0]["depth [in]"] == pytest.approx(found.depth[0] / 0.0254)
    assert "nothing passes" in {row["verdict"] for row in rows}


def test_columns_line_up_across_beams(cli):
    lines = cli("critical", FLOOR).out.splitlines()
    assert {line.index("rectangle") for line in lines[2:]} == {lines[0].index("section")}


@pytest.mark.parametrize("command", COMMANDS)
def test_conditions_that_nothing_meets_leave_no_section(cli, command):
    result = cli(*command, FLOOR, "--where", "mass_per_length < 1 kg/m")
    assert result.code == 0
    assert "section" in result.out
    assert "rectangle" not in result.out


def test_the_range_of_the_search_is_stated(cli):
    result = cli("critical", FLOOR, "--where", "span <= 5 m")
    assert "from 0.001 m to 5 m" in result.err
    assert "always above" in result.out


@pytest.mark.parametrize(
    "command",
    [
        ("lightest",),
        ("lightest", "--pareto", "--top", "2"),
        ("table",),
        ("table", *LIMIT, "--format", "csv", "-o", "table.md"),
    ],
)
def test_a_mistake_prints_no_rows(cli, command):
    result = cli(*command, FLOOR)
    assert (result.code, result.out) == (2, "")
    assert result.err.startswith("error: ")


@pytest.mark.parametrize("command", COMMANDS)
def test_names_are_no_formulas_in_csv(cli, tmp_path, command):
    out = cli(*command, odd_config(tmp_path, NAMES), "--format", "csv").out
    cells = [cell for row in csv.reader(io.StringIO(out)) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(("=", "@")) for cell in cells)


@pytest.mark.parametrize("command", COMMANDS)
def test_names_do_not_command_the_terminal(cli, tmp_path, command):
    result = cli(*command, odd_config(tmp_path, ["a\x1b[2Jb", "c\u202ed"]))
    shown = result.out + result.err
    assert "2Jb" in shown
    assert not {"\x1b", "\u202e"} & set(shown)


def test_names_are_text_in_a_workbook(cli, tmp_path):
    config, path = odd_config(tmp_path, NAMES), tmp_path / "table.xlsx"
    assert cli("table", config, *LIMIT, "-o", path).code == 0
    book = openpyxl.load_workbook(path)
    assert [cell.value for cell in book["Table"]["C"][1:]] == NAMES
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}


def test_names_are_text_in_markdown(cli, tmp_path):
    out = cli("table", odd_config(tmp_path, NAMES), *LIMIT).out
    tokens = MarkdownIt().enable("table").parse(out)
    cells = [token.children for token in tokens if token.type == "inline"][1:]
    assert {part.type for cell in cells for part in cell} == {"text"}
    texts = ["".join(part.content for part in cell) for cell in cells]
    assert texts[1 : len(NAMES) + 1] == NAMES
    assert texts[:: len(NAMES) + 1] == ["section", *NAMES]
