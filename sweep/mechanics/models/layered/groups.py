"""Sorting members into groups that one call of a kernel can solve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sweep.mechanics.cases import Integers
from sweep.mechanics.members import Floats, Members, crept
from sweep.mechanics.sections.layering import KIND, PLACE, SOURCE, SWEPT
from sweep.mechanics.sections.warping.modes import Modes, Picked, Profile
from sweep.mechanics.sections.warping.stacks import mode_counts, stack_modes, stack_profile
from sweep.study.layering import PLANE
from sweep.study.parts import PARTS
from sweep_kernels import items as it
from sweep_kernels.layered import blocks
from sweep_kernels.sections import codes

VALUES_AT_ONCE = 2**15  # layers times modes times members, which bounds memory and a step's time


@dataclass(frozen=True)
class Group:
    """Some of a block's members, by their `rows` in it. They have the same gauges."""

    rows: Integers
    members: Members
    picked: Picked

    def __getitem__(self, some: Any) -> "Group":
        return Group(self.rows[some], self.members[some], self.picked[some])

    @property
    def is_outline(self) -> bool:
        """Or else they are stacks."""
        return bool(self.picked.sections.shape[self.picked.places[0]] == codes.OUTLINE)

    @property
    def is_one_part(self) -> bool:
        """Whether all the layers or regions count as part 0."""
        return PARTS in self.members.properties and self.members.properties[PARTS][0] == 1

    def modes(self, levels: Sequence[float], slip_factor: float) -> Modes:
        """Members whose sections stay plane keep the GA of their shear model."""
        if self.is_outline:
            from sweep.mechanics.sections.warping.outlines import outline_modes

            found = outline_modes(self.picked, levels)
        else:
            found = stack_modes(self.picked, levels, slip_factor)
        if not self.picked.plane:
            return found
        own = self.members.properties
        return found.plane(np.array([own[crept("EI", r)] / own[crept("GA", r)] for r in levels]).T)

    def profile(self, levels: Sequence[float], slip_factor: float) -> Profile:
        """For a group of one."""
        if not self.is_outline:
            return stack_profile(self.picked, levels, slip_factor)
        from sweep.mechanics.sections.warping.outlines import outline_profile

        return outline_profile(self.picked, levels)

    def for_kernels(self, modes: Modes) -> blocks.Members:
        """With these modes."""
        rows = self.members.rows[0]
        loading = np.ascontiguousarray(np.vstack([rows[it.WEIGHT], rows[it.LOAD_SCALES :]]).T)
        return blocks.Members(modes.modes, modes.rigidities, modes.gauges, loading)


def _by_key(*keys: Floats | Integers) -> list[Integers]:
    """The places that agree in all `keys`, for each set of their values."""
    table = np.array(keys, dtype=float)
    if (table == table[:, :1]).all():
        return [np.arange(table.shape[1])]
    order = np.lexsort(table)
    return np.split(order, 1 + np.flatnonzero(np.diff(table[:, order]).any(axis=0)))


def groups_of(members: Members, levels: Sequence[float]) -> Iterator[Group]:
    """The members whose EI is known, in groups. All are of the layered model."""
    own, left = members.properties, np.flatnonzero(~np.isnan(members.properties["EI"]))
    while len(left):
        sections = own[SOURCE][left[0]]
        is_same = np.fromiter(map(id, own[SOURCE][left]), np.int64, len(left)) == id(sections)
        rows, left = left[is_same], left[~is_same]
        places = own[PLACE][rows].astype(np.int64)
        taken, swept = sections.take(places), np.array([own[n][rows] for n in SWEPT.values()]).T
        plane = (own[KIND][rows] == PLANE) | np.isinf(own["GA"][rows])
        parts = own[PARTS][rows] if PARTS in own else plane
        counts, insulated = mode_counts(taken), taken.any_layer(taken.insulating)
        for some in _by_key(plane, parts, taken.layer_count, counts, insulated, taken.outline):
            picked = Picked(sections, places[some], swept[some], bool(plane[some[0]]))
            step = max(1, VALUES_AT_ONCE // (taken.layer_count[some[0]] * counts[some[0]]))
            yield from _in_steps(Group(rows[some], members[rows[some]], picked), levels, step)


def _in_steps(group: Group, levels: Sequence[float], step: int) -> Iterator[Group]:
    alike = [np.arange(len(group.rows))]
    if group.is_outline:
        from sweep.mechanics.sections.warping.outlines import alike_outlines

        alike, step = _by_key(alike_outlines(group.picked, levels)), 1 + step // 8
    for some in alike:
        yield from (group[some[start : start + step]] for start in range(0, len(some), step))
