"""Designs of one case each that differ only in sizes, moduli, loads and span, for `sweep.model`.

All that does not depend on their values is done once. A run of them then goes from its cells to the
section kernels, which rectangles can do without, and from there to the block function.
"""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from sweep.engine.evaluator import Evaluator
from sweep.engine.source import Array
from sweep.inputs.parameters.plain_cells import Filled, PlainCells
from sweep.inputs.parameters.scope import Scope, spread
from sweep.inputs.parameters.template import Template
from sweep.mechanics.case_variables import peaks_for
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import MemberProperties, Members
from sweep.mechanics.sections.properties import Properties
from sweep.mechanics.sections.strips import Batch, formula_rows
from sweep.mechanics.varied_beams import VariedBeam
from sweep.study.parts import limits_by_part
from sweep.study.sections import Sections
from sweep.study.shapes import STATED, WITHOUT_FORMULA, is_among
from sweep.study.shear_models import SHEAR_MODELS
from sweep.study.study import Study
from sweep.study.variables import SECTION_VARIABLES
from sweep_kernels.sections import codes

ONE = slice(0, 1)
# The shear models that depend on the section's sizes alone, by a formula.
_BY_FORMULA = ("energy", "jourawski", "peak", "naca", "web", "none")


class PlainDesigns:
    """`study` is that of one possible design, which stands for all that is constant."""

    def __init__(self, study: Study, cells: PlainCells, beam: VariedBeam) -> None:
        self.study, self._cells, self._beam = study, cells, beam
        self._evaluator, self._is_paired = Evaluator(study, workers=1), not beam.moves
        found, members = MemberProperties(study, study.output.variables).block(ONE, ONE, ONE)
        self._members, self._levels = members.properties, members.levels[1:].tolist()
        self._stresses = found.shear_stress_per_force is not None
        self._model = SHEAR_MODELS[study.shear_models[0]].code
        self._unit = self._unit_rows(study.sections)
        self._is_rectangle = study.sections.shape[0] == codes.RECTANGLE
        self._states_mass = not np.isnan(study.sections.stated_mass).all()

    @classmethod
    def of(cls, template: Template, study: Study) -> "PlainDesigns | None":
        """None if the designs need the resolvers."""
        designs, sections = study.designs, study.sections
        assert designs is not None
        if study.cases > 1 or designs.faults or designs.limit_values:
            return None
        if not (cells := PlainCells.of(template, study)) or limits_by_part(study):
            return None
        beam = VariedBeam.of(study.beams, designs, 0)
        is_plain = (
            study.shear_models[0] in _BY_FORMULA
            and not is_among(sections.shape, (*STATED, *WITHOUT_FORMULA)).any()
            and beam.scales is not None
            and not (beam.moves and designs.spans is not None)
            # A load that turns upward may leave the beam without mass.
            and "frequency" not in peaks_for(study.beams, [*study.output.variables, "utilisation"])
        )
        return cls(study, cells, beam) if is_plain else None

    def compute(self, scope: Scope, out: Mapping[str, Array]) -> bool:
        """Set `out`, contiguous arrays by variable, unless one of the designs cannot exist."""
        if (filled := self._cells.filled(scope)) is None:
            return False
        found, cased = self._properties(filled), {}
        for name, target in out.items():
            if name in SECTION_VARIABLES:
                target[...] = getattr(found, name)
            else:
                cased[name] = target
        members = self._of_designs(found, filled, scope.shape)
        spans = self.study.spans if filled.spans is None else filled.spans
        spans = spread(spans, scope.shape) if self._is_paired else spans
        self._evaluator.fill(Cases(self._beam.beam, ONE, members, spans, self._is_paired), cased)
        return True

    def _unit_rows(self, sections: Sections) -> Array:
        """For E = G = density = 1."""
        count = len(sections)
        offsets, picks = np.zeros(count + 1, np.int64), np.arange(count)
        batch = Batch(sections, offsets, sections.layers, picks, np.ones((count, 3)))
        return formula_rows(batch, [self._model], self._stresses)

    def _stretched(self, rectangles: Sections) -> dict[int, Array]:
        """Each is the first one stretched: areas go as b h, I as b h^3, and stresses inversely."""
        sizes, first, unit = rectangles.sizes, self.study.sections.sizes[0], self._unit
        depth, width = (sizes[:, n] / first[n] for n in (codes.DEPTH, codes.WIDTH))
        area = width * depth
        second_moment = area * depth * depth
        rows = {row: unit[row] * area for row in (codes.AREA, codes.MASS, codes.FIRST_GA)}
        rows |= {row: unit[row] * second_moment for row in (codes.SECOND_MOMENT, codes.EI)}
        rows |= {n: unit[n] for n in (codes.REFERENCE_G, codes.BENDING_STRESS, codes.SHEAR_STRESS)}
        if self._stresses:
            rows[codes.BENDING_STRESS] = unit[codes.BENDING_STRESS] / (area * depth)
            rows[codes.SHEAR_STRESS] = unit[codes.SHEAR_STRESS] / area
        return rows

    def _properties(self, filled: Filled) -> Properties:
        unit: Array | dict[int, Array] = self._unit
        if (sections := filled.sections) is not None:
            unit = self._stretched(sections) if self._is_rectangle else self._unit_rows(sections)
        (modulus, shear_modulus, density), shear = filled.constants, unit[codes.FIRST_GA]
        mass = self._members["mass_per_length"] if self._states_mass else unit[codes.MASS] * density
        return Properties(
            EI=unit[codes.EI] * modulus,
            GA=shear if self._model == codes.NONE else shear * shear_modulus,
            area=unit[codes.AREA],
            second_moment=unit[codes.SECOND_MOMENT],
            mass_per_length=mass,
            unit_shear=shear,
            unit_shear_modulus=unit[codes.REFERENCE_G],
            bending_stress_per_moment=unit[codes.BENDING_STRESS],
            shear_stress_per_force=unit[codes.SHEAR_STRESS],
        )

    def _of_designs(self, found: Properties, filled: Filled, shape: tuple[int, ...]) -> Members:
        """The first design's member, with what follows from its section and material replaced."""
        own = {n: getattr(found, n.partition("@")[0], one) for n, one in self._members.items()}
        if filled.sections is not None:
            own["depth"] = filled.sections.sizes[:, codes.DEPTH]
        members = Members({name: spread(values, shape) for name, values in own.items()})
        members = members.creeping(self._levels) if self._levels else members
        for case, cells in (self._beam.scales or {}).items():
            members = members.scaled(case, reduce(np.multiply, [filled.loads[n] for n in cells]))
        return members
