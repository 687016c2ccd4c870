"""The worst pattern, and creep, against trying every pattern with the exact solver."""

from itertools import pairwise, product
from random import Random

import numpy as np
import pytest
from numpy.polynomial import Polynomial

import sweep
from sweep.inputs.config import load_study
from sweep.mechanics.case_variables import solve_variables
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import MemberProperties
from sweep.mechanics.models.timoshenko.model import TIMOSHENKO
from sweep.mechanics.models.timoshenko.solution import Response
from tests.mechanics.models.cases import POSITIONS, Case, pin, point, uniform
from tests.mechanics.models.exact import QUANTITIES, Exact, largest, sound_case

VARIABLES = [
    "deflection", "bending_deflection", "bending_moment", "shear_force", "deflection_over_bay",
    "end_reaction", "inner_reaction",
]  # fmt: skip
CREEP, SHEAR_CREEP = 0.6, 2.0


def within(load, start, end, last):
    """The part of a load that acts in one bay, as a list."""
    if "at" in load:
        return [load] if start <= load["at"] < end or load["at"] == end == last else []
    low, high = max(start, load["from"]), min(end, load["to"])
    if low >= high:
        return []
    extent, part = load["to"] - load["from"], load | {"from": low, "to": high}
    if "total" in load:
        return [part | {"total": load["total"] * (high - low) / extent}]
    if "end" in load:
        ends = np.interp([low, high], [load["from"], load["to"]], [load["start"], load["end"]])
        return [part | dict(zip(("start", "end"), ends.tolist(), strict=True))]
    return [part]


class Trial:
    """A beam whose loads are in cases, each (loads, factor, sustained factor, patterned)."""

    def __init__(self, beam, cases):
        self.beam, self.cases = beam, cases
        self.bearings = [n for n, s in enumerate(beam.supports) if s["type"] != "guided"]
        held = [beam.supports[n]["at"] for n in self.bearings]
        self.bays = list(pairwise(sorted({0, *held, beam.length})))
        self.lengths = [(b - a) * (1 if a in held and b in held else 2) for a, b in self.bays]
        self.places = {
            load[k] for loads, *_ in cases for load in loads for k in POSITIONS if k in load
        }

    def config(self):
        loads = [
            load | {"case": f"c{n}", "pattern": patterned}
            for n, (loads, _, _, patterned) in enumerate(self.cases)
            for load in loads
        ]
        config = self.beam.but(loads=loads).config() | {"output": {"variables": VARIABLES}}
        config["section"][0] |= {"creep": CREEP, "shear_creep": SHEAR_CREEP}
        factors = {f"c{n}": case[1] for n, case in enumerate(self.cases)}
        sustained = {f"c{n}": case[2] for n, case in enumerate(self.cases) if case[2]}
        return config | {"check": [{"factors": factors, "sustained": sustained}]}

    def _solved(self, loads, factor, sustained, flexibility):
        """Coefficients by [piece, quantity, power], with the reactions in a last piece."""
        soft, slack = 1 + CREEP * sustained / factor, 1 + SHEAR_CREEP * sustained / factor
        loads = loads + [point(0, at) for at in self.places]
        beam = self.beam.but(
            loads=loads, EI=self.beam.EI / soft, flexibility=flexibility * slack / soft
        )
        exact = Exact(beam)
        self.stations = exact.stations / beam.span
        terms = [[np.pad(c.coef, (0, 6 - len(c.coef))) for c in piece] for piece in exact.pieces]
        return factor * np.array(terms), factor * exact.reactions[self.bearings, 0]

    def patterns(self, flexibility):
        steady, parts = [], []
        for loads, factor, sustained, patterned in self.cases:
            for bay in self.bays if patterned else [None]:
                own = (
                    [p for load in loads for p in within(load, *bay, self.beam.length)]
                    if bay
                    else loads
                )
                if own:
                    (parts if patterned else steady).append(
                        self._solved(own, factor, sustained, flexibility)
                    )
        for acts in product((0, 1), repeat=len(parts)):
            chosen = steady + [part for part, on in zip(parts, acts, strict=True) if on]
            yield sum(terms for terms, _ in chosen), sum(forces for _, forces in chosen)

    def worst(self):
        found = dict.fromkeys(VARIABLES, 0.0)

        def keep(name, values):
            found[name] = max(found[name], *values, 0)

        def peaks(terms, name):
            return np.array([largest(Polynomial(own)) for own in terms[:, QUANTITIES.index(name)]])

        for terms, forces in self.patterns(self.beam.flexibility):
            for name in ("deflection", "bending_moment", "shear_force"):
                keep(name, peaks(terms, name))
            bays = np.searchsorted([end for _, end in self.bays], self.stations[1:] - 1e-9)
            lengths = np.array(self.lengths)[bays] * self.beam.span
            keep("deflection_over_bay", peaks(terms, "deflection") / lengths)
            keep("end_reaction", forces[[0, -1]])
            keep("inner_reaction", forces[1:-1])
        for terms, _ in self.patterns(0):
            keep("bending_deflection", peaks(terms, "deflection"))
        return found


def random_trial(random, spans):
    beam = sound_case(random, spans).case
    loads = [load for load in beam.loads if load["type"] != "self_weight"]
    live = [uniform(random.choice([3e3, 2e4]), 0, beam.length), *loads[:1]]
    cases = [
        (
            [uniform(2e3, 0, beam.length), {"type": "self_weight"}],
            1.35,
            random.choice([0, 1]),
            False,
        ),
        (live, 1.5, random.choice([0, 0.3]), True),
        (loads[1:2], 0.9, 0.5, spans < 3),
    ]
    return Trial(beam, [case for case in cases if case[0]])


def one_case(config):
    study, whole = load_study(config), slice(0, 1)
    members = MemberProperties(study, VARIABLES).block(whole, whole, whole)[1]
    return Cases(study.beams, whole, members, study.spans)


@pytest.mark.parametrize("seed", range(16))
def test_the_envelope_equals_trying_every_pattern(seed):
    trial = random_trial(Random(900 + seed), 1 + seed % 3)
    results, wanted = sweep.evaluate(trial.config()), trial.worst()
    found = {name: results[name].item() for name in VARIABLES}
    assert found == pytest.approx(wanted, rel=1e-10, abs=1e-25)


@pytest.mark.parametrize("seed", range(6))
def test_the_pattern_that_is_named_gives_the_peak(seed):
    cases = one_case(random_trial(Random(950 + seed), 2 + seed % 3).config())
    response, peaks = Response(cases), solve_variables(TIMOSHENKO, cases, VARIABLES)
    for name in ("deflection", "bending_moment", "shear_force"):
        solution = response.solution(response.worst_pattern(name))
        assert getattr(solution, name).peak()[0] == pytest.approx(peaks[name].item(), rel=1e-10)


def continuous(spans, flexibility):
    beam = Case(list(map(pin, range(spans + 1))), [], spans, flexibility=flexibility)
    dead, live = [uniform(1e3, 0, spans)], [uniform(4e3, 0, spans)]
    return Trial(beam, [(dead, 1, 1, False), (live, 1, 0, True)])


def test_alternate_bays_govern_a_slender_beam_and_not_one_that_is_soft_in_shear():
    slender, soft = (Response(one_case(continuous(5, phi).config())) for phi in (0, 1.0))
    assert [bay for _, bay in slender.worst_pattern("deflection")] == [0, 2, 4]
    assert [bay for _, bay in soft.worst_pattern("deflection")] in ([0], [4])


def test_a_hundred_patterned_bays_end_as_a_few_do():
    """A bay's effect falls by 2 - sqrt(3) for each support that it crosses."""
    many, few = (sweep.evaluate(continuous(spans, 0.01).config()) for spans in (100, 24))
    for name in VARIABLES:
        assert many[name].item() == pytest.approx(few[name].item(), rel=1e-10)


def test_scaling_a_case_is_like_giving_it_other_loads():
    cases, plain = one_case(continuous(3, 0.05).config()), continuous(3, 0.05)
    members = cases.members.scaled(1, [0.5]).scaled(0, [3.0]).scaled(1, [0.5])
    plain.cases = [([uniform(3e3, 0, 3)], 1, 1, False), ([uniform(1e3, 0, 3)], 1, 0, True)]
    names = [*VARIABLES, "frequency"]
    found = solve_variables(
        TIMOSHENKO, Cases(cases.beams, cases.chosen, members, cases.spans), names
    )
    wanted = solve_variables(TIMOSHENKO, one_case(plain.config()), names)
    for name in names:
        assert found[name] == pytest.approx(wanted[name], rel=1e-12)
