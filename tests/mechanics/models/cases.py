"""Test beams as plain SI numbers, the configs that describe them, and random ones."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import sweep

GRAVITY = 9.80665
ALL = ["deflection", "position", "shear_force", "bending_moment", "bending_deflection"]
_VALUE_UNITS = {"point": "N", "moment": "N*m", "uniform": "N/m", "settlement": "m"}
_UNITS = {"total": "N", "start": "N/m", "end": "N/m", "stiffness": "N/m"}
_UNITS |= {"rotational_stiffness": "N*m/rad", "difference": "K", "expansion": "1/K"}
POSITIONS = ("at", "from", "to")


def pin(at):
    return {"type": "pin", "at": at}


def fixed(at):
    return {"type": "fixed", "at": at}


def guided(at):
    return {"type": "guided", "at": at}


def spring(at, stiffness):
    return {"type": "spring", "at": at, "stiffness": stiffness}


def point(value, at):
    return {"type": "point", "value": value, "at": at}


def couple(value, at):
    return {"type": "moment", "value": value, "at": at}


def uniform(value, start=0, end=1):
    return {"type": "uniform", "value": value, "from": start, "to": end}


def linear(first, last, start=0, end=1):
    return {"type": "linear", "start": first, "end": last, "from": start, "to": end}


def moving(axles, gaps=()):
    return {"type": "moving", "axles": list(axles), "gaps": list(gaps)}


def settlement(value, at):
    return {"type": "settlement", "value": value, "at": at}


def thermal(difference, start=0, end=1):
    heat = {"type": "thermal", "difference": difference, "expansion": 1.2e-5}
    return heat | {"from": start, "to": end}


@dataclass(frozen=True)
class Case:
    """Positions are in spans. `flexibility` is EI/(GA L^2), and `mass` is per length."""

    supports: list
    loads: list
    length: float = 1
    hinges: list = field(default_factory=list)
    segments: list = field(default_factory=list)
    span: float = 4.0
    EI: float = 2e6
    flexibility: float = 0.05
    mass: float = 50.0
    depth: float = 0.25
    hinge_springs: dict = field(default_factory=dict)  # stiffnesses, by the place of some hinges

    @property
    def GA(self):
        return self.EI / (self.flexibility * self.span**2) if self.flexibility else float("inf")

    def but(self, **changes):
        return replace(self, **changes)

    def config(self, in_metres=False):
        def place(at):
            return f"{at * self.span!r} m" if in_metres else at

        def written(part):
            units = _UNITS | {"value": _VALUE_UNITS.get(part.get("type"))}
            sizes = {key: f"{part[key]!r} {units[key]}" for key in part if key in units}
            lists = {"axles": "N", "gaps": "m"}.items()
            sizes |= {
                key: [f"{n!r} {unit}" for n in part[key]] for key, unit in lists if key in part
            }
            return part | sizes | {key: place(part[key]) for key in part if key in POSITIONS}

        beam = {key: list(map(written, getattr(self, key))) for key in ("supports", "loads")}
        beam |= {"name": "tested", "length": place(self.length)}
        sprung = {at: {"at": at, "rotational_stiffness": k} for at, k in self.hinge_springs.items()}
        beam["hinges"] = [written(sprung[at]) if at in sprung else place(at) for at in self.hinges]
        beam |= {"segments": list(map(written, self.segments))}
        section = {"shape": "rigidity", "EI": f"{self.EI!r} N*m2", "depth": f"{self.depth!r} m"}
        section["GA"] = f"{self.GA!r} N" if self.flexibility else "1 N"
        return {
            "span": f"{self.span!r} m",
            "shear_model": "energy" if self.flexibility else "none",
            "section": [section | {"mass_per_length": f"{self.mass!r} kg/m"}],
            "beam": [beam],
            "output": {"variables": ALL},
        }

    def swept(self, in_metres=False):
        """The sweep's results, as floats by name."""
        results = sweep.evaluate(self.config(in_metres))
        return {name: results[name].item() for name in ALL}

    def examined(self, at=None, **options):
        return sweep.beam(self.config(), at=at, **options)


def _places(random, length, count):
    """Distinct positions in order, on a grid so coarse that parts often meet."""
    steps = round(length * 20)
    return sorted(step / 20 for step in random.sample(range(steps + 1), count))


def _random_load(random, length, hinges):
    size, other = (random.choice([1, 1, -1]) * random.randint(1, 40) * 1e3 for _ in range(2))
    start, end = _places(random, length, 2)
    at = random.choice([start, end])
    return random.choice(
        [
            point(size, at),
            point(size, at) if at in hinges else couple(size, at),
            uniform(size, start, end),
            uniform(size, 0, length),
            {"type": "uniform", "total": size, "from": start, "to": end},
            linear(size, other, start, end),
        ]
    )


def _random_supports(random, spans, stiffness):
    at, supports = random.choice([0, 0, 6]), []
    for _ in range(spans + 1):
        held = spring(at / 20, stiffness * 10 ** random.randint(-1, 4))
        supports.append(random.choice([pin(at / 20)] * 4 + [fixed(at / 20), guided(at / 20), held]))
        at += random.randint(8, 24)
    return supports


def random_case(random, spans):
    """Any mix of parts over so many spans. It may be a mechanism, but has no other fault."""
    span, rigidity = random.choice([0.5, 2.4, 7.0]), 10.0 ** random.randint(4, 8)
    supports = _random_supports(random, spans, rigidity / span**3)
    length = round(max(supports[-1]["at"] + random.choice([0, 0, 0.35]), 1), 2)
    barred = [0, length] + [s["at"] for s in supports if s["type"] in ("fixed", "guided")]
    hinges = _places(random, length, random.randint(0, 1 + spans // 3))
    hinges = [at for at in hinges if at not in barred]
    loads = [_random_load(random, length, hinges) for _ in range(random.randint(1, 4))]
    loads += [{"type": "self_weight"}] * (random.random() < 0.25)
    segments = [
        {"from": start, "to": end, "EI_factor": random.choice([0.2, 2.5]), "GA_factor": 1.5}
        for start, end in pairwise(_places(random, length, random.randint(0, 3)))
    ]
    flexibility = random.choice([0, 1e-6, 1e-3, 0.02, 0.3, 10, 1e3])
    return Case(supports, loads, length, hinges, segments, span, rigidity, flexibility)


def with_member_parts(random, case):
    """The same beam with some rotational springs, a settlement and heat."""
    supports = [
        support | {"rotational_stiffness": case.EI / case.span * 10.0 ** random.randint(-3, 5)}
        if support["type"] in ("pin", "spring")
        and support["at"] not in case.hinges
        and random.random() < 0.4
        else support
        for support in case.supports
    ]
    size = 1e4 * case.span**3 / case.EI  # about what the loads deflect it by
    bearing = [support["at"] for support in supports if support["type"] != "guided"]
    loads = [settlement(size * random.choice([0.02, -0.005]), at) for at in bearing[-2:-1]]
    difference = size * case.depth / (1.2e-5 * case.span**2) * random.choice([0.1, -0.03])
    loads += [thermal(difference, *_places(random, case.length, 2))]
    return case.but(supports=supports, loads=case.loads + loads[random.randint(0, 1) :])
