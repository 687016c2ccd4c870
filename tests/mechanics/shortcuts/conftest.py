import numpy as np
import pytest

from sweep.mechanics.models.timoshenko.model import Timoshenko


@pytest.fixture
def left_to_solver(monkeypatch):
    """A list that grows by the number of cases that an interpolant or a search leaves unsettled."""
    counts, solved = [], Timoshenko.solved
    monkeypatch.setattr(
        Timoshenko,
        "solved",
        lambda *given: counts.append(np.prod(given[1].shape)) or solved(*given),
    )
    return counts
