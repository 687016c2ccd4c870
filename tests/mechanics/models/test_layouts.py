"""Tables are the same compiled or not, banded, and built once a layout."""

from random import Random

import numba
import numpy as np
import pytest

import sweep
from sweep.inputs.config import load_study
from sweep.mechanics.models.timoshenko import tables as beam_layouts
from sweep.mechanics.models.timoshenko.spring_groups import groups
from sweep.mechanics.models.timoshenko.tables import tables_of
from sweep_kernels.force_method.tiles import tile_in, tile_size
from sweep_kernels.vectors import VECTOR
from tests.mechanics.models.cases import (
    ALL,
    Case,
    fixed,
    pin,
    point,
    spring,
    uniform,
    with_member_parts,
)
from tests.mechanics.models.exact import sound_case, worst_error
from tests.mechanics.models.test_members import random_taper, tapered
from tests.mechanics.models.test_patterns import random_trial

WEIGHT = {"type": "self_weight"}


def forget():
    beam_layouts._tables.cache_clear()
    beam_layouts._frame.cache_clear()


@pytest.mark.parametrize("seed", range(6))
def test_the_interpreter_and_the_compiled_loop_give_the_same_bits(seed, monkeypatch):
    random = Random(seed)
    config = [
        lambda: with_member_parts(random, sound_case(random, 3).case).config(),
        lambda: random_trial(random, 3).config(),
        lambda: tapered(*random_taper(random, 2), [*ALL, "bending_stress"]),
    ][seed % 3]()
    found = []
    for compiled in (False, True):
        forget()
        monkeypatch.setattr(numba.config, "DISABLE_JIT", not compiled)
        found.append(sweep.evaluate(config))
    assert found[0].identical(found[1])


@pytest.mark.parametrize(
    ("support", "band"),
    [
        (pin, 1),
        (fixed, 1),
        (lambda at: pin(at) | {"rotational_stiffness": 1e6}, 3),
        (lambda at: spring(at, 1e6), 2),
        (lambda at: spring(at, 10 ** (4 + at % 5)), 2),
        (lambda at: spring(at, 1e4 * 1.1**at), 2),
        (lambda at: spring(at, 1e6) if at % 40 else pin(at), 2),
        (lambda at: spring(at, 1e6) if at else fixed(at), 2),
    ],
)
def test_the_equations_of_a_hundred_spans_are_banded(support, band):
    case = Case(list(map(support, range(101))), [uniform(1e3, 0, 100)], 100)
    beams, rigidity = load_study(case.config()).beams, np.array([case.EI])
    [group] = groups(beams.offsets, beams.items, rigidity, np.array([case.span]), paired=True)
    tables = tables_of(group.items)
    assert len(tables.skyline) >= 99
    assert (np.arange(len(tables.skyline)) - tables.skyline).max() <= band
    assert tables.states.entry_count[0] <= 8 * 100


@pytest.mark.parametrize("at", [1e-3, 1e-7])
@pytest.mark.parametrize("supports", [[fixed(0)], [pin(0), pin(1)], [fixed(0), fixed(1)]])
def test_a_load_next_to_a_support_keeps_its_digits(supports, at):
    case = Case(supports, [point(5e3, at)])
    assert worst_error(case, case.swept()) <= 1e-10


def test_beams_that_differ_in_a_value_share_one_frame():
    config = Case([pin(0), pin(1), pin(2.2)], [], 2.2).config()
    config["beam"][0]["loads"] = [{"type": "uniform", "value": ["1 kN/m", "2 kN/m", "7 kN/m"]}]
    forget()
    sweep.critical(config, workers=1)
    assert beam_layouts._frame.cache_info().misses == 1
    assert beam_layouts._tables.cache_info().misses <= 3


@pytest.mark.parametrize("supports", [[pin(0), pin(1)], [fixed(0), pin(1)]])
@pytest.mark.parametrize(
    "loads",
    [
        [uniform(100.1), uniform(200.2), uniform(-300.3)],
        [point(0.1, 0.3), point(0.2, 0.3), point(-0.3, 0.3)],
        [uniform(-51.3 * 9.80665), WEIGHT],
        [uniform(1e3 / 3.3), {"type": "uniform", "total": -1e3}],
    ],
)
def test_loads_that_cancel_to_rounding_give_no_share(supports, loads):
    results = sweep.evaluate(Case(supports, loads, span=3.3, mass=51.3).config() | {"output": {}})
    assert results.shear_fraction.item() == results.deflection.item() == 0
    nearly = Case(supports, [*loads, uniform(1e-7)], span=3.3, mass=51.3).config() | {"output": {}}
    assert sweep.evaluate(nearly).shear_fraction.item() > 0.1


@pytest.mark.parametrize("seed", range(4))
def test_a_tile_fits_its_room_wherever_that_starts(seed):
    """Kernels check no bounds, and its last part takes whatever the others leave."""
    beams = load_study(random_trial(Random(seed), 4).config()).beams
    tables = tables_of(beams.items_of(0), 3.0)
    size = tile_size(tables)
    memory = np.empty(size + VECTOR)
    for shift in range(VECTOR):
        tile = tile_in(memory[shift : shift + size], tables)
        assert tile.rows.ctypes.data % (8 * VECTOR) == 0
        assert len(tile[-1]) >= len(tile.roots) * len(tables.loads.sets) + 2
