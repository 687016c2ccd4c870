"""GA against exact solutions, another program, and the laws that it must obey."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import shapely

from sweep import SweepError
from sweep.mechanics.sections.elasticity.flexure import TOLERANCE, solve_flexure
from sweep.study.regions import Regions, circle
from tests.mechanics.sections.elasticity.shapes import box, random_section

# From scikit-fem 12 with cubic triangles, in mm and MPa.
REFERENCE = json.loads(Path(__file__).with_name("outlines.json").read_text("utf-8"))


def solve(regions, E=None, G=None, **options):
    ones = np.ones(len(regions))
    return solve_flexure(Regions.of(regions, range(len(regions))), E or ones, G or ones, **options)


def assert_within_its_bound(solved, exact):
    assert solved.error <= TOLERANCE
    assert pytest.approx(exact, rel=solved.error + 1e-9) == solved.GA


@pytest.mark.parametrize("lateral", ["restrained", "free"])
@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_the_reference_outlines(case, lateral):
    parts = case["regions"]
    moduli = {key: [part.get(key, 1) for part in parts] for key in "EG"}
    regions = [[part["points"], *part.get("holes", [])] for part in parts]
    solved, (bending, shear) = (
        solve(regions, **moduli, free=lateral == "free"),
        case[lateral].values(),
    )
    assert pytest.approx(bending, rel=1e-5) == solved.EI
    assert pytest.approx(shear, rel=1e-3) == solved.GA


@pytest.mark.parametrize("width", [1e-4, 0.5, 1e4])
def test_a_rectangle_has_five_sixths(width):
    assert_within_its_bound(solve([[box(0, 0, width, 1)]]), 5 / 6 * width)


@pytest.mark.parametrize("ratio", [0, 0.05, 0.5, 0.9, 0.9999])
def test_a_tube_has_cowpers_coefficient_at_nu_zero(ratio):
    rings, squared = [circle(1), circle(ratio)][: 2 if ratio else 1], ratio**2
    coefficient = 6 * (1 + squared) ** 2 / (7 * (1 + squared) ** 2 + 20 * squared)
    assert_within_its_bound(solve([rings]), coefficient * math.pi * (1 - squared))


def test_arcs_bond_though_their_vertices_differ():
    across, up = 0.6 * math.cos(1), 0.6 * math.sin(1)
    halves = [
        [[(side * across, side * up, 1), (-side * across, -side * up, 0)]] for side in (1, -1)
    ]
    solved = solve([[circle(1), circle(0.6)], *halves], E=[1, 1 + 1e-9, 1 - 1e-9])
    assert_within_its_bound(solved, 6 / 7 * math.pi)


@pytest.mark.parametrize("softness", [1, 1e-3, 1e-6])
@pytest.mark.parametrize("face", [0.2, 5e-4])
def test_a_sandwich_whose_core_takes_no_bending(face, softness):
    layers = [[box(0, -1 - face, 9, -1)], [box(0, -1, 9, 1)], [box(0, 1, 9, 1 + face)]]
    flow = np.polynomial.Polynomial([(1 + face) ** 2, 0, -1]) / (4 / 3 * ((1 + face) ** 3 - 1))
    heights, weights = np.polynomial.legendre.leggauss(3)
    in_faces = face * weights @ flow(1 + face * (heights + 1) / 2) ** 2
    exact = 9 / (in_faces + 2 * flow(1) ** 2 / softness)
    assert_within_its_bound(solve(layers, E=[1, 0, 1], G=[1, softness, 1]), exact)


def test_plates_side_by_side_add_up_with_a_vertex_on_an_edge():
    parts = [[box(0, 0, 3, 7)], [box(3, 0, 4, 2)], [box(3, 2, 4, 7)]]
    assert_within_its_bound(solve(parts, E=[2, 50, 50], G=[1, 25, 25]), 5 / 6 * (21 + 25 * 7))


def test_rounded_points_on_a_sloping_edge_are_bonded():
    lower = [(0, 0), (90, 0), (90, 20), (0, 50)]
    left = [(0, 50), (10, 46.6667), (10, 80), (0, 80)]
    right = [(10, 46.6667), (50, 33.3333), (90, 20), (90, 80), (10, 80)]
    assert_within_its_bound(solve([[lower], [left], [right]]), 5 / 6 * 90 * 80)


def test_a_contact_at_a_point_carries_nothing():
    def hook(gap):
        return [[box(0, 0, 1, 3)], [box(1, 0, 3, 1)], [box(1, 2, 2 - gap, 3)], [box(2, 1, 3, 2)]]

    assert pytest.approx(solve(hook(1e-4)).GA, rel=2 * TOLERANCE) == solve(hook(0)).GA


def test_a_cusp_and_a_narrow_neck_converge():
    spandrel = [(0, 0, 0), (1, 0, -math.tan(math.pi / 8)), (0, 1, 0)]
    neck = [box(-3, -2, 3, 2), circle(1, -1.0003, 0.02), circle(1, 1, 0)]
    for rings in ([spandrel], neck):
        assert_within_its_bound(solve([rings]), solve([rings], tolerance=1e-6).GA)


def test_many_holes_in_line_give_the_same_either_way_up():
    holes = [
        circle(0.3, x, y) if (x + y) % 2 else box(x - 0.3, y - 0.3, x + 0.3, y + 0.3)
        for x in range(4)
        for y in range(3)
    ]
    rings = [box(-0.5, -0.5, 3.5, 2.7), *holes]
    turned = [rows * (-1, -1, 1) for rows in rings]
    assert pytest.approx(solve([rings]).GA, rel=2 * TOLERANCE) == solve([turned]).GA


def test_a_triangulation_that_fails_is_tried_another_way_round(monkeypatch):
    section, triangulate, tries = random_section(2), shapely.constrained_delaunay_triangles, []

    def fickle(polygons):
        tries.append(polygons)
        if len(tries) < 7:
            raise shapely.errors.GEOSException("Unable to find a convex corner")
        return triangulate(polygons)

    expected = solve(*section, tolerance=1e-5).GA
    monkeypatch.setattr(shapely, "constrained_delaunay_triangles", fickle)
    assert_within_its_bound(solve(*section), expected)


@pytest.mark.parametrize("seed", range(16))
def test_the_bound_holds_on_any_mesh(seed):
    section = random_section(seed)
    fine = solve(*section, tolerance=5e-5)
    for tolerance in (0.5, 0.01):
        coarse = solve(*section, tolerance=tolerance)
        assert abs(coarse.GA / fine.GA - 1) <= coarse.error + 2 * fine.error


def reordered(rows, shift):
    """The same ring, the other way round and from another vertex."""
    return np.roll(np.column_stack([rows[:, :2], -np.roll(rows[:, 2], 1)])[::-1], shift, axis=0)


@pytest.mark.parametrize("seed", range(24))
def test_moving_mirroring_scaling_and_reordering_change_nothing(seed):
    (regions, E, G), random = random_section(seed), np.random.default_rng(seed)
    options = {"free": seed % 8 >= 4, "stresses": True}
    first, factor = solve(regions, E, G, **options), 10 ** random.uniform(-4, 4)
    offset, shift = (*random.normal(0, 100, 2), 0), random.integers(1, 6)
    changes = [
        (lambda rows: rows + offset, 1),
        (lambda rows: rows * (-1, 1, -1), 1),
        (lambda rows: rows * (1, -1, -1), 1),
        (lambda rows: rows * (factor, factor, 1), factor),
        (lambda rows: reordered(rows, shift), 1),
    ]
    for change, scale in changes:
        changed = [[change(rows) for rows in rings] for rings in regions]
        other = solve(changed[::-1], E[::-1], G[::-1], **options)
        assert pytest.approx(1, rel=1e-8) == other.EI / (first.EI * scale**4)
        assert pytest.approx(1, rel=2 * TOLERANCE) == other.GA / (first.GA * scale**2)
        stress = other.shear_stress_per_force * scale**2
        assert stress == pytest.approx(first.shear_stress_per_force, rel=0.02)


def test_results_have_the_same_bits_on_any_thread_and_with_any_option():
    def rigidity(seed, **options):
        return solve(*random_section(seed), **options).GA

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(rigidity, range(8)))
    assert together == [rigidity(seed, stresses=True, field=True) for seed in range(8)]


def test_stiff_parts_that_meet_corner_to_corner_are_refused():
    squares = [[box(x, y, x + 1, y + 1)] for x, y in [(2, 0), (3, 1), (2, 1), (3, 0)]]
    with pytest.raises(SweepError, match=r"does not settle near \(3, 1\)"):
        solve(squares, E=[1, 1, 1e-4, 1e-4], G=[1, 1, 1e-4, 1e-4])


@pytest.mark.parametrize(
    ("regions", "G", "message"),
    [
        ([[circle(1), circle(1 - 1e-7)]], [1], "too thin to mesh"),
        ([[box(0, 0, 1, 1)], [box(2, 0, 3, 1)]], [1, 1], "not all joined"),
        ([[circle(1)]], [0], "a finite G above zero"),
    ],
)
def test_what_cannot_be_solved_is_refused(regions, G, message):
    with pytest.raises(SweepError, match=message):
        solve(regions, G=G)
