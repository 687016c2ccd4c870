"""A kernel's vectors give each lane what NumPy gives each float."""

import json
import os
import platform
import sys
from fractions import Fraction

import numba
import numpy as np
import pytest

import sweep
from sweep_kernels import jit
from sweep_kernels.vectors import VECTOR, first_of, fma, load, spread, store, where
from tests.mechanics.shortcuts.studies import POINT, UNIFORM, WEIGHT, continuous, rectangles
from tests.studies import finish

ODD = [0.0, -0.0, 1.0, 2.0, 5e-324, 1e308, np.inf, -np.inf, np.nan]
RESULTS = 14


def operations(one, other, out, firsts):
    for start in range(0, len(one), VECTOR):
        a, b = load(one, start), load(other, start)
        numbers = a + b, a - 2, 0.5 * b, a / b, -a, abs(b), where(start > 0, spread(3.0), a)
        for row, number in enumerate(numbers):
            store(out[row], start, number)
        masks = a < b, a <= 1, a > b, a >= b, a == b, a != b, ~(a > 0) & (b > 0) | (a == 2)
        for row, mask in enumerate(masks):
            store(out[len(numbers) + row], start, where(mask, a, -7))
        firsts[start // VECTOR] = first_of(a > 1.5)


def test_every_operation_is_that_of_numpy():
    random, found = np.random.default_rng(0), []
    one, other = random.choice([*ODD, *random.normal(size=9)], (2, 200 * VECTOR + 1))
    for function in (operations, jit.kernel(operations)):
        out, firsts = np.zeros((RESULTS, 200 * VECTOR)), np.zeros(200, np.int64)
        with np.errstate(all="ignore"):
            function(one[1:], other[1:], out, firsts)
        found.append((out, firsts))
    np.testing.assert_equal(found[1], found[0])
    assert set(found[1][1].tolist()) == set(range(VECTOR + 1))


def test_a_lane_and_a_float_are_fused_alike():
    @jit.kernel
    def both(a, b, c, out):
        store(out[0], 0, fma(load(a, 0), load(b, 0), load(c, 0)))
        for lane in range(VECTOR):
            out[1, lane] = fma(a[lane], b[lane], c[lane])

    (a, b), out = np.random.default_rng(1).normal(size=(2, VECTOR)), np.empty((2, VECTOR))
    both(a, b, -a * b, out)
    lost = [float(Fraction(x) * Fraction(y) - Fraction(x * y)) for x, y in zip(a, b, strict=True)]
    assert out[0].tolist() == out[1].tolist()
    assert out[0].tolist() in (lost, [0.0] * VECTOR)  # the latter on a processor without it


def test_python_fuses_as_the_processor_does():
    def fused(a, b, c, out):
        for start in range(0, len(out), VECTOR):
            store(out, start, fma(load(a, start), load(b, start), load(c, start)))

    random, found = np.random.default_rng(2), np.empty((2, 4000))
    a, b, c = random.normal(size=(3, 4000)) * 10.0 ** random.integers(-170, 170, (3, 4000))
    with np.errstate(all="ignore"):
        c[:2000] = (-a * b * (1 + random.integers(0, 3, 4000) * 2.0**-30))[:2000]
        a[-999:], b[-999:], c[-999:] = random.choice([*ODD, -1e308], (3, 999))
        fused(a, b, c, found[0])
    jit.kernel(fused)(a, b, c, found[1])
    np.testing.assert_equal(found[0], found[1])


@pytest.mark.parametrize("values", [np.ones(16, np.float32), np.ones(16)[::2], np.ones((8, 8))])
def test_only_a_row_of_float64_is_loaded(values):
    with pytest.raises(numba.TypingError):
        jit.kernel(lambda given: first_of(load(given, 0) > 0))(values)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the processor is named for x86")
def test_the_solver_needs_no_wide_registers(tmp_path):
    config = rectangles(continuous(2, UNIFORM, POINT, WEIGHT), 3, 11, output={})
    code = f"import sweep; print(sweep.evaluate({config!r}).deflection.values.tolist())"
    given = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    given["SWEEP_COMPILE"] = "auto"
    code = f"from sweep_kernels.jit import LargeJob; held = LargeJob(); {code}"
    found = json.loads(finish([sys.executable, "-c", code], env=given).stdout)
    np.testing.assert_allclose(found, sweep.evaluate(config).deflection, rtol=1e-13)
