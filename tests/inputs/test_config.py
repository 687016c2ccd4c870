import sys

import numpy as np
import pytest

import sweep
from tests.studies import ROOT, UNIFORM, command, finish, mixed

GOOD = """
span = "4 m"
[[section]]
shape = "rectangle"
width = "90 mm"
depth = "300 mm"
[[material]]
library = "C24"
[[beam]]
supports = "simple"
loads = [{ type = "uniform", value = "5 kN/m" }]
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("span =", "spam =", 'spam: unknown key; did you mean "span"?'),
        ('"4 m"', "4", "span: "),
        ('"4 m"', '"4 kN"', "span: "),
        ('"4 m"', '"-4 m"', "span: -4 m must be above zero"),
        ('"4 m"', '"inf m"', "span: "),
        ('"4 m"', "[]", "span: the list is empty"),
        ('"4 m"', '{ from = "1 m", to = "2 m" }', 'span: a range needs "from", "to", and one of'),
        ('"4 m"', '"4 m"\nshear_model = "enrgy"', 'shear_model: no shear model "enrgy"; did you'),
        ('"4 m"', '"4 m"\noutput = { variables = ["sag"] }', 'output.variables: no variable "sag"'),
        ('"4 m"', '"4 m"\noutput = { dtype = "int8" }', "output.dtype: "),
        ('"90 mm"', '"nan mm"', "section[1].width: "),
        ('"simple"', '"simpel"', 'beam[1].supports: no supports "simpel"; did you mean "simple"?'),
        ('"5 kN/m"', '"5 kN"', "beam[1].loads[1].value: "),
        ('"uniform"', '"udl"', 'beam[1].loads[1].type: no type "udl"'),
        ('supports = "simple"', "", "beam[1].supports: this key is required"),
    ],
)
def test_a_mistake_names_the_file_and_the_key_before_any_work(cli, tmp_path, old, new, message):
    config = tmp_path / "floor.toml"
    config.write_text(GOOD.replace(old, new))
    result = cli("run", config, "-o", tmp_path / "out.zarr")
    assert result.code == 2
    assert result.err.startswith(f"error: {config}: {message}")
    assert not (tmp_path / "out.zarr").exists()


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ({"from": "1 m", "to": "1.4 m", "step": "100 mm"}, [1, 1.1, 1.2, 1.3, 1.4]),
        ({"from": "1 m", "to": "2 m", "step": "0.4 m"}, [1, 1.4, 1.8, 2]),
        ({"from": "3 m", "to": "1 m", "count": 3}, [3, 2, 1]),
        (["9 m", {"from": "1 m", "to": "2 m", "count": 2}, "2000 mm"], [9, 1, 2]),
    ],
)
def test_ranges_include_both_ends_and_land_on_round_numbers(span, expected):
    assert sweep.evaluate(mixed(span=span)).span.values.tolist() == expected


def test_a_log_range_has_equal_ratios():
    span = {"from": "1 m", "to": "16 m", "count": 5, "spacing": "log"}
    np.testing.assert_allclose(sweep.evaluate(mixed(span=span)).span, [1, 2, 4, 8, 16], rtol=1e-14)


def test_self_weight_needs_a_density():
    config = mixed(material=[{"name": "foam", "E": "1 GPa", "nu": 0.3}])
    with pytest.raises(sweep.SweepError, match=r'"weighed" carries its self_weight.*"foam"'):
        sweep.evaluate(config)


def test_apparent_modulus_is_refused_on_springs():
    supports = [{"type": "fixed", "at": 0}, {"type": "spring", "at": 1, "stiffness": "1 kN/mm"}]
    beams = [{"supports": supports, "loads": [UNIFORM]}]
    with pytest.raises(sweep.SweepError, match="not defined for a beam on springs"):
        sweep.evaluate(mixed(beam=beams, output={"variables": "apparent_modulus"}))


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is Linux's")
@pytest.mark.parametrize(
    "changes",
    [
        {'"4 m"': '{ from = "1 m", to = "2 m", count = 1e12 }'},
        {'"4 m"': '{ from = "1 m", to = "2 m", step = "1e-12 m" }'},
        dict.fromkeys(['"90 mm"', '"300 mm"'], '{ from = "1 m", to = "2 m", count = 1e5 }'),
    ],
)
def test_an_absurd_size_is_refused_under_a_memory_cap(tmp_path, changes):
    text = GOOD
    for old, new in changes.items():
        text = text.replace(old, new)
    (tmp_path / "vast.toml").write_text(text)
    capped = ["sh", "-c", 'ulimit -d 1000000 && exec "$@"', "sh", *command("run", "vast.toml")]
    result = finish(capped, cwd=tmp_path)
    assert result.returncode == 2
    assert "more than the limit of" in result.stderr


def test_the_quick_start_has_ten_million_cases_in_under_a_gigabyte(cli, tmp_path):
    result = cli("run", ROOT / "configs/quickstart.toml", "-o", tmp_path / "q.zarr", "--dry-run")
    cases, size, *_ = result.out.splitlines()
    assert int(cases.split()[0].replace(",", "")) >= 10_000_000
    assert " MB in " in size
    assert not (tmp_path / "q.zarr").exists()
