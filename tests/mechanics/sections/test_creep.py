"""Sections under sustained load, against the same sections given their reduced moduli."""

import numpy as np
import pytest

from sweep.inputs.config import load_study
from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.section_dimensions import has_creep
from tests.mechanics.sections.building import block, config, flanged, layer, outline, sized, stack

WHOLE = slice(None)
MODELS = ["energy", "peak", "none"]
COMPARED = ("EI", "GA", "shear_area", "bending_stress_per_moment", "shear_stress_per_force")


def part(share, modulus, shear, creep=None, shear_creep=None):
    """Constants with their creep factors if `share` is None, else already reduced."""
    if share is None:
        factors = {"creep": creep, "shear_creep": shear_creep}
        given = {key: value for key, value in factors.items() if value is not None}
        return {"E": f"{modulus} MPa", "G": f"{shear} MPa"} | given
    in_shear = creep if shear_creep is None else shear_creep
    modulus, shear = modulus / (1 + share * (creep or 0)), shear / (1 + share * (in_shear or 0))
    return {"E": f"{modulus} MPa", "G": f"{shear} MPa"}


def study_at(share):
    face, core = part(share, 210_000, 81_000), part(share, 6, 3, None, 2.4)
    ply, cross = part(share, 11_000, 690, 0.8), part(share, 0, 50, 0.8)
    joist = part(share, 500, 3, 0.6, 1.5)
    joist["EI"], joist["GA"] = joist.pop("E")[:-3] + "kN*m2", joist.pop("G")[:-3] + "MN"
    tables = [
        sized("rectangle", width=90, depth=200),
        stack(layer(1, 900, **face), layer(80, 900, **core), layer(1, 900, **face)),
        stack(layer(40, 900, **ply), layer(20, 900, **cross), layer(40, 900, **ply)),
        stack(layer(200, 60), layer(6, 60, **face)),
        flanged("i", 300, 60, 10, 40) | {"web_material": part(share, 3800, 1080, 1.5)},
        {"shape": "rigidity"} | joist,
    ]
    materials = [part(share, 11_000, 690, 0.6), part(share, 9000, 560, 0.8, 2), face]
    return load_study(config(*tables, materials=materials, shear_model=MODELS))


@pytest.mark.parametrize("share", [0, 0.3, 1])
def test_each_part_creeps_by_its_own_factors(share):
    study, reduced = study_at(None), study_at(share)
    axes = study.sections, study.materials, MODELS, True
    expected = SectionProperties(reduced.sections, reduced.materials, MODELS, True)
    for found in (
        SectionProperties(*axes, sustained=share).block(WHOLE, WHOLE, WHOLE),
        SectionProperties(*axes, sustained=0.7).block(WHOLE, WHOLE, WHOLE, sustained=share),
    ):
        for name in COMPARED:
            pair = getattr(found, name), getattr(expected.block(WHOLE, WHOLE, WHOLE), name)
            np.testing.assert_allclose(*np.broadcast_arrays(*pair), rtol=1e-12, err_msg=name)


@pytest.mark.parametrize(
    ("table", "material", "expected"),
    [
        ({"catalogue": "2x10"}, {"library": "C24"}, False),
        ({"catalogue": "2x10"}, part(None, 9000, 560, None, 1), True),
        ({"catalogue": "CLT-E1-3"}, part(None, 9000, 560, 1), False),
        ({"catalogue": "CLT-E1-3", "creep": 1}, {"library": "C24"}, True),
        ({"catalogue": "PRI-20x9.5", "shear_creep": 1}, {"library": "C24"}, True),
        (stack(layer(9, 9, material="C24", creep=0.6)), {"library": "C24"}, True),
    ],
)
def test_creep_is_found_wherever_it_acts(table, material, expected):
    study = load_study(config(table, materials=[material]))
    assert has_creep(study.sections, study.materials) is expected


def test_regions_creep_like_the_layers_of_the_same_stack():
    parts = [part(None, 31_000, 12_900, 2.5), part(None, 900, 60, 0.5, 3), {}]
    regions = [{"points": block(0, 30 * i, 50, 30 * i + 30)} | one for i, one in enumerate(parts)]
    tables = outline(*regions), stack(*(layer(30, 50, **one) for one in parts))
    study = load_study(config(*tables, materials=[part(None, 11_000, 690, 0.6)]))
    found = SectionProperties(study.sections, study.materials, ["energy"], True, sustained=0.8)
    for name in COMPARED:
        drawn, layered = getattr(found.block(WHOLE, WHOLE, WHOLE), name).ravel()
        assert drawn == pytest.approx(layered, rel=2e-3), name
