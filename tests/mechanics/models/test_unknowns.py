"""What depends on an unknown property is unknown, compiled or not, and in that case alone."""

import os
import pickle
import sys

import numpy as np
import pytest

from sweep.inputs.config import load_study
from sweep.mechanics.cases import PEAKS, Cases
from sweep.mechanics.members import Members
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from sweep.mechanics.models.timoshenko.solution import solve_beam
from tests.mechanics.models.cases import (
    Case,
    couple,
    fixed,
    linear,
    pin,
    point,
    settlement,
    spring,
    thermal,
    uniform,
)
from tests.studies import finish

WEIGHT = {"type": "self_weight"}
PATTERNED = {"case": "live", "pattern": True}
KNOWN = {"EI": 2e6, "GA": 3e6, "mass_per_length": 50.0, "depth": 0.25}
KNOWN |= {"bending_stress_per_moment": 900.0, "shear_stress_per_force": 70.0}
SPANS = np.array([2.0, 3.5, 6.0])


def beams_of(case):
    return load_study(case.config()).beams


BEAMS = {
    "simple": lambda: beams_of(Case([pin(0), pin(1)], [WEIGHT, point(5e3, 0.3)])),
    "continuous": lambda: beams_of(
        Case([fixed(0), pin(1), pin(1.8)], [WEIGHT, linear(1e3, 4e3), couple(2e3, 1.3)], 2)
    ),
    "strained": lambda: beams_of(
        Case([fixed(0), spring(1, 4e5), pin(2)], [WEIGHT, thermal(20), settlement(0.01, 2)], 2)
    ),
    "spring bed": lambda: beams_of(
        Case([spring(at, 1e6) for at in range(6)], [WEIGHT, uniform(2e3, 1, 3)], 5)
    ),
    "patterned": lambda: beams_of(
        Case([pin(0), pin(1), pin(2.2)], [WEIGHT, uniform(3e3, 0, 2.2) | PATTERNED], 2.2)
    ),
}


def solved(beams, unknown=None, value=np.nan):
    """Five members at three spans, of which the middle one has this value of a property."""
    properties = {name: size * np.linspace(1, 2, 5) for name, size in KNOWN.items()}
    if unknown:
        properties[unknown][2] = value
    return TIMOSHENKO.solved(Cases(beams, slice(0, 1), Members(properties), SPANS), PEAKS)


def all_solved():
    """Each beam with known members, and with one whose weight is not."""
    return [
        solved(make(), unknown) for make in BEAMS.values() for unknown in (None, "mass_per_length")
    ]


@pytest.mark.parametrize("unknown", KNOWN)
@pytest.mark.parametrize("beam", BEAMS)
def test_what_changes_with_a_property_is_unknown_without_it(beam, unknown):
    beams = BEAMS[beam]()
    known, found = solved(beams), solved(beams, unknown)
    changed = solved(beams, unknown, 0.3 * KNOWN[unknown])
    for name in PEAKS:
        depends = ~np.isclose(changed[name], known[name], rtol=1e-9, atol=0)
        assert np.isnan(found[name][depends]).all(), name
        assert np.isfinite(known[name]).all(), name
        assert np.array_equal(np.delete(found[name], 2, 1), np.delete(known[name], 2, 1)), name
    assert any(np.isnan(values).any() for values in found.values()) or unknown == "depth"


def test_the_curve_of_an_unknown_beam_has_an_unknown_peak():
    solution = solve_beam(BEAMS["continuous"](), 0, 3.0, 2e6, 3e6, np.nan)
    assert np.isnan(solution.deflection.peak()).all()


def test_plain_python_gives_the_same_peaks(tmp_path):
    code = f"""
import pickle, sys, numpy
from {__name__} import all_solved
with numpy.errstate(all="ignore"), open(sys.argv[1], "wb") as file:
    pickle.dump(all_solved(), file)
"""
    path = tmp_path / "peaks"
    done = finish([sys.executable, "-c", code, path], env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    assert done.returncode == 0, done.stderr
    for plain, compiled in zip(pickle.loads(path.read_bytes()), all_solved(), strict=True):
        for name in PEAKS:
            rounding = 1e-12 * np.nanmax(abs(compiled[name]))  # shear's part is a difference
            np.testing.assert_allclose(plain[name], compiled[name], 1e-9, rounding, err_msg=name)


@pytest.mark.parametrize("unknown", ["EI", "GA"])
def test_a_grid_and_pairs_agree_on_what_is_unknown(unknown):
    beams = beams_of(Case([pin(0), pin(1)], [point(5e3, 0.3)]))
    properties = {name: np.full(3, size) for name, size in KNOWN.items()}
    properties[unknown][1] = np.nan
    grid, pairs = (
        TIMOSHENKO.solved(Cases(beams, slice(0, 1), Members(properties), SPANS, paired), PEAKS)
        for paired in (False, True)
    )
    for name in PEAKS:
        np.testing.assert_allclose(np.diag(grid[name][0]), pairs[name].ravel(), 1e-9, err_msg=name)
