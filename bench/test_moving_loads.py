"""The envelopes of a moving load, beside PyCBA's bridge analysis."""

import numpy as np
import pytest
import xarray as xr

import sweep

SIDE, PEER_CASES, STEPS = 100, 4, 100  # sections and spans; and PyCBA's steps a span
ENVELOPES = ["bending_moment", "shear_force", "end_reaction", "inner_reaction"]


def with_pycba(cases):
    """Moment, shear and the largest reaction. On equal spans, one way of facing gives all."""
    from pycba import BeamAnalysis, BridgeAnalysis, Vehicle

    peaks = []
    for span, bending, shear in cases:
        beam = BeamAnalysis([span] * 3, bending, [-1, 0] * 4, GAv=shear)
        train = Vehicle(np.array([2.5]), np.array([50e3, 30e3]))
        found = BridgeAnalysis(beam, train).run_vehicle(span / STEPS)
        pairs = (found.Mmax, found.Mmin), (found.Vmax, found.Vmin), found.Rmax
        peaks.append([np.abs(pair).max() for pair in pairs])
    return peaks


def test_envelopes_beside_pycba(race, size):
    pytest.importorskip("pycba")
    count, train = size(SIDE), {"type": "moving", "axles": ["50 kN", "30 kN"], "gaps": ["2.5 m"]}
    depths = {"from": "0.4 m", "to": "1.4 m", "count": count}
    config = {
        "span": {"from": "6 m", "to": "20 m", "count": count},
        "section": [{"shape": "rectangle", "width": "0.2 m", "depth": depths}],
        "material": [{"library": "GL24h"}],
        "beam": [{"supports": "continuous", "spans": 3, "loads": [train]}],
        "output": {"variables": ENVELOPES},
    }
    ours, chance = sweep.evaluate(config), np.random.default_rng(0)
    picks = {a: chance.integers(n, size=min(PEER_CASES, count)) for a, n in ours.sizes.items()}
    some = ours.isel({axis: xr.Variable("case", pick) for axis, pick in picks.items()})
    rigidities = some.E * some.second_moment, some.G * some.shear_area
    inputs = np.transpose([some.span, *rigidities]).tolist()
    reaction = np.maximum(some.end_reaction, some.inner_reaction)
    expected = np.transpose([some.bending_moment, some.shear_force, reaction])
    np.testing.assert_allclose(with_pycba(inputs), expected, rtol=0.02)  # its steps miss the peaks
    peers = {"PyCBA's bridge analysis": lambda: with_pycba(inputs)}
    work = "Envelopes of two axles on three spans"
    race(work, lambda: sweep.evaluate(config), peers, count**2, len(inputs), rounds=3, faster=1000)
