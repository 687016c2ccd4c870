"""The report: its size and its data."""

import base64
import json
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sweep
from tests.charts import studies as book
from tests.charts.studies import HOSTILE, rectangles, simple, steps, study, wood
from tests.studies import ROOT

SMALL = study(
    section=[rectangles() | {"name": "joist"}, rectangles(depth="700 mm") | {"name": HOSTILE}],
    material=[wood(), wood(HOSTILE, "300 MPa")],
    beam=[simple(), simple(HOSTILE, "15 kN/m")],
)


CHECKS = [
    {"name": "sag", "deflection": "bay/300"},
    {"name": "strength", "bending_stress": "9 MPa"},
    {"name": "bounce", "frequency": "1 Hz"},
]


def data_of(path):
    found = re.search(r'<script id="data"[^>]*>(.*?)</script>', path.read_text(encoding="utf-8"))
    data = json.loads(found[1])
    data["labels"] = {one["name"]: one["labels"] for one in data["dimensions"]}
    data["spans"] = data["dimensions"][4].get("values")
    shape = [*map(len, data["labels"].values())]
    for name in ("shares", "deflections"):
        data[name] = np.frombuffer(base64.b64decode(data[name]), "<f4").reshape(shape)
    return data


def test_a_huge_study_is_thinned_to_true_cases_and_says_so(tmp_path):
    sections = rectangles(depth=steps("100 mm", "6099 mm", 6000)) | {"name": "<" * 80}
    beams = simple(value=steps("5 kN/m", "304 kN/m", 300))
    config = study(section=sections, beam=beams, span=steps("1 m", "20 m", 1901))
    path = sweep.report(config, tmp_path / "huge.html")
    data = data_of(path)
    beam_count, _, _, section_count, span_count = data["shares"].shape
    assert path.stat().st_size < 15_000_000
    assert f"{data['shares'].size:,} of 3,421,800,000 cases" in data["about"]
    for part in (f"{beam_count} of 300 beams", f"{section_count:,} of 6,000 sections"):
        assert part in data["about"]
    spans = np.array(data["spans"])
    assert (len(np.unique(spans)), spans[0], spans[-1]) == (span_count, 1, 20)
    assert_allclose(spans, spans.round(2))
    assert {*range(1, 11), 12} <= set(spans.round(9))
    depths = np.array([float(re.findall(r"\d+", n)[-1]) for n in data["labels"]["section"]]) / 1000
    assert_allclose(data["shares"][-1, 0, 0], book.share(spans / depths[:, None]), rtol=1e-6)


def test_a_thinned_study_keeps_all_checks_of_a_beam(tmp_path):
    beams = simple(value=steps("5 kN/m", "104 kN/m", 100))
    data = data_of(sweep.report(study(beam=beams, check=CHECKS, span="4 m"), tmp_path / "a.html"))
    assert "198 of 300 beams" in data["about"]
    named = [f"{data['beams'][beam]}: {data['checks'][check]}" for beam, check in data["entries"]]
    assert named == data["labels"]["beam"]
    assert [check for _, check in data["entries"]] == [0, 1, 2] * 66


def test_conditions_and_units(tmp_path):
    where = ["section = joist", "shear_fraction > 10%"]
    data = data_of(sweep.report(SMALL, tmp_path / "a.html", where=where, units="us"))
    spans = np.array(data["spans"]) * 0.3048
    total = book.bending(spans, 0.1, 0.4) + book.shear(spans, 0.1, 0.4)
    expected = np.where(book.share(spans / 0.4) > 0.1, total / 0.0254, np.nan)
    assert_allclose(data["deflections"][0, 0, 0, 0], expected, rtol=1e-6)
    assert data["units"] == {"span": "ft", "size": "in"}
    assert "nothing was thinned" in data["about"]


def test_command_keeps_a_users_file(cli, tmp_path, monkeypatch):
    config = ROOT / "configs" / "sandwich-panel.toml"
    monkeypatch.chdir(tmp_path)
    Path("report.html").write_text("mine")
    assert cli("report", config).code == 2
    assert ".html" in cli("report", config, "-o", "a.pdf").err
    assert cli("report", config, "--overwrite", "--where", "span > 1 km").code == 2
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("report.html", "mine")]
    assert cli("report", config, "--overwrite", "--shear-above", "5%").code == 0
    assert data_of(Path("report.html"))["threshold"] == 0.05


def test_a_member_that_fails_at_short_spans_has_the_tables_range(tmp_path):
    settling = [*simple()["loads"], {"type": "settlement", "value": "10 mm", "at": 1}]
    config = study(beam=simple() | {"loads": settling}, check=CHECKS[:1])
    with pytest.warns(sweep.SweepWarning, match="short spans fail"):
        start, end = sweep.table(config).iloc[0][["floor, range from", "floor, range to"]]
    passing = data_of(sweep.report(config, tmp_path / "a.html"))["passing"]
    assert passing["cells"][0][0] == f"{start:.2f} to {end:.2f} m"
    assert passing["rules"] == ["sag: deflection at most bay/300"]
