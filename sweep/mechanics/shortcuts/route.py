"""The one place that chooses each beam's route: a closed form, interpolation, or the solver.

A shortcut is taken only where the beam model allows it and the study's `method` does. The choice
rests on the whole study and never on a block, so no result depends on how the study is cut.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import partial

import numpy as np

from sweep.mechanics.cases import DEFLECTIONS, Cases, Filler, Integers, Way, in_turn
from sweep.mechanics.members import Floats
from sweep.mechanics.models.model import ClosedForms, Solver
from sweep.mechanics.models.plane_parts import with_parts
from sweep.mechanics.models.registry import model_of
from sweep.mechanics.shortcuts import closed_form
from sweep.mechanics.shortcuts.interpolation.factors import SCALABLE
from sweep.mechanics.shortcuts.interpolation.fill import compile_reading, interpolating_filler
from sweep.mechanics.shortcuts.interpolation.interpolants import Interpolants
from sweep.mechanics.shortcuts.interpolation.scaled_beams import ScaledBeam
from sweep.mechanics.shortcuts.like_beams import like_beams
from sweep.mechanics.worst_combination import worst_filler
from sweep.study.beams import Beams
from sweep.study.combinations import combination_counts
from sweep.study.study import Study

# The cases that repay fitting. A curve's cells cost what solving two thousand cases does, and
# starting its table far more.
FEWEST_A_CURVE = 2**17
FEWEST_A_BEAM = 2**14  # where beams that differ only in a load's value share a curve
FEWEST_A_SURFACE = 2**21


class Search(IntEnum):
    """How the cases of a beam that are above a shear fraction are found."""

    CLOSED_FORM, CURVE, SURFACE, SCAN = range(4)


@dataclass(frozen=True)
class Route:
    """The peaks of a beam that come by each way. `scaled` is the beam as it is interpolated."""

    closed_form: tuple[str, ...] = ()
    interpolation: tuple[str, ...] = ()
    solver: tuple[str, ...] = ()
    scaled: ScaledBeam | None = None

    def __str__(self) -> str:
        """Such as "closed form", or "closed form; solver for frequency"."""
        ways = {"closed form": self.closed_form, "interpolation": self.interpolation}
        taken = [pair for pair in (ways | {"solver": self.solver}).items() if pair[1]]
        first, *rest = taken or [("solver", ())]
        others = (f"{way} for {', '.join(_briefly(names))}" for way, names in rest)
        return "; ".join([first[0], *others])


def _briefly(names: tuple[str, ...]) -> list[str]:
    return [name for name in names if name not in DEFLECTIONS[1:]]


class Router(Solver):
    """Solves a study's cases, or those of any part of it, by their beams' routes.

    Without `interpolates` it also serves other spans and members than the study's.
    """

    def __init__(self, study: Study, interpolates: bool = True) -> None:
        self.model, method = model_of(study), study.output.method
        self.has_plane_sections = self.model.has_plane_sections
        self._has_closed_forms, self._insists = method != "solver", method == "interpolation"
        cases_a_beam = math.prod(study.shape[1:])
        is_large = cases_a_beam >= FEWEST_A_BEAM and study.cases >= FEWEST_A_CURVE
        allowed = interpolates and method != "solver" and self.model.allows_interpolation
        self._has_designs = study.designs is not None
        allowed = allowed and not self._has_designs
        self._interpolates = allowed and (is_large or self._insists)
        self._sharing: Counter[bytes] = Counter()
        if self._interpolates:
            self.interpolants = Interpolants(study, self.model)
        if self._interpolates and cases_a_beam < FEWEST_A_CURVE:
            units, kinds, _ = like_beams(study.beams, slice(0, len(study.beams)))
            for index, count in enumerate(np.bincount(kinds).tolist()):
                if beam := self.interpolants.scaled(units, index):
                    self._sharing[beam.key] += count

    def closed_forms(self, beams: Beams, chosen: slice) -> ClosedForms:
        """Those that may be used."""
        if not self._has_closed_forms:
            return ClosedForms.none(chosen.stop - chosen.start)
        return closed_form.closed_forms(self.model, beams, chosen)

    def scaled(self, beams: Beams, index: int) -> ScaledBeam | None:
        """One beam in its scaled form, if it may be interpolated and that repays."""
        beam = self.interpolants.scaled(beams, index) if self._interpolates else None
        if beam is None or self._insists:
            return beam
        cases = self.interpolants.cases_a_table(beam)
        if beam.is_mixed:
            return beam if cases >= FEWEST_A_SURFACE else None
        shared = cases * max(1, self._sharing[beam.key])
        return beam if cases >= FEWEST_A_BEAM and shared >= FEWEST_A_CURVE else None

    def routes(self, beams: Beams, chosen: slice, names: Collection[str]) -> list[Route]:
        """The route of each of the `chosen` beams, for these peaks."""
        return self._routes(beams, chosen, tuple(names), self.closed_forms(beams, chosen))

    def _routes(
        self, beams: Beams, chosen: slice, names: tuple[str, ...], forms: ClosedForms
    ) -> list[Route]:
        closed = (), (*DEFLECTIONS, "position"), (*DEFLECTIONS, "position", "deflection_over_bay")
        exact = [Route(_among(names, own), solver=_without(names, own)) for own in closed]
        kinds = ~np.isnan(forms.position) * (1 + ~np.isnan(forms.bay))
        routes = [exact[kind] for kind in kinds.tolist()]
        for place, route in enumerate(routes if self._interpolates else []):
            if route.solver and (beam := self.scaled(beams, chosen.start + place)):
                own = _without(_among(route.solver, (*DEFLECTIONS, *SCALABLE)), beam.lacks)
                if own:
                    routes[place] = Route(route.closed_form, own, _without(route.solver, own), beam)
        return routes

    def route_of_pairs(
        self, beams: Beams, chosen: slice, scaled: list[int], names: tuple[str, ...]
    ) -> Route:
        """That of a beam whose designs each have a span, and a factor on the `scaled` cases."""
        forms, items = self.closed_forms(beams, chosen), beams.items_of(chosen.start)
        is_closed = len(forms.terms) == 1 and closed_form.serves_pairs(forms, items, scaled)
        closed = DEFLECTIONS if is_closed else ()
        return Route(_among(names, closed), solver=_without(names, closed))

    def searches(self, beams: Beams) -> Integers:
        """The `Search` of each beam."""
        forms = self.closed_forms(beams, slice(0, len(beams)))
        found = np.where(closed_form.is_proportional(forms), Search.CLOSED_FORM, Search.SCAN)
        for index in np.flatnonzero((found == Search.SCAN) & self._interpolates).tolist():
            beam = self.scaled(beams, index)  # fewer cases are scanned as soon as they are searched
            if beam and (self._insists or self.interpolants.cases_a_table(beam) >= FEWEST_A_CURVE):
                found[index] = Search.SURFACE if beam.is_mixed else Search.CURVE
        return np.where(combination_counts(beams) > 1, Search.SCAN, found)

    def effective_rigidities(self, cases: Cases) -> Floats:
        return self.model.effective_rigidities(cases)

    def compile(self, beams: Beams, indices: Iterable[int]) -> None:
        """Compile or load the kernels that read these beams' interpolants, if they have any."""
        for index in indices:
            if beam := self.routes(beams, slice(index, index + 1), DEFLECTIONS)[0].scaled:
                compile_reading(beam)

    def filler(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        """A beam with lists of factors has the worst of its combinations, each by its own route."""
        checks = cases.beams.check_index[cases.chosen]
        listed = [n for n in set(checks.tolist()) - {-1} if cases.beams.checks[n].choices]
        if not (listed and peaks and math.prod(cases.shape)):
            return self._one_combination(cases, peaks)
        worst: Way = partial(worst_filler, self._one_combination)
        groups = [(worst, checks == index) for index in listed]
        groups.append((self._one_combination, ~np.isin(checks, listed)))
        found = ((way, np.flatnonzero(own).tolist()) for way, own in groups if own.any())
        return in_turn([_filler_at(way, cases, peaks, own, tuple(peaks)) for way, own in found])

    def _one_combination(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        if self.has_plane_sections:
            return with_parts(self._by_routes, self._by_model, cases, peaks)
        return self._by_routes(cases, peaks)

    def _by_model(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        if layouts := cases.layouts:
            return lambda low, high: self.model.fill_layouts(cases, layouts, peaks)
        return self.model.filler(cases, peaks)

    def _by_pairs(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        """Designs that share one beam, each at its own span."""
        scaled = cases.members.scaled_cases.tolist()
        route = self.route_of_pairs(cases.beams, cases.chosen, scaled, tuple(peaks))
        closed = partial(closed_form.paired_filler, self.closed_forms(cases.beams, cases.chosen))
        ways: list[tuple[Way, tuple[str, ...]]]
        ways = [(closed, route.closed_form), (self._by_model, route.solver)]
        return in_turn([way(cases, {n: peaks[n] for n in names}) for way, names in ways if names])

    def _by_routes(self, cases: Cases, peaks: Mapping[str, Floats]) -> Filler:
        is_empty = 0 in cases.shape
        if self._has_designs and cases.paired and not (cases.layouts or is_empty):
            return self._by_pairs(cases, peaks)
        if cases.paired or len(cases.members.scaled_cases) or is_empty:
            return self._by_model(cases, peaks)
        forms = self.closed_forms(cases.beams, cases.chosen)
        groups: dict[tuple[tuple[str, ...], ...], list[int]] = {}
        fillers = []
        for place, route in enumerate(self._routes(cases.beams, cases.chosen, tuple(peaks), forms)):
            groups.setdefault((route.closed_form, route.solver), []).append(place)
            if route.scaled:
                way = partial(interpolating_filler, self.interpolants, route.scaled)
                fillers.append(_filler_at(way, cases, peaks, [place], route.interpolation))
        for (closed, solved), places in groups.items():
            if closed:
                way = partial(closed_form.closed_filler, closed_form.forms_at(forms, places))
                fillers.append(_filler_at(way, cases, peaks, places, closed))
            if solved:
                fillers.append(_filler_at(self.model.filler, cases, peaks, places, solved))
        return in_turn(fillers)


def _among(names: tuple[str, ...], others: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in names if name in others)


def _without(names: tuple[str, ...], others: Collection[str]) -> tuple[str, ...]:
    return tuple(name for name in names if name not in others)


def _filler_at(
    way: Way,
    cases: Cases,
    peaks: Mapping[str, Floats],
    places: list[int],
    names: tuple[str, ...],
) -> Filler:
    """For some peaks of some of a block's beams. Those that are not neighbours are copied in."""
    first, run = cases.chosen.start, slice(places[0], places[-1] + 1)
    if run.stop - run.start == len(places):
        part = replace(cases, chosen=slice(first + run.start, first + run.stop))
        return way(part, {name: peaks[name][run] for name in names})
    beams = cases.beams.take(first + np.array(places))
    own = {name: np.empty((len(places), *cases.shape[1:])) for name in names}
    fill_own = way(replace(cases, beams=beams, chosen=slice(0, len(places))), own)

    def fill(low: int, high: int) -> None:
        fill_own(low, high)
        for name, values in own.items():
            peaks[name][places] = values

    return fill
