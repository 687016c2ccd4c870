"""One case solved: the sweep's variables, its check's limits, and the pattern that governs."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sweep.answers.beam.patterns import Pairs, loaded_bays, pattern_text, under_pattern
from sweep.answers.beam.placed_beam import PlacedBeam, place_beam
from sweep.errors import SweepError, suggestion
from sweep.mechanics.case_variables import has_mass, solve_variables
from sweep.mechanics.cases import DEFLECTIONS, Cases
from sweep.mechanics.members import GRAVITY, MemberProperties, crept
from sweep.mechanics.models.timoshenko.solution import Response
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.utilisation import allowed, ratio
from sweep.study.checks import LEAST, LIMITED, Check
from sweep.study.study import Study
from sweep_kernels import items as it

# The variables that have a worst pattern, and the others of a report.
ENVELOPES = (*(name for name in LIMITED if name not in LEAST), "deflection_over_bay")
_OTHERS = (*DEFLECTIONS[1:], "position")
_STRUCTURE = (*range(it.POINT), it.TAPER)  # the kinds of part that are no load
_LIMIT_COLUMNS = ["variable", "limit", "demand", "allowed", "utilisation", "pattern"]


def check_worst(variable: str | None) -> None:
    """Refuse a name that has no worst pattern."""
    if variable is not None and str(variable) not in ENVELOPES:
        hint = suggestion(str(variable), ENVELOPES)
        raise SweepError(f'worst: no pattern is the worst for "{variable}"{hint}')


@dataclass(frozen=True)
class Level:
    """The loads of which the share `sustained` creeps, with the rigidities that carry them."""

    sustained: float
    cases: tuple[str, ...]
    beam: PlacedBeam
    EI: float
    GA: float
    reactions: NDArray[np.float64]


class SolvedCase:
    """The one case of `study`. `variables` are the worst over all patterns, as in a sweep.

    `placed`, `solution` and `rigid` are under the one pattern that is worst for `worst`. That is
    by default the variable of the limit that governs, or else the deflection.
    """

    def __init__(self, study: Study, worst: str | None) -> None:
        self._router = Router(study, interpolates=False)
        self._beams, self._items = study.beams, study.beams.items_of(0)
        index = int(study.beams.check_index[0])
        self.check: Check | None = study.beams.checks[index] if index >= 0 else None
        whole = slice(0, 1)
        _, members = MemberProperties(study, (*ENVELOPES, "utilisation")).block(whole, whole, whole)
        self._cases = cases = Cases(study.beams, whole, members, study.spans)
        self._response = Response(cases)
        self.variables = self._variables()
        self.limits = self._limits()
        unlimited = 0.0 if self.check else math.nan
        self.variables["utilisation"] = max(self.limits["utilisation"].tolist(), default=unlimited)
        self.worst = worst or self._governing()
        self._pairs = self._worst_pattern(self.worst)
        self.pattern = loaded_bays(self._items, study.beams.case_names, self._pairs)
        self.bay_ends: list[float] = self._response.bays.tolist()
        weight, depth = self.member("mass_per_length") * GRAVITY, self.member("depth")
        placed = place_beam(self._items, float(study.spans[0]), weight, depth)
        self.placed = under_pattern(placed, self._items, self.bay_ends, self._pairs)
        self.solution = self._response.solution(self._pairs)
        self.rigid = Response(replace(cases, members=members.rigid())).solution(self._pairs)

    def member(self, name: str) -> float:
        """A property of the section in its material, in SI."""
        return float(self._cases.of_members(name).item())

    def case_names(self) -> dict[int, str]:
        """The case of each item that is in one."""
        cases = self._items[:, it.CASE].astype(int).tolist()
        return {item: self._beams.case_names[case] for item, case in enumerate(cases) if case >= 0}

    def peak_position(self) -> float:
        """Where the deflection is largest under this pattern."""
        if self.pattern and self.worst != "deflection":
            return self.solution.deflection.peak()[1]
        return self.variables["position"]

    def notes(self) -> dict[str, str]:
        """The factors and the pattern in words, where there are any."""
        notes = {}
        acting = self.case_names().values()
        for key in ("factors", "sustained") if self.check else ():
            pairs = (pair for pair in getattr(self.check, key) if pair[0] in acting)
            notes[key] = ", ".join(f"{case} {factor:g}" for case, factor in pairs)
        if self.pattern:
            notes["pattern"] = f"{pattern_text(self.pattern)}, the worst for {self.worst}"
        return {key: text for key, text in notes.items() if text}

    def levels(self) -> list[Level]:
        """The loads by how much of them is sustained. Their results add."""
        loads = ~np.isin(self._items[:, it.KIND], _STRUCTURE)
        shares = np.unique(self._items[loads, it.SUSTAINED]).tolist()
        return [self._level(share) for share in shares or [0.0]]

    def _level(self, share: float) -> Level:
        own = self._items[:, it.SUSTAINED] == share
        cases = tuple(dict.fromkeys(name for item, name in self.case_names().items() if own[item]))
        EI, GA = (self.member(crept(name, share)) for name in ("EI", "GA"))
        reactions = self._response.solution(self._pairs, share).reactions
        beam = self.placed.only(lambda item: bool(own[item]))
        return Level(share, cases, beam, EI, GA, reactions[[one.item for one in beam.supports]])

    def _variables(self) -> dict[str, float]:
        names = [*ENVELOPES, *_OTHERS, *(["frequency"] if has_mass(self._beams)[0] else [])]
        found = solve_variables(self._router, self._cases, names)
        return {"frequency": math.nan} | {name: float(found[name].item()) for name in names}

    def _worst_pattern(self, variable: str) -> Pairs:
        if math.isnan(self.variables[variable]):
            raise SweepError(f"worst: this section has no {variable}; choose another variable")
        return set(self._response.worst_pattern(variable))

    def _limits(self) -> pd.DataFrame:
        rows = []
        for limit in self.check.limits if self.check else ():
            demand, text = self.variables[limit.demand], ""
            if limit.demand in ENVELOPES:
                pairs = self._worst_pattern(limit.demand)
                text = pattern_text(loaded_bays(self._items, self._beams.case_names, pairs))
            bound = allowed(limit, self._cases).item()
            used = ratio(limit, self._cases, np.array(demand)).item()
            rows.append((limit.demand, limit.text, demand, bound, used, text))
        numbers = dict.fromkeys(_LIMIT_COLUMNS[2:5], float)
        return pd.DataFrame(rows, columns=_LIMIT_COLUMNS).astype(numbers)

    def _governing(self) -> str:
        limits = self.limits[self.limits["variable"].isin(ENVELOPES)]
        return limits["variable"][limits["utilisation"].idxmax()] if len(limits) else "deflection"
