"""The reading at no load is subtracted from the others."""

import pytest

import sweep
from sweep import SweepWarning

BAR = {"shape": "rectangle", "width": "100 mm", "depth": "200 mm"}
E, G = 11e9, 690e6
# Made with E = 70 GPa, for a cantilever that sags under its own weight.
STRIP = {
    300: (0.29, 1.49, 2.70, 3.90),
    450: (1.45, 5.52, 9.59, 13.66),
    600: (4.6, 14.24, 23.88, 33.53),
}


def millimetres(span, load):
    return 1e6 * load * (span**3 / (48 * E * 0.1 * 0.2**3 / 12) + span / (4 * G * 0.02 * 5 / 6))


def fitted(folder, rows, first="specimen"):
    path = folder / "tests.csv"
    lines = [f"{first},span [m],load [kN],deflection [mm]", *(",".join(map(str, r)) for r in rows)]
    path.write_text("\n".join(lines))
    result = sweep.fit(path, BAR)
    return result.E, result.G


def series(name, span, zero, sign=1):
    return [(name, span, load, zero + sign * millimetres(span, load)) for load in (0, 2, 4)]


def test_a_strip_that_sags_under_its_own_weight(cli, tmp_path):
    rows = [f"{span},{n},{at}" for span, readings in STRIP.items() for n, at in enumerate(readings)]
    (tmp_path / "a.csv").write_text("\n".join(["span [mm],load [N],deflection [mm]", *rows]))
    loading = tmp_path / "a.toml"
    loading.write_text(
        '[[beam]]\nsupports = "cantilever"\nloads = [{ type = "point", value = "1 N", at = 1 }]'
    )
    section = "rectangle", "width=20mm", "depth=4mm"
    result = cli("fit", tmp_path / "a.csv", *section, "--loading", loading)
    assert float(result.out.splitlines()[2].split()[0]) == pytest.approx(70_000, rel=2e-3)
    assert "subtracted the reading at no load from the others of its span: lines 2, 6" in result.err


@pytest.mark.parametrize("sign", [1, -1], ids=["rising", "falling"])
def test_each_specimen_has_its_own_zero_in_any_order(tmp_path, sign):
    rows = series("A", 1, 20, sign) + series("B", 1, -3, sign) + series("A", 3, 0, sign)
    assert fitted(tmp_path, sorted(rows, key=lambda row: -row[2])) == pytest.approx((E, G))


def test_a_gauge_may_be_zeroed_anew_and_rows_may_be_numbered(tmp_path):
    rows = series("", 1, 5) + series("", 1, 7) + series("", 3, 2) + [("", 3, 0, 2.4)]
    numbered = [(number, *row[1:]) for number, row in enumerate(rows)]
    assert fitted(tmp_path, numbered, "test") == pytest.approx((E, G))


def test_a_span_without_such_a_reading_is_named(tmp_path):
    with pytest.warns(SweepWarning, match="lines 5-6: no reading at no load has the same span"):
        assert fitted(tmp_path, series("A", 1, 5) + series("A", 3, 0)[1:]) == pytest.approx((E, G))
