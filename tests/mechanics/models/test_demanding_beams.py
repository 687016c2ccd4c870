"""Beams that would fill the memory are refused, and slow ones can be stopped."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sweep
from sweep.errors import SweepError
from sweep.inputs.config import load_study
from sweep.mechanics.cancelling import cancel_with
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Members
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO

LIVE = {"type": "uniform", "value": "1 kN/m", "pattern": True}
TRAIN = {"type": "moving", "axles": ["9 kN"] * 20, "gaps": ["1.3 m"] * 19}


def long_beam(loads, spans=100, **more):
    return {
        "span": "5 m",
        "section": [{"shape": "rectangle", "width": "0.1 m", "depth": "0.4 m"}],
        "material": [{"library": "GL24h"}],
        "beam": [{"supports": "continuous", "spans": spans, "loads": loads} | more],
    }


def zigzag(low, high):
    return [{"at": n / 2, "factor": low if n % 2 else high} for n in range(200)]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (long_beam([LIVE] * 200), "patterned cases on 20,000 bays in all.*in one case"),
        (long_beam([LIVE], taper=zigzag(0.001, 1000)), "pieces.*a gentler taper"),
        (long_beam([TRAIN]), "the limit under 20 axles is 75"),
    ],
)
def test_a_beam_beyond_the_limits_is_refused(config, message):
    with pytest.raises(SweepError, match=message):
        sweep.evaluate(config)


@pytest.mark.parametrize(
    "config",
    [
        long_beam([LIVE | {"from": n, "to": n + 1} for n in range(100)]),
        long_beam([LIVE] * 2, taper=zigzag(1, 2)),
    ],
)
def test_a_long_beam_that_is_plausible_is_taken(config):
    assert len(load_study(config).beams) == 1


def slow_cases(paired):
    rigidities = np.linspace(2e6, 9e6, 6)
    members = Members({"EI": rigidities, "GA": rigidities[::-1].copy()})
    beams = load_study(long_beam([TRAIN], spans=30)).beams
    return Cases(beams, slice(0, 1), members, np.linspace(20, 25, 6)[: 6 if paired else 4], paired)


@pytest.mark.parametrize("paired", [False, True])
def test_slow_cases_come_back_in_their_places(paired):
    cases = slow_cases(paired)
    found = TIMOSHENKO.solved(cases, ["end_reaction", "inner_reaction"])["inner_reaction"][0]
    for member, column in np.ndindex(found.shape):
        span = cases.spans[[member if paired else column]]
        one = Cases(cases.beams, cases.chosen, cases.members[member : member + 1], span)
        assert found[member, column] == TIMOSHENKO.solved(one, ["inner_reaction"])["inner_reaction"]


def test_slow_cases_can_be_cancelled():
    cancelled = threading.Event()
    cancelled.set()
    with ThreadPoolExecutor(1, initializer=cancel_with, initargs=(cancelled,)) as pool:
        ended = pool.submit(TIMOSHENKO.solved, slow_cases(False), ["deflection"]).exception()
    assert isinstance(ended, BaseException)
    assert not isinstance(ended, Exception)


def many_layouts():
    """So many patterned bays that a few rows take several runs."""
    beam = long_beam([LIVE, {"type": "point", "value": "9 kN", "at": "$place"}], spans=100)
    return beam | {"rows": {"place": np.linspace(0.1, 99.9, 60)}}


@pytest.mark.parametrize(
    "solve", [sweep.evaluate, lambda config: sweep.diagrams(config, [0.5, 50.5, 99.5])]
)
def test_rows_with_heavy_layouts_of_their_own_equal_each_alone(solve):
    config = many_layouts()
    found = solve(config)["deflection"]
    for row in (0, 31, 59):
        alone = solve(config | {"rows": {"place": config["rows"]["place"][[row]]}})["deflection"]
        np.testing.assert_allclose(found.isel(row=[row]).values, alone.values, rtol=1e-10)
