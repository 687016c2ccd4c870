"""Peak memory and time as a study grows, each in a process of its own."""

import json
import shutil
import subprocess
import sys

import pytest

from sweep.cli.bench.workloads import SIMPLE, WEIGHED, benchmark_config

# The peak is read from /proc, because getrusage would count the parent's from before the fork.
PROBE = """
import json, os, sys, time
import sweep
from bench.baselines import write_like
config, path, warm = json.load(sys.stdin)
def work(config, path):
    {call}
work(warm, path + "/warm")
start, before = time.perf_counter(), os.times().user
work(config, path + "/timed")
seconds, own = time.perf_counter() - start, os.times().user - before
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps([seconds, own, 1024 * int(peak.split()[1])]))
"""
# A run waits for the disk. Otherwise the smaller would end in the page cache and the larger not.
CALLS = {
    "`sweep.run`": "sweep.run(config, path); os.sync()",
    "Plain file writes, as a control": "write_like(config, path); os.sync()",
    "`sweep.count`": "assert sweep.count(config, 0.01) > 0",
    "`sweep.query`, top 100": "assert len(sweep.query(config, 0.01, limit=100)) > 0",
}
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def shaped(sections, materials, spans):
    """Filleted I sections, as many as asked for."""

    def values(start, stop, count):
        return {"from": start, "to": stop, "count": count} if count > 1 else start

    sizes = {"width": "150 mm", "web_thickness": "8 mm", "flange_thickness": "12 mm"}
    depths = values("200 mm", "900 mm", sections)
    return {
        "span": values("2 m", "20 m", spans),
        "section": [{"shape": "i", "depth": depths, "root_radius": "10 mm", **sizes}],
        "material": [{"E": values("70 GPa", "210 GPa", materials), "G": "27 GPa"}],
        "beam": [SIMPLE],
    }


# Name, call, and the config at a given number of cases. The run of a billion writes 32 GB.
STUDIES = [
    ("the bytes of the next", "Plain file writes, as a control", 10**9, benchmark_config),
    ("as many sections as spans", "`sweep.run`", 10**9, benchmark_config),
    (
        "a million sections, one span",
        "`sweep.run`",
        2 * 10**8,
        lambda n: shaped(*split(n, 10**6), 1),
    ),
    (
        "one section, ten million spans",
        "`sweep.run`",
        2 * 10**8,
        lambda n: shaped(1, *split(n, 10**7)[::-1]),
    ),
    ("as many sections as spans", "`sweep.count`", 10**11, benchmark_config),
    ("as many sections as spans", "`sweep.query`, top 100", 10**11, benchmark_config),
    (
        "the same over three spans, with self-weight",
        "`sweep.query`, top 100",
        10**11,
        lambda n: benchmark_config(n, WEIGHED),
    ),
    (
        "a million sections",
        "`sweep.query`, top 100",
        10**11,
        lambda n: shaped(split(n, 10**6)[0], 1, split(n, 10**6)[1]),
    ),
]


def split(cases, longest):
    """The long axis, and what is left for another."""
    return min(longest, cases), max(1, cases // longest)


@pytest.mark.parametrize(("shape", "call", "cases", "make"), STUDIES, ids=range(len(STUDIES)))
def test_growth(benchmark, pytestconfig, scratch, shape, call, cases, make):
    tiny = pytestconfig.getoption("tiny")
    if tiny and (shape, call) != ("as many sections as spans", "`sweep.run`"):
        pytest.skip("each study starts two processes, and one shows that they work")
    cases, found = 1000 if tiny else cases, []

    def probe(cases):
        shutil.rmtree(scratch, ignore_errors=True)
        given = json.dumps([make(cases), str(scratch), make(100)])
        arguments = [sys.executable, "-c", PROBE.format(call=CALLS[call])]
        done = subprocess.run(
            arguments, input=given, capture_output=True, text=True, cwd=pytestconfig.rootpath
        )
        assert done.returncode == 0, done.stderr
        found.append(json.loads(done.stdout))

    benchmark.pedantic(probe, (cases,), setup=lambda: probe(cases // 10), rounds=1)
    (tenth, own_tenth, _), (seconds, own, peak) = found
    benchmark.extra_info.update(
        call=call,
        shape=shape,
        cases=cases,
        seconds=seconds,
        growth=seconds / tenth,
        own_growth=own / max(own_tenth, 0.01),
        peak=peak,
    )
