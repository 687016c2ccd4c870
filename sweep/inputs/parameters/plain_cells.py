"""Where the expressions of a config go, if each only fills a size, a modulus, a load or the span.

Designs that break no rule then need no resolver. The others are left to `Template.built`, which
says what is wrong with them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from sweep.inputs.keys.formulas import Formula
from sweep.inputs.materials.material_axis import warn_of_impossible
from sweep.inputs.materials.material_keys import OwnMaterial
from sweep.inputs.parameters.scope import Scope, spread
from sweep.inputs.parameters.template import Template
from sweep.inputs.parameters.variants import Variants
from sweep.inputs.sections.feasibility import find_faults
from sweep.inputs.sections.section_keys import ShapeTable
from sweep.study.designs import Array
from sweep.study.materials import Materials
from sweep.study.sections import Sections
from sweep.study.shapes import KEYS
from sweep.study.study import Study

_CONSTANTS = {"E", "G", "E_over_G", "density"}


class Filled(NamedTuple):
    """Each has a value for every design, or one for all. None is what no expression changes.

    `sections` have only their shapes and sizes. `loads` are as `Designs.cell_values`.
    """

    sections: Sections | None
    constants: tuple[Array, Array, Array]  # E, G and density
    loads: list[Array]
    spans: Array | None


@dataclass(frozen=True)
class PlainCells:
    """`formulas` are by key, or by cell of the beam. `units` are what a load of 1 puts in those."""

    section: Sections
    material: Materials
    formulas: dict[Any, Formula]
    units: list[float]
    ties_moduli: bool  # whether G follows from E

    @classmethod
    def of(cls, template: Template, study: Study) -> "PlainCells | None":
        """`study` has one possible case. None if an expression does more than fill such a cell."""
        span, material, section, loads = template.varying()
        sizes = _by_key(section, ShapeTable, KEYS.keys() - {"lateral"})
        constants = _by_key(material, OwnMaterial, _CONSTANTS)
        if sizes is None or constants is None or loads is None or len(study.sections.layers):
            return None
        if constants and material[0].tables().apparent_span_to_depth is not None:
            return None
        formulas: dict[Any, Formula] = {**sizes, **constants}
        formulas |= {cell: formula for cell, (formula, _) in enumerate(loads)}
        formulas |= {"span": span.tables().span} if span.names else {}
        is_tied = bool(constants) and material[0].tables().G is None
        return cls(study.sections, study.materials, formulas, [unit for _, unit in loads], is_tied)

    def filled(self, scope: Scope) -> Filled | None:
        """The cells in a run of designs; None if one of those cannot exist."""
        columns = {f"${name}": one.values for name, one in scope.parameters.items()}
        found = {}
        for key, formula in self.formulas.items():
            if (values := formula.if_sound(columns)) is None:
                return None
            found[key] = values
        sizes = {KEYS[key].column: one for key, one in found.items() if key in KEYS}
        sections = self._sections(sizes) if sizes else None
        if sections is not None and find_faults(sections):
            return None
        loads = [found[cell] * unit for cell, unit in enumerate(self.units)]
        return Filled(sections, self._constants(found), loads, found.get("span"))

    def _sections(self, columns: Mapping[int, Array]) -> Sections:
        count, one = max(map(len, columns.values())), self.section
        sizes = one.sizes.repeat(count, axis=0)
        for column, values in columns.items():
            sizes[:, column] = values
        if count == 1:
            return replace(one, sizes=sizes)
        labels, shapes = np.broadcast_to(one.labels, count), np.full(count, one.shape[0])
        return replace(
            one, labels=labels, shape=shapes, sizes=sizes, layer_count=np.zeros_like(shapes)
        )

    def _constants(self, found: Mapping[Any, Array]) -> tuple[Array, Array, Array]:
        own = self.material
        modulus, shear = found.get("E", own.E), found.get("G", own.G)
        if self.ties_moduli:
            shear = modulus / found.get("E_over_G", own.E / own.G)
        if modulus is not own.E or shear is not own.G:
            shape = (max(len(modulus), len(shear)),)
            warn_of_impossible(spread(modulus, shape), spread(shear, shape), "material[1]")
        return modulus, shear, found.get("density", own.density)


def _by_key(tables: list[Variants], kind: type, keys: set[str]) -> dict[str, Formula] | None:
    """The formulas of the only table, or of none; None if any text is not at one of `keys`."""
    if not tables or not (table := tables[0]).names:
        return {}
    if table.deciding or not isinstance(table.tables(), kind):
        return None
    if any(len(path) > 1 or path[0] not in keys for path in table.formulas):
        return None
    return {str(key): getattr(table.tables(), str(key)) for (key,) in table.formulas}
