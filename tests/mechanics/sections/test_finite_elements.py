"""Against sectionproperties, whose results are in finite_elements.csv."""

from pathlib import Path

import pandas as pd
import pytest

import sweep
from tests.mechanics.sections.building import sized
from tests.studies import ROOT

MODELS = ["energy", "jourawski", "cowper", "peak", "naca", "web"]


def ratios_to_finite_elements():
    """Ours over theirs. With no material, `cowper` takes nu = 0, as they did."""
    reference = pd.read_csv(Path(__file__).with_name("finite_elements.csv"), comment="#")
    rows = []
    for _, row in reference.iterrows():
        report = sweep.section(sized(row["shape"], **row["depth":"thickness"].dropna()))
        shear_areas = report.models.set_index("shear_model")["shear_area"]
        rows.append(
            {"shape": row["shape"], "area": 1e6 * report.area / row["area"]}
            | {"second_moment": 1e12 * report.second_moment / row["second_moment"]}
            | dict(1e6 * shear_areas / row["shear_area"])
        )
    return pd.DataFrame(rows)


def table_rows(ratios):
    def spread(values):
        low, high = (round(100 * (value - 1), 1) + 0.0 for value in (values.min(), values.max()))
        return "" if values.isna().all() else f"{low:+.1f} to {high:+.1f}"

    return [
        f"| `{shape}` | {len(rows)} | " + " | ".join(spread(rows[name]) for name in MODELS) + " |"
        for shape, rows in ratios.groupby("shape", sort=False)
    ]


@pytest.fixture(scope="module")
def ratios():
    return ratios_to_finite_elements()


def test_geometry_agrees_as_far_as_their_polygons_follow_the_arcs(ratios):
    assert (ratios[["area", "second_moment"]] - 1).abs().max(axis=None) < 5e-4


def test_energy_is_close(ratios):
    errors = (ratios["energy"] - 1).abs()
    assert (errors < 0.02).mean() >= 0.85
    assert (errors < 0.08).all()


def test_the_manual_states_each_distance(ratios):
    manual = (ROOT / "docs" / "shear-models.md").read_text(encoding="utf-8")
    assert [row for row in table_rows(ratios) if row not in manual] == []
