"""A beam's moving load as the kernels take it, and the scan that finds its worst place."""

from functools import lru_cache

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.tables import (
    Integers,
    Items,
    frame_of,
    items_from,
    layout_rows,
)
from sweep.study.beams import moves
from sweep_kernels import items as it
from sweep_kernels.force_method.beam_tables import Tables
from sweep_kernels.force_method.influence import Influences, build_influences
from sweep_kernels.force_method.load_states import scale_of
from sweep_kernels.force_method.moving import Moving, scan_moving
from sweep_kernels.force_method.tiles import CaseRange
from sweep_kernels.force_method.trains import Train


def has_axles(items: Items) -> bool:
    """Whether any of these parts belongs to a moving load."""
    return bool(np.count_nonzero(items[:, it.KIND] == it.AXLE))


def without_gaps(items: Items) -> Items:
    """The items for a beam's tables, which do not depend on the length of its train."""
    if not has_axles(items):
        return items
    own = items.copy()
    own[own[:, it.KIND] == it.AXLE, it.END_METRES] = 0.0
    return own


def train_of(items: Items) -> Train:
    """The factored axles, with the first on the left; and if that differs, on the right."""
    axles = items[items[:, it.KIND] == it.AXLE]
    loads, behind = axles[:, it.VALUE] * axles[:, it.FACTOR], axles[:, it.END_METRES]
    train = Train(np.array([loads, loads[::-1]]), np.array([behind, behind[-1] - behind[::-1]]))
    is_symmetric = all(np.array_equal(*both) for both in train)
    return Train(train.loads[:1], train.offsets[:1]) if is_symmetric else train


@lru_cache(maxsize=8)
def _influences(layout: bytes, span: float) -> Influences:
    return build_influences(frame_of(items_from(layout), span))


def moving_load(items: Items, span: float, scaled: Integers) -> Moving:
    """That of a sound beam which has one."""
    still, axle = without_gaps(items), items[np.argmax(items[:, it.KIND] == it.AXLE)]
    influences = _influences(layout_rows(still).tobytes(), float(span) if moves(still) else 1.0)
    return influences, train_of(items), float(axle[it.SUSTAINED]), scale_of(axle, scaled)


def scan_with(
    moving: Moving,
    tables: Tables,
    cases: CaseRange,
    quantity: int,
    rigid: bool,
    peak: Floats,
    position: Floats,
    spare: Floats,
) -> None:
    """`blocks.scan` for a beam with this moving load."""
    stop_if_cancelled()
    scan_moving(tables, moving, cases, quantity, rigid, (peak, position), spare)
