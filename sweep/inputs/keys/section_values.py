"""Keys that any kind of [[section]] table may have."""

from typing import Annotated, Any, Literal

import numpy as np

from sweep.errors import either
from sweep.inputs.keys.key_types import Mistake, Table, checked, swept
from sweep.inputs.keys.swept_values import Swept
from sweep.study.shapes import LATERAL

_ABSENT: Any = None
_Choice = Literal["restrained", "free"]
Forces = Annotated[Swept, *swept("force")]


class LateralChoices(Swept):
    """Values of `lateral`, as their places in LATERAL."""

    def texts(self, before: str = "", after: str = "") -> list[str]:
        return [before + LATERAL[int(place)] + after for place in self.values]


def _read_lateral(raw: object) -> LateralChoices:
    names = list(raw) if isinstance(raw, list | tuple) else [raw]
    if not names or not all(isinstance(name, str) and name in LATERAL for name in names):
        raise Mistake(f"expected {either(LATERAL)}, not {raw!r:.60}")
    return LateralChoices(np.array([LATERAL.index(name) for name in dict.fromkeys(names)], float))


Lateral = Annotated[Swept, checked(_read_lateral, json_schema_input_type=_Choice | list[_Choice])]


class NamedProperties(Table):
    """What a check's limits may name of a section."""

    size_factor: Annotated[Swept, *swept("number")] = _ABSENT
    moment_capacity: Annotated[Swept, *swept("moment")] = _ABSENT
    shear_capacity: Forces = _ABSENT
    end_reaction_capacity: Forces = _ABSENT
    inner_reaction_capacity: Forces = _ABSENT
