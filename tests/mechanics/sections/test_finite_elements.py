"""`elasticity` against sectionproperties, and the formulas against `elasticity`."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sweep
from sweep.inputs.catalogues.shipped import catalogue_sections
from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.materials import Materials
from sweep.study.shapes import SHAPE_NAMES
from sweep.study.shear_models import SHEAR_MODELS
from tests.mechanics.sections.building import config, sized
from tests.studies import ROOT

MODELS = ["energy", "jourawski", "cowper", "peak", "naca", "web", "analogy"]


@pytest.fixture(scope="module")
def ratios():
    """Ours over theirs."""
    theirs = pd.read_csv(Path(__file__).with_name("finite_elements.csv"), comment="#")
    tables = [
        sized(row["shape"], **row["depth":"thickness"].dropna()) for _, row in theirs.iterrows()
    ]
    ours = sweep.evaluate(config(*tables, shear_model=["energy", "elasticity"]))
    geometry = {
        "area": 1e6 * ours["area"].values / theirs["area"],
        "second_moment": 1e12 * ours["second_moment"].values / theirs["second_moment"],
    }
    shear = 1e6 * ours["shear_area"].values / theirs["shear_area"].to_numpy()
    return pd.DataFrame(geometry | {"energy": shear[0], "elasticity": shear[1]})


def test_geometry_agrees_as_far_as_their_polygons_follow_the_arcs(ratios):
    assert (ratios[["area", "second_moment"]] - 1).abs().max(axis=None) < 5e-4


def test_elasticity_agrees(ratios):
    assert len(ratios) == 40
    assert (ratios["elasticity"] - 1).abs().max() < 0.003


def test_energy_is_close(ratios):
    errors = (ratios["energy"] - 1).abs()
    assert (errors < 0.02).mean() >= 0.85
    assert (errors < 0.08).all()


def catalogue_distances():
    """Each formula's GA from that by elasticity, in per cent, with nu = 0."""
    sections, whole = catalogue_sections(["*", "sawn"]), slice(None)
    solved = SectionProperties(sections, Materials.of(["any"], E=2, G=1), ["elasticity", *MODELS])
    exact, *others = solved.block(whole, whole, whole).GA[:, 0]
    columns = {
        name: np.where(SHEAR_MODELS[name].covers(sections), 100 * (values / exact - 1), np.nan)
        for name, values in zip(MODELS, others, strict=True)
    }
    shapes = [SHAPE_NAMES[code] for code in sections.shape]
    return pd.DataFrame(columns | {"shape": shapes}, sections.labels).query("shape != 'rigidity'")


def manual_rows():
    page = (ROOT / "docs" / "shear-models.md").read_text(encoding="utf-8")
    lines = page.partition("## Distance from finite elements")[2].splitlines()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line[:3] == "| `"]
    return {row[0].strip("`"): row[1:] for row in rows}


def test_the_manual_states_each_distance_over_the_whole_catalogue():
    stated, groups = manual_rows(), dict(list(catalogue_distances().groupby("shape")))
    assert stated.keys() == groups.keys()
    for shape, rows in groups.items():
        assert stated[shape][0] == str(len(rows))
        for name, cell in zip(MODELS, stated[shape][1:], strict=True):
            ends = [float(end) for end in cell.split(" to ")] if cell else [np.nan]
            # Rounded to 0.1, and two meshes may differ by the solve's tolerance.
            found = pytest.approx([rows[name].min(), rows[name].max()], 1e-3, 0.15, nan_ok=True)
            assert [ends[0], ends[-1]] == found, (shape, name)
