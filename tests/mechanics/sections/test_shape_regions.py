"""Every possible shape has sound regions, whose integrals are those of its strips."""

import numpy as np
import pytest

from sweep.inputs.outlines.checks import check_regions
from sweep.inputs.sections.feasibility import find_faults, possible
from sweep.mechanics.sections.elasticity.moments import section_moments
from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.materials import Materials
from sweep.study.sections import Sections
from sweep.study.shape_regions import shape_regions
from sweep.study.shapes import SHAPES, WITHOUT_FORMULA
from sweep_kernels.sections import codes

NAMES = [name for name, shape in SHAPES.items() if {"width", "diameter"} & set(shape.required)]
WEB_MODULUS = 0.3


def drawn_at_random(name, has_web):
    """Sizes on a coarse grid, so that many only just fit."""
    random, count, shape = np.random.default_rng(5), 2000, SHAPES[name]
    sizes = {
        key: random.integers(1, 13 if key[-5:] in ("depth", "width", "meter") else 5, count) / 10
        for key in shape.required + shape.optional
        if key != "lateral"
    }
    for key in sizes.keys() & set(shape.optional):
        sizes[key][:: 3 + len(key) % 3] = np.nan
    layers = np.full((count, has_web, codes.LAYER_COLUMNS), np.nan)
    layers[..., codes.LAYER_E : codes.LAYER_G + 1] = WEB_MODULUS
    sections = Sections.of(name, np.arange(count), sizes, layers)
    return sections.take(possible(sections, find_faults(sections))[:25])


@pytest.mark.parametrize(("name", "has_web"), [(n, 0) for n in NAMES] + [("i", 1), ("box", 1)])
def test_regions_are_sound_and_match_the_strips(name, has_web):
    sections, whole = drawn_at_random(name, has_web), slice(None)
    assert len(sections) == 25
    found = SectionProperties(sections, Materials.of(["any"], E=1, G=1), [])
    found = found.block(whole, whole, whole)
    for index, sizes in enumerate(sections.sizes):
        regions = shape_regions(SHAPES[name].code, sizes, sections.take([index]).layers)
        check_regions(regions, "m")
        moments = section_moments(regions, [1, WEB_MODULUS])
        assert moments.bounds[1::2] == pytest.approx((0, sizes[codes.DEPTH]), abs=1e-12)
        assert moments.is_skew == (name in ("angle", "zed"))
        if name not in WITHOUT_FORMULA:
            assert moments.area == pytest.approx(found.area.ravel()[index], rel=1e-12)
            assert moments.EI() == pytest.approx(found.EI.ravel()[index], rel=1e-12)
