"""The design stress against V Q / (I t) where equilibrium fixes it, and the field's resultant."""

import math

import numpy as np
import pytest

from sweep.mechanics.sections.elasticity.flexure import solve_flexure
from sweep.study.regions import Regions, circle
from tests.mechanics.sections.elasticity.shapes import box, random_section


def stress(regions, **options):
    solved = solve_flexure(Regions.of(regions, range(len(regions))), stresses=True, **options)
    return pytest.approx(solved.shear_stress_per_force, rel=1e-3)


def test_solids_and_a_tube():
    assert stress([[box(0, 0, 2, 5)]]) == 1.5 / 10
    assert stress([[circle(2)]]) == 4 / 3 / (4 * math.pi)
    assert stress([[circle(2), circle(1)]]) == (2 / 3 * 7) / (15 * math.pi / 4 * 2)


@pytest.mark.parametrize("tolerance", [0.01, 1e-5])
def test_sharp_corners_where_the_stress_peaks_do_not_matter(tolerance):
    # The centroid is in the flange, so the web's top is the worst cut.
    tee = [(-1, 0), (1, 0), (1, 4), (10, 4), (10, 6), (-10, 6), (-10, 4), (-1, 4)]
    centroid = (8 * 2 + 40 * 5) / 48
    second_moment = 2 * 64 / 12 + 8 * (centroid - 2) ** 2 + 20 * 8 / 12 + 40 * (5 - centroid) ** 2
    assert stress([[tee]], tolerance=tolerance) == 8 * (centroid - 2) / (second_moment * 2)


def test_a_thin_flange_can_govern():
    # A box with stout webs: each flange's flow at a web is that of half the flange.
    second_moment = (60 * 10**3 - 40 * 9.9**3) / 12
    assert stress([[box(-30, -5, 30, 5), box(-20, -4.95, 20, 4.95)]]) == 20 * 4.975 / second_moment


def test_a_sloping_wall_is_cut_square():
    wall = [(0, 0), (1, 0), (201, 200), (200, 200)]
    assert stress([[wall]]) == math.sqrt(2) * 1.5 / 200


def test_a_plate_that_bends_the_weak_way_is_cut_along_its_middle():
    # Free and sloping, it carries the part of the force that is square to it across its thickness.
    plate = box(0, 0, 400, 1, radius=0.5)
    turned = (plate[:, 0] + 1j * plate[:, 1]) * np.exp(0.5j)
    plate[:, 0], plate[:, 1] = turned.real, turned.imag
    assert stress([[plate]], free=True) == 1.5 * math.cos(0.5) / 399.7


def test_each_plate_of_a_flitch_beam_has_its_own_stress():
    plates = [[box(0, 0, 4, 20)], [box(4, 0, 5, 20)], [box(5, 0, 9, 20)]]
    assert stress(plates, E=[1, 20, 1], G=[1, 20, 1]) == 1.5 * 20 / (20 * 28)


@pytest.mark.parametrize("seed", range(4))
def test_the_field_tiles_the_section_and_adds_up_to_the_force(seed):
    regions, E, G = random_section(seed)
    solved = solve_flexure(Regions.of(regions, range(len(E))).scaled(7), E, G, True, field=True)
    corners = (solved.field.points @ (1, 1j))[solved.field.triangles].T
    areas = ((corners[1] - corners[0]).conj() * (corners[2] - corners[0])).imag / 2
    assert np.abs(areas).sum() == pytest.approx(solved.moments.area, rel=1e-3)
    force = areas @ solved.field.stress[solved.field.triangles].mean(axis=1)
    assert force == pytest.approx([0, 1], abs=5e-3)
