"""Cost beside that of a tenth of the job."""

import itertools

import sweep
from sweep.cli.bench.workloads import UNIFORM, benchmark_config, continuous

SPRING = {"type": "spring", "stiffness": "50 MN/m"}
_fresh = itertools.count()


def race_evaluate(race, work, beside, make, larger, smaller, target):
    """`make` gives a new config each time, so that no timing finds its layout remembered."""
    for size in (larger, smaller):
        assert (sweep.evaluate(make(size)).deflection > 0).all()
    peers = {beside: lambda: sweep.evaluate(make(smaller))}
    race(work, lambda: sweep.evaluate(make(larger)), peers, 1, rounds=5, within=target)


def nudge():
    return 1e-6 * next(_fresh)


def test_point_loads_placed_by_length(race, size):
    def make(count):
        places = (0.9 * (load + 1) / count + nudge() for load in range(count))
        loads = [{"type": "point", "value": "1 kN", "at": f"{at} m"} for at in places]
        return benchmark_config(size(200_000), {"supports": "propped", "loads": loads})

    work = "`sweep.evaluate`, 150 point loads placed by length"
    race_evaluate(race, work, "15 of them", make, 150, 15, 30)


def test_beams_that_differ_in_a_loads_value(race, size):
    spans = size(100)

    def make(count):
        values = {"from": "1 kN/m", "to": "9 kN/m", "count": count} if count > 1 else "1 kN/m"
        beam = continuous(spans, UNIFORM | {"value": values}) | {"length": spans + 0.1 + nudge()}
        return benchmark_config(20, beam)

    work = "`sweep.evaluate`, 100 spans under 200 values of a load"
    race_evaluate(race, work, "one value", make, size(200), 1, None)


def test_the_solve_is_banded(race, size):
    spans, cases = 10 * size(10), 100_000

    def make(count):
        supports = [{"type": "pin", "at": at} for at in range(count)]
        supports.append(SPRING | {"at": count + nudge()})  # which leaves every case to the solver
        return benchmark_config(size(cases), {"supports": supports, "loads": [UNIFORM]})

    work = f"`sweep.evaluate`, {spans} spans and a spring, each case solved"
    race_evaluate(race, work, f"{spans // 10} spans", make, spans, spans // 10, 13)


def test_unlike_springs(race, size):
    def make(count):
        stiffnesses = (f"{10 ** (at % 4) + nudge()} MN/m" for at in range(count + 1))
        supports = [SPRING | {"at": at, "stiffness": one} for at, one in enumerate(stiffnesses)]
        return benchmark_config(size(200_000), {"supports": supports, "loads": [UNIFORM]})

    work = "`sweep.evaluate`, 100 spans on springs from 1 to 1,000 MN/m"
    race_evaluate(race, work, "10 spans", make, 100, 10, 13)
