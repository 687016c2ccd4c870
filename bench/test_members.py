"""The lowest frequency, beside an eigenvalue solve for each case."""

import math

import numpy as np
import pytest
import xarray as xr

import sweep
from sweep.cli.bench.workloads import TWO_SPANS, UNIFORM, benchmark_config, continuous

GRAVITY, LINE_LOAD, PEER_CASES = 9.80665, 5e3, 100
ELEMENTS = 25  # a span. With 20, the shortest beams are more than 1e-3 off.
BEAMS = {
    "two spans, uniform load and self-weight": (
        continuous(2, UNIFORM, {"type": "self_weight"}),
        10_000_000,
    ),
    "two spans, uniform and point load": (TWO_SPANS, 10_000_000),
    "two spans, uniform and point load and self-weight": (
        continuous(2, *TWO_SPANS["loads"], {"type": "self_weight"}),
        200_000,
    ),
}


def with_opensees(cases):
    """Two spans of Timoshenko elements with lumped masses. The point load is at 0.4 spans."""
    import openseespy.opensees as ops

    frequencies = []
    for span, bending, shear, line_mass, point_mass in cases:
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        ops.geomTransf("Linear", 1)
        for node in range(2 * ELEMENTS + 1):
            ops.node(node, node * span / ELEMENTS, 0.0)
            ops.fix(node, 1, int(node % ELEMENTS == 0), 0)
            mass = line_mass * span / ELEMENTS + point_mass * (node == round(0.4 * ELEMENTS))
            ops.mass(node, 0.0, mass, 0.0)
            if node:
                ops.element(
                    "ElasticTimoshenkoBeam", node, node - 1, node, bending, shear, 1.0, 1.0, 1.0, 1
                )
        frequencies.append(math.sqrt(ops.eigen(1)[0]) / (2 * math.pi))
    return frequencies


@pytest.mark.parametrize("name", BEAMS)
def test_frequency_beside_opensees(name, race, size):
    pytest.importorskip("openseespy.opensees", exc_type=(ImportError, RuntimeError))
    beam, cases = BEAMS[name]
    config = benchmark_config(size(cases), beam) | {"output": {"variables": ["frequency"]}}
    ours, chance = sweep.evaluate(config), np.random.default_rng(0)
    picks = {a: chance.integers(n, size=size(PEER_CASES)) for a, n in ours.sizes.items()}
    some = ours.isel({axis: xr.Variable("case", pick) for axis, pick in picks.items()})
    line = LINE_LOAD / GRAVITY + some.mass_per_length * ("self-weight" in name)
    point = 0 * line + 20e3 / GRAVITY * ("point" in name)
    rigidities = some.E * some.second_moment, some.G * some.shear_area
    inputs = np.transpose([some.span, *rigidities, line, point]).tolist()
    np.testing.assert_allclose(with_opensees(inputs), some.frequency, rtol=1e-3)
    peers = {"an OpenSees loop": lambda: with_opensees(inputs)}
    work, cases = f"`frequency`, {name}", ours.frequency.size
    race(work, lambda: sweep.evaluate(config), peers, cases, len(inputs), rounds=5, faster=5000)
