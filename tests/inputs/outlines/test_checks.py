"""Faulty geometry gets an error that names the ring and the place; sound geometry passes."""

import re

import numpy as np
import pytest

from sweep import SweepError, SweepWarning
from sweep.inputs.outlines.checks import check_regions
from sweep.inputs.outlines.limits import MOST_VERTICES
from sweep.study.regions import Regions, circle


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def check(*regions, unit="mm"):
    check_regions(Regions.of(regions).scaled(1e-3), unit)


PLATE = box(0, 0, 100, 50)
FAULTS = {
    "regions[1] crosses or touches itself at (20, 10) mm": [[[(0, 0), (40, 20), (40, 0), (0, 20)]]],
    "regions[1] crosses or touches itself at (20, 0) mm": [
        [[(0, 0), (40, 0), (40, 20), (20, 0), (0, 20)]]
    ],
    # The half circle on the top edge dips through the bottom one, at 50 -+ 40.
    "regions[1] crosses or touches itself at (": [
        [[(0, 0, 0), (100, 0, 0), (100, 30, -1), (0, 30, 0)]]
    ],
    "regions[1] encloses no area": [[[(0, 0), (10, 10), (30, 30)]]],
    "regions[1].holes[1] encloses no area": [[PLATE, [(5, 5), (9, 9)]]],
    "regions[2] encloses no area": [[PLATE], [[(5, 5)] * 3]],
    "regions[1] has a point that is out of range": [[[(0, 0), (np.nan, 1), (1, 1)]]],
    "regions[1].holes[1], at (200, 0) mm, lies outside regions[1]": [[PLATE, box(200, 0, 210, 9)]],
    "regions[1].holes[1], at (-9, -9) mm, lies outside": [[PLATE, box(-9, -9, 200, 200)]],
    "regions[1].holes[1] crosses or touches regions[1] at (100, ": [[PLATE, box(90, 9, 110, 20)]],
    "regions[1].holes[1] crosses or touches regions[1] at (30, 0) mm": [[PLATE, circle(9, 30, 9)]],
    "regions[1].holes[2] crosses or touches regions[1].holes[1] at (40, 25) mm": [
        [PLATE, circle(10, 30, 25), circle(10, 50, 25)]
    ],
    "regions[1].holes[2], at (35, 25) mm, lies inside regions[1].holes[1]": [
        [PLATE, circle(10, 30, 25), circle(5, 30, 25)]
    ],
    "regions[2] overlaps regions[1] at (95, 45) mm": [[PLATE], [box(90, 40, 120, 60)]],
    "regions[2] overlaps regions[1] at (15, 15) mm": [[PLATE], [box(10, 10, 20, 20)]],
    "regions[2] overlaps regions[1] at (50, 25) mm": [[PLATE], [PLATE]],
    "regions[3] does not touch regions[2]: there is a gap of 0.5 mm at (": [
        [PLATE],
        [box(0, 50, 100, 60)],
        [box(20, 60.5, 30, 70)],
    ],
    "regions[2] touches regions[1] only at a point, (100, 50) mm": [
        [PLATE],
        [box(100, 50, 120, 60)],
    ],
    "regions[2] touches regions[1] only at a point, (30, 50) mm": [[PLATE], [circle(7, 30, 57)]],
    "regions[2] does not touch regions[1]: there is a gap of 0.1 mm": [
        [circle(50), circle(40)],
        [circle(39.9)],
    ],
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named_and_placed(message):
    with pytest.raises(SweepError, match=re.escape(message)):
        check(*FAULTS[message])


def test_places_are_in_the_unit_asked_for():
    with pytest.raises(SweepError, match=re.escape("at (1, 0.5) in")):
        check([[(0, 0), (50.8, 25.4), (50.8, 0), (0, 25.4)]], unit="in")


@pytest.mark.parametrize(
    "regions",
    [
        [[[*PLATE, PLATE[0]]]],  # closed by repeating the first point
        [[circle(100), circle(99.9, 0.02, 0.03)]],  # its chords would cross
        [[circle(100), circle(0.5, 98 * np.cos(0.2), 98 * np.sin(0.2))]],  # beyond a chord
        [[[(0, 0, 1), (10, 0, 0)]]],  # a half disc
        [[circle(50), circle(40)], [[(0, 40, 1), (0, -40, 1)]]],  # one circle, from other points
        [[[(0, 0), (90, 0), (0, 30)]], [[(10, 26.6667), (50, 13.3333), (50, 40)]]],  # rounded
        [[PLATE], [box(0, 50, 100, 50.02)], [box(0, 50.02, 100, 70)]],  # a glue line
    ],
)
def test_sound_geometry_passes(regions):
    assert check(*regions) is None


def test_a_hairline_between_parts_that_are_joined_elsewhere_is_pointed_out():
    with pytest.warns(SweepWarning, match="0.01 mm apart at .* not bonded"):
        check([PLATE], [box(0, 50, 40, 60)], [box(40.01, 50, 100, 60)])


def test_too_many_vertices_are_refused():
    angles = np.linspace(0, 6, MOST_VERTICES + 1)
    with pytest.raises(SweepError, match="limit of 10,000 vertices"):
        check([np.stack([np.cos(angles), np.sin(angles)], axis=1)])
