"""Shear areas of filleted I sections from elasticity, beside sectionproperties.

Our side is a whole study, from its config to its dataset. The peer has its coarsest quality mesh,
on which the answers agree. With `coarse=True` it skips the quality step and is quicker, but some
per cent out; that has a row of its own.
"""

import numpy as np
import pytest

import sweep
from bench.test_sections import FEW, rolled_sizes, with_sectionproperties

SECTIONS = 500


def study(sizes):
    rows = np.stack(list(sizes.values()), axis=1).tolist()
    sections = [{key: f"{size} m" for key, size in zip(sizes, row, strict=True)} for row in rows]
    return {
        "span": "6 m",
        "shear_model": "elasticity",
        "section": [{"shape": "i", **section} for section in sections],
        "material": [{"library": "S355"}],
        "beam": [{"supports": "simple", "loads": [{"type": "uniform", "value": "10 kN/m"}]}],
    }


def with_sweep(config):
    """Rows of area, second moment and shear area. Each call solves every section anew."""
    result = sweep.evaluate(config, workers=1)
    return np.stack([result[key].values.ravel() for key in ("area", "second_moment", "shear_area")])


def test_elasticity_beside_sectionproperties(race, size):
    pytest.importorskip("sectionproperties")
    config, few = study(rolled_sizes(size(SECTIONS))), rolled_sizes(size(FEW))
    theirs = with_sectionproperties(few)
    np.testing.assert_allclose(with_sweep(config)[:, : size(FEW)], theirs, rtol=3e-3)
    peers = {"sectionproperties, coarsest quality mesh": lambda: with_sectionproperties(few)}
    work = "`elasticity` of filleted I sections, one core"
    race(work, lambda: with_sweep(config), peers, size(SECTIONS), size(FEW), faster=20)


def test_elasticity_beside_a_mesh_without_quality(race, size):
    pytest.importorskip("sectionproperties")
    config, few = study(rolled_sizes(size(SECTIONS))), rolled_sizes(size(FEW))
    theirs = with_sectionproperties(few, coarse=True)
    np.testing.assert_allclose(with_sweep(config)[:, : size(FEW)], theirs, rtol=0.05)
    peers = {"the same with `coarse=True`, up to 5% out": lambda: with_sectionproperties(few, True)}
    race("The same", lambda: with_sweep(config), peers, size(SECTIONS), size(FEW))
