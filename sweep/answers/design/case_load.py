"""The load of one case, as the unknown of a load table or the abscissa of a chart."""

from dataclasses import dataclass

import numpy as np

from sweep.answers.design.beam_families import SIZED_LOADS
from sweep.answers.design.beam_text import stated_values
from sweep.answers.design.checklist import Checklist
from sweep.engine.source import Array
from sweep.errors import SweepError, either, suggestion
from sweep.mechanics.members import Members
from sweep.study.beams import Beams
from sweep_kernels import items as it


@dataclass(frozen=True)
class CaseLoad:
    """Case number `case` is measured by its first load that has a value, which is of one `kind`.

    `values` holds that value for each beam, in SI, and NaN for a beam without the case.
    """

    case: int
    name: str
    kind: str
    values: Array

    @classmethod
    def of(cls, checklist: Checklist, name: str | None) -> "CaseLoad":
        """The case of this name, or without one the only case, on `checklist.joined`'s beams."""
        beams = checklist.study.beams
        case = _case_number(beams, name)
        name = f"{beams.case_names[case]} load" if case >= 0 else "load"
        found = [_first_load(checklist.items_of(n), case) for n in range(checklist.joined.shape[0])]
        kinds = list(dict.fromkeys(kind for kind, _ in found if kind))
        if not kinds:
            raise SweepError(
                f"case: the {name} has no value to vary in these beams and checks; give it a "
                "load other than self_weight, with any value but zero"
            )
        if len(kinds) > 1:
            first, second = (kind.replace("_", " ") for kind in kinds[:2])
            raise SweepError(
                f"case: the {name} is a {first} on one beam and a {second} on another; "
                'choose one sort, as in --where "beam = NAME"'
            )
        return cls(case, name, kinds[0], np.array([value for _, value in found]))

    def applied(self, members: Members, beam: int, sizes: Array) -> Members:
        """`members` with the load at `sizes`, in the direction that it has on `beam`."""
        return members.scaled(self.case, sizes / abs(self.values[beam]))


def _case_number(beams: Beams, name: str | None) -> int:
    if name is None:
        cases = np.unique(beams.items[np.isin(beams.items[:, it.KIND], SIZED_LOADS), it.CASE])
        if len(cases) > 1:
            names = [beams.case_names[int(case)] for case in cases if case >= 0]
            raise SweepError(f"name the case whose load is varied: --case {either(names)}")
        return int(cases[0]) if len(cases) else -1
    if name not in beams.case_names:
        hint = suggestion(str(name), beams.case_names)
        cure = hint if beams.case_names else "; leave out --case to vary all the loads together"
        raise SweepError(f'case: no load has the case "{name}"{cure}')
    return beams.case_names.index(name)


def _first_load(items: Array, case: int) -> tuple[str, float]:
    """The kind and value of a case's first load; of a linear one, the value at its larger end."""
    own = items[np.isin(items[:, it.KIND], SIZED_LOADS) & (items[:, it.CASE] == case)]
    for item in own:
        kind, values = stated_values(item)
        if value := max(values, key=abs):
            return kind, value
    return "", np.nan
