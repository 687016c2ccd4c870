"""A timber-concrete floor over two spans, beside two beams joined by springs in OpenSees."""

import numpy as np
import pytest
import xarray as xr

import sweep

LOAD, SLIP_MODULUS, PEER_CASES = 3600.0, 15e6, 40
# Thickness, width and E of the timber and of the concrete.
LAYERS = (0.24, 0.12, 11.5e9), (0.07, 0.6, 31e9)
VARIABLES = ["deflection", "connector_force"]
ELEMENTS = 28  # a span. With 24, connector forces are more than 1% off.
RIGID = 1e4  # G over E


def floor(cases):
    """Its layers are rigid in shear, since a beam element of OpenSees cannot warp."""
    count = max(2, round(cases**0.5))
    timber, concrete = (
        {"thickness": f"{t} m", "width": f"{b} m", "E": f"{E} Pa", "G": f"{E * RIGID} Pa"}
        for t, b, E in LAYERS
    )
    spacings = {"from": "75 mm", "to": "400 mm", "count": count}
    joint = {"slip_modulus": f"{SLIP_MODULUS} N/m", "spacing": spacings}
    loads = [{"type": "uniform", "value": f"{LOAD} N/m"}]
    return {
        "span": {"from": "4 m", "to": "9 m", "count": count},
        "shear_model": "layered",
        "section": {"shape": "stack", "layers": [timber, joint, concrete]},
        "beam": {"supports": "continuous", "spans": 2, "loads": loads},
        "output": {"variables": VARIABLES},
    }


def with_opensees(cases, elements=ELEMENTS):
    """Both beams have their nodes at the joint, and their axes offset from it."""
    import openseespy.opensees as ops

    results, last = [], 2 * elements
    for span, spacing in cases:
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        step = span / elements
        for tag, share in (1, 1.0), (2, 0.5):
            ops.uniaxialMaterial("Elastic", tag, share * SLIP_MODULUS / spacing * step)
        for layer, (t, *_) in enumerate(LAYERS):
            offset = t * (layer - 0.5)
            ops.geomTransf("Linear", layer + 1, "-jntOffset", 0.0, offset, 0.0, offset)
        for node in range(last + 1):
            for layer, (t, b, E) in enumerate(LAYERS):
                tag = 2 * node + layer
                ops.node(tag, node * step, 0.0)
                if node:
                    ops.element(
                        "elasticBeamColumn", tag, tag - 2, tag, b * t, E, b * t**3 / 12, layer + 1
                    )
            ops.equalDOF(2 * node, 2 * node + 1, 2, 3)
            spring = 1 + (node in (0, last))
            ops.element(
                "zeroLength", 10**6 + node, 2 * node, 2 * node + 1, "-mat", spring, "-dir", 1
            )
            if node % elements == 0:
                ops.fix(2 * node, int(node == 0), 1, 0)
        ops.timeSeries("Constant", 1)
        ops.pattern("Plain", 1, 1)
        ops.eleLoad("-ele", *range(2, 2 * last + 1, 2), "-type", "-beamUniform", -LOAD)
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("BandSPD")
        ops.algorithm("Linear")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        ops.analyze(1)
        moved = np.array([ops.nodeDisp(tag) for tag in range(2 * last + 2)])
        slips = moved[1::2, 0] - moved[::2, 0]
        results.append((np.abs(moved[:, 1]).max(), SLIP_MODULUS * np.abs(slips).max()))
    return np.array(results)


def test_layered_floor_beside_opensees(race, size):
    pytest.importorskip("openseespy.opensees", exc_type=(ImportError, RuntimeError))
    config = floor(size(500_000))
    ours, chance = sweep.evaluate(config), np.random.default_rng(0)
    picks = {a: chance.integers(n, size=size(PEER_CASES)) for a, n in ours.sizes.items()}
    some = ours.isel({axis: xr.Variable("case", pick) for axis, pick in picks.items()})
    inputs = np.transpose([some.span, some.joint1_spacing]).tolist()
    np.testing.assert_allclose(with_opensees(inputs).T, some[VARIABLES].to_array(), rtol=0.01)
    peers = {"an OpenSees loop": lambda: with_opensees(inputs)}
    work, cases = "`layered`, a timber-concrete floor over two spans", ours.deflection.size
    race(work, lambda: sweep.evaluate(config), peers, cases, len(inputs), rounds=5, faster=500)
