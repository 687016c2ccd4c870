"""The kernels against sums over thin slices, and against limits and laws."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sweep
from tests.mechanics.sections.building import by_model, flanged, layer, sized, stack
from tests.mechanics.sections.published import second_k

STEP = 0.002  # mm; every corner of the sections below lies between two slices


def slices(depth):
    return (np.arange(round(depth / STEP)) + 0.5) * STEP


def spandrel(distance, radius):
    """What a corner of `radius` adds or removes, at `distance` from the face that it meets."""
    inside = (distance > 0) & (distance < radius)
    return inside * (radius - np.sqrt(np.abs(radius**2 - (radius - distance) ** 2)))


def assert_matches_slices(table, heights, widths, moduli=1.0, shear_moduli=1.0, web=None):
    """Lengths in mm and moduli in GPa; the swept material has E = G = 1."""
    weights = moduli * widths * STEP
    centroid = weights @ heights / weights.sum()
    rigidity = weights @ (heights - centroid) ** 2
    steps = weights * (centroid - heights)
    flow = (np.cumsum(steps) - steps / 2) / rigidity
    report = sweep.section(table, material={"E": "1 GPa", "G": "1 GPa"}, shear_force="1 N")
    shear = report.models.set_index("shear_model")["GA"]["jourawski"]
    ours = (report.area * 1e6, report.centroid * 1e3, report.EI * 1e3, shear * 1e-3)
    compliance = np.sum(flow**2 / (shear_moduli * widths)) * STEP
    assert ours == pytest.approx((widths.sum() * STEP, centroid, rigidity, 1 / compliance), 2e-5)
    # The slices miss a peak at a step by half their thickness.
    assert report.shear_stress * 1e-6 == pytest.approx((flow / widths).max(), rel=2e-3)
    if web is not None:
        assert report.web_share == pytest.approx(flow[web].sum() * STEP, rel=2e-5)


@settings(max_examples=40)
@given(
    shape=st.sampled_from(["i", "tee", "channel"]),
    sizes=st.tuples(*[st.integers(1, 30)] * 6),
    radius=st.integers(0, 25),
)
def test_open_sections(shape, sizes, radius):
    web, flange, clear, outstand, other_flange, other_outstand = sizes
    sides = 1 if shape == "channel" else 2
    width = web + sides * (radius + outstand - 1)
    bottom, bottom_width, more = (0 if shape == "tee" else flange), width, {}
    if shape == "i":
        bottom, bottom_width = other_flange, web + 2 * (radius + other_outstand - 1)
        more = {"bottom_width": bottom_width, "bottom_flange_thickness": bottom}
    depth = bottom + flange + clear + radius * (1 if shape == "tee" else 2)
    y = slices(depth)
    fillets = spandrel(depth - flange - y, radius) + (bottom > 0) * spandrel(y - bottom, radius)
    widths = np.select(
        [y < bottom, y > depth - flange], [bottom_width, width], web + sides * fillets
    )
    table = flanged(shape, depth, width, web, flange, root_radius=radius, **more)
    assert_matches_slices(table, y, widths, web=(y > bottom) & (y < depth - flange))


@settings(max_examples=40)
@given(sizes=st.tuples(*[st.integers(1, 15)] * 2, *[st.integers(1, 60)] * 2), share=st.floats(0, 1))
def test_boxes_with_webs_of_another_material(sizes, share):
    web, flange, hollow_width, hollow_depth = sizes
    width, depth = hollow_width + 2 * web, hollow_depth + 2 * flange
    radius = int(share * min(width, depth)) / 2
    y = slices(depth)
    face = np.minimum(y, depth - y)
    inner = max(radius - max(web, flange), 0)
    walls = face > flange
    hollow = walls * (hollow_width - 2 * spandrel(face - flange, inner))
    widths = width - 2 * spandrel(face, radius) - hollow
    table = flanged("box", depth, width, web, flange, corner_radius=radius)
    table["web_material"] = {"E": "0.5 GPa", "G": "0.125 GPa"}
    assert_matches_slices(table, y, widths, 1 - 0.5 * walls, 1 - 0.875 * walls, walls)


@settings(max_examples=40)
@pytest.mark.filterwarnings("ignore:.*check the numbers and their units")  # any moduli are drawn
@given(st.lists(st.tuples(*[st.integers(2, 40)] * 5), min_size=1, max_size=12))
def test_stacks_of_tapered_layers(rows):
    columns = [
        (np.linspace(0, 1, 2 * len(slices(thickness)) + 1)[1::2] * (top - foot) + foot, e, g)
        for thickness, foot, top, e, g in rows
    ]
    widths, moduli, shear_moduli = np.hstack([np.broadcast_arrays(*one) for one in columns])
    table = stack(*(layer(*row[:3], E=f"{row[3]} GPa", G=f"{row[4]} GPa") for row in rows))
    assert_matches_slices(table, slices(sum(row[0] for row in rows)), widths, moduli, shear_moduli)


@pytest.mark.parametrize("wall", [1, 7, 40, 50])
def test_tubes(wall):
    y = slices(100)
    chords = [2 * np.sqrt(np.maximum(radius**2 - (y - 50) ** 2, 0)) for radius in (50, 50 - wall)]
    assert_matches_slices(sized("tube", diameter=100, thickness=wall), y, chords[0] - chords[1])


@pytest.mark.parametrize(
    ("shape", "vertical", "side_slope"), [("triangle", 6 / 5, 0.3), ("diamond", 31 / 30, 0.6)]
)
def test_sloping_sides_add_their_horizontal_flow(shape, vertical, side_slope):
    factors = by_model(sized(shape, width=60, depth=100))
    assert factors["jourawski"] == pytest.approx(vertical)
    assert factors["energy"] == pytest.approx(vertical * (1 + side_slope**2 / 3))


def test_a_stack_can_draw_a_diamond():
    drawn = by_model(stack(layer(50, 0, 60), layer(50, 60, 0)))
    diamond = by_model(sized("diamond", width=60, depth=100))
    assert drawn[diamond.index].to_numpy() == pytest.approx(diamond.to_numpy())


@pytest.mark.parametrize("shape", ["i", "tee", "box"])
def test_thin_walls_bring_energy_to_cowper_at_nu_zero(shape):
    factors = by_model(flanged(shape, 300, 170, 0.002, 0.005))
    assert factors["energy"] == pytest.approx(factors["cowper"], rel=1e-4)


def test_a_thin_channel_is_half_a_box():
    channel, box = flanged("channel", 300, 85, 0.002, 0.005), flanged("box", 300, 170, 0.002, 0.005)
    assert by_model(channel)["energy"] == pytest.approx(by_model(box)["energy"])


def test_turning_an_unequal_i_over_changes_no_form_factor():
    upright = flanged(
        "i", 400, 250, 8, 20, root_radius=12, bottom_width=120, bottom_flange_thickness=9
    )
    flipped = flanged(
        "i", 400, 120, 8, 9, root_radius=12, bottom_width=250, bottom_flange_thickness=20
    )
    assert by_model(upright).to_numpy() == pytest.approx(by_model(flipped).to_numpy())


def test_naca_takes_the_square_cornered_section_of_equal_flange_area():
    table = flanged(
        "i", 200, 60, 10, 30, root_radius=15, bottom_width=80, bottom_flange_thickness=20
    )
    flange_area = 60 * 30 + 80 * 20 + (4 - np.pi) * 15**2
    expected = 1 / (4 * second_k(100, 100 - flange_area / (2 * 70), 70, 10))
    assert by_model(table, "shear_area")["naca"] * 1e6 == pytest.approx(expected)


def test_web_counts_every_web_over_the_whole_depth():
    assert by_model(flanged("box", 200, 100, 5, 8), "shear_area")["web"] == pytest.approx(2000e-6)
    assert by_model(flanged("tee", 200, 100, 5, 8), "shear_area")["web"] == pytest.approx(1000e-6)


def test_a_web_of_the_same_material_changes_nothing():
    table = flanged("i", 300, 150, 7, 11, root_radius=15)
    mixed = by_model(table | {"web_material": "C24"}, "GA", material="C24")
    plain = by_model(table, "GA", material="C24")
    assert mixed.to_numpy() == pytest.approx(plain[mixed.index].to_numpy())


def test_thin_faces_on_a_weak_core_give_the_sandwich_formula():
    """GA = G b d^2 / c, with d between the faces' middles (Allen, Structural Sandwich Panels)."""
    face = layer(0.1, 1000, material="S275")
    shear = by_model(stack(face, layer(100, 1000, E="1 kPa", G="3 MPa"), face), "GA")
    expected = 3e6 * 0.1001**2 / 0.1
    assert shear[["energy", "analogy"]].to_numpy() == pytest.approx(expected, rel=1e-6)
    assert shear["peak"] == pytest.approx(expected, rel=2e-3)


def test_peak_takes_the_narrow_side_of_a_step_at_the_centroid():
    # A 40 x 10 flange on a 10 x 20 web balances about their joint, where Q = 2000 and I = 40,000.
    shear_area = by_model(flanged("tee", 30, 40, 10, 10), "shear_area")["peak"]
    assert shear_area * 1e6 == pytest.approx(40_000 * 10 / 2000)
