"""Areas and moments against the handbook's closed forms."""

import math

import numpy as np
import pytest

from sweep import SweepError
from sweep.mechanics.sections.elasticity.moments import section_moments
from sweep.study.regions import Regions, circle, flattened, rounded
from tests.mechanics.sections.elasticity.shapes import box


def exactly(value):
    return pytest.approx(value, rel=1e-10, abs=1e-12)


@pytest.mark.parametrize("half", [0.001, 0.4, math.pi / 2, 3.1])
def test_a_sector_of_a_circle(half):
    across, up = math.sin(half), math.cos(half)
    sector = [(0, 0, 0), (across, up, math.tan(half / 2)), (-across, up, 0)]
    moments = section_moments(Regions.of([[sector]]))
    height = 2 * across / (3 * half)
    assert moments.area == exactly(half)
    assert moments.centroid == exactly((0, height))
    assert moments.EI() == exactly((half + across * up) / 4 - half * height**2)
    assert moments.bounds[3] == exactly(1)


def test_corners_that_use_up_their_edges_make_a_circle():
    moments = section_moments(Regions.of([[box(1e4, 5, 1e4 + 6, 11, 3), circle(1, 1e4 + 3, 8)]]))
    assert (moments.area, moments.EI()) == exactly((8 * math.pi, 20 * math.pi))
    assert moments.bending_stress_per_moment() == exactly(3 / (20 * math.pi))
    assert not moments.is_skew


def test_a_fillet_adds_what_a_rounded_corner_takes():
    corners = [(0, 0, 0), (9, 0, 0), (9, 3, 0), (3, 3, 2), (3, 9, 0), (0, 9, 1)]
    area = section_moments(Regions.of([[rounded(corners)]])).area
    assert area == exactly(45 + (4 - 1) * (1 - math.pi / 4))


def test_a_right_triangle_is_skew():
    moments = section_moments(Regions.of([[[(0, 0), (0, 6), (2, 0)]]]), [5])
    assert (moments.EIxx, moments.EIyy, moments.EIxy) == exactly((60, 20 / 3, -10))
    assert moments.is_skew
    assert (moments.EI(free=True), moments.second_moment(free=True)) == exactly((45, 9))
    # The lever arm y + 1.5 x is 3 at the top and -3 at the right angle.
    assert moments.bending_stress_per_moment(free=True) == exactly(5 * 3 / 45)


def test_the_stiffer_part_may_carry_the_largest_stress():
    regions = Regions.of([[box(0, -3, 1, 3)], [box(1, -1, 2, 1)]], [1, 0])
    moments = section_moments(regions, [9, 1])
    assert moments.areas == exactly([2, 6])
    assert moments.bending_stress_per_moment() == exactly(9 / (18 + 6))


def test_a_section_needs_some_stiffness():
    with pytest.raises(SweepError, match="an E above zero"):
        section_moments(Regions.of([[circle(1)]]), [0])


def test_a_flattened_arc_lies_on_its_circle():
    points = flattened(circle(2, 5, 7), step=0.1)
    assert np.hypot(*(points - (5, 7)).T) == exactly(np.full(64, 2))
