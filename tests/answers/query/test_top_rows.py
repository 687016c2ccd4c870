"""The first rows of an order, where a block has far more cases than are wanted."""

import numpy as np
import pytest

import sweep
from tests.mechanics.shortcuts.studies import POINT, UNIFORM, WEIGHT, continuous, rectangles

CONFIG = rectangles(continuous(2, UNIFORM, POINT, WEIGHT), 300, 200)


@pytest.fixture(scope="module")
def every_row():
    return sweep.evaluate(CONFIG)[["deflection", "shear_fraction"]].to_dataframe().reset_index()


@pytest.mark.parametrize("sort", ["deflection", "-shear_fraction", "-depth", "span"])
@pytest.mark.parametrize(("limit", "above"), [(1, 0), (10, 0), (37, 0.8), (2000, 0.1)])
def test_they_are_those_of_a_stable_sort(every_row, sort, limit, above):
    matches = every_row[every_row.shear_fraction > above]
    keys = matches[sort.lstrip("-")].to_numpy() * (-1 if sort[0] == "-" else 1)
    expected = matches.iloc[np.argsort(keys, kind="stable")[:limit]]
    found = sweep.query(CONFIG, above, sort=sort, limit=limit, columns=["deflection"])
    assert len(found) == limit
    for name in ("section", "span", "deflection"):
        assert found[name].tolist() == expected[name].tolist()
