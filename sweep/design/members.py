"""Members, each one (shear model, material, section), and any variable of theirs at any span."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from sweep.beams.solving import GRAVITY, solve_cases, solve_rows
from sweep.engine.evaluator import Evaluator
from sweep.engine.plan import Slices, extent
from sweep.engine.source import Array
from sweep.queries.conditions import Comparison
from sweep.study import Study
from sweep.variables import CASE_VARIABLES, STRESSES
from sweep_kernels.beams.blocks import Results

CASES_AT_ONCE = 2**18


@dataclass(frozen=True)
class Members:
    """Members on one beam of a study. The arrays of `properties` all have one shape."""

    study: Study
    beam: int
    properties: dict[str, Array]

    def __len__(self) -> int:
        return self.properties["EI"].size

    def __getitem__(self, index: Any) -> "Members":
        return self._with({name: values[index] for name, values in self.properties.items()})

    def _with(self, properties: dict[str, Array]) -> "Members":
        return Members(self.study, self.beam, properties)

    def rigid(self) -> "Members":
        """The same members without shear deformation."""
        return self._with(self.properties | {"GA": np.full_like(self.properties["GA"], np.inf)})

    def over(self, spans: Array, names: Collection[str]) -> dict[str, Array]:
        """Variables of every member at every span, which is the last axis. They broadcast."""
        own, beams = self.properties, self.study.beams
        rows = np.array([own["EI"], own["GA"], own["mass_per_length"] * GRAVITY]).reshape(3, -1)
        wanted = (*Results._fields[:4], *_extras(names))
        out = solve_rows(beams, self.beam, rows, np.array(spans), _extras(names))
        solved = {name: getattr(out, name).reshape(*own["EI"].shape, len(spans)) for name in wanted}
        return _variables(solved | self[..., None].properties, spans, names)

    def at(self, spans: Array, names: Collection[str]) -> dict[str, Array]:
        """Variables of each member at a span of its own."""
        own = self.properties
        rows = own["EI"], own["GA"], own["mass_per_length"] * GRAVITY
        solved = solve_cases(self.study.beams, self.beam, spans, *rows, _extras(names))
        return _variables(solved._asdict() | own, spans, names)


def _extras(names: Iterable[str]) -> list[str]:
    needed = {STRESSES.get(name, [name])[0] for name in names}
    return [name for name in Results._fields[4:] if name in needed]


def _variables(known: dict[str, Array], spans: Array, names: Iterable[str]) -> dict[str, Array]:
    def variable(name: str) -> Array:
        if name in STRESSES:
            force, per_force = STRESSES[name]
            return known[force] * known[per_force]
        if name == "apparent_modulus":
            return known["modulus"] * (1 - known["shear_fraction"])
        return spans / known["depth"] if name == "span_to_depth" else known[name]

    return {name: variable(name) for name in names}


class MemberSource:
    """The members of a study, block by block, with the properties that `names` need."""

    def __init__(self, study: Study, names: Iterable[str] = ()) -> None:
        self.study, self._names = study, set(names)
        variables = [name for name in CASE_VARIABLES if name in self._names]
        self._evaluator = Evaluator(study.with_variables(variables))
        self._names |= {"EI", "GA", "mass_per_length"}
        self._names |= {STRESSES[name][1] for name in variables if name in STRESSES}
        self._names |= {"modulus"} if "apparent_modulus" in variables else set()

    def block(self, slices: Slices) -> Members:
        """A block's members on its first beam, flat, with the section fastest."""
        found = self._evaluator.rows(slices).properties
        kept = {f.name: getattr(found, f.name) for f in fields(found) if f.name in self._names}
        kept["depth"] = self._evaluator.coordinate("depth")[slices[3]]
        shape = extent(slices[1:4])
        flat = {name: np.broadcast_to(values, shape).ravel() for name, values in kept.items()}
        return Members(self.study, slices[0].start, flat)


def names_in(tests: Iterable[Comparison]) -> list[str]:
    """The variables that `tests` look at."""
    return [test.name for test in tests]


def meeting(tests: Sequence[Comparison], values: dict[str, Array], spans: Array) -> Array:
    """Where all of `tests` hold, as an array that broadcasts."""
    holds = np.array(True)
    for test in tests:
        holds = holds & test.holds(values[test.name], spans)
    return holds
