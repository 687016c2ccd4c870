"""Log ranges owe nothing to the processor's vector units."""

from fractions import Fraction

import numpy as np
import pytest

from sweep.inputs.keys.log_ranges import log_range


def test_round_values_are_exact():
    assert log_range(0.001, 1000, 7).tolist() == [0.001, 0.01, 0.1, 1, 10, 100, 1000]
    assert log_range(-8, -1, 4).tolist() == [-8, -4, -2, -1]
    assert log_range(3, 3, 1).tolist() == [3]


def test_each_value_is_the_nearest_float_to_the_exact_root():
    # v is the i-th of n steps from a to b where v^n = a^(n - i) b^i.
    steps = 36
    for i, value in enumerate(log_range(0.3, 17, steps + 1)):
        low, high = ((Fraction(value) + Fraction(np.nextafter(value, to))) / 2 for to in (0, 99))
        assert low**steps <= Fraction("0.3") ** (steps - i) * 17**i <= high**steps


@pytest.mark.parametrize("count", [2, 9_999, 10_001, 123_457])
def test_long_ranges_agree_with_numpy(count):
    values = log_range(2e-3, 7e10, count)
    assert (values[0], values[-1]) == (2e-3, 7e10)
    np.testing.assert_allclose(values, np.geomspace(2e-3, 7e10, count), rtol=2e-14)
