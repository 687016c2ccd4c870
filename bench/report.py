"""Write docs/performance.md from the JSON of pytest-benchmark.

python -m bench.report results.json > docs/performance.md

With `--all` after the file, it lists every comparison and its target instead.
"""

import json
import statistics
import sys
from pathlib import Path

from sweep.cli.bench.machine import machine_line
from sweep.display.text import figure, size_text

TEMPLATE = Path(__file__).with_name("performance.template.md")
# The studies of `test_real.py` on the page, which also takes the slowest, whatever that is.
STUDIES = (
    "timber", "sawn-joists", "quickstart", "clt-floor", "continuous-i-joists",
    "two bays, one of them 4 m", "a point load at 1.2 m, a uniform load and self-weight",
    "glulam-floor-creep", "continuous-beams", "tapered-roof-beam", "sandwich-roof",
    "crane-beam", "timber-concrete-floor",
)  # fmt: skip
# The other benchmarks on it, by the start of their names.
PEERS = (
    "test_memory.py::test_evaluate\0", "test_store.py::test_run_beside_xarray[True",
    "test_store.py::test_run_beside_writes_from",
    "test_queries.py::test_count_on_a_config[200000000",
    "test_span_tables.py::test_beside_pycba[p", "test_rows.py::test_beside", "test_layered.py",
    "test_moving_loads.py", "test_outlines.py::test_elasticity_beside_sectionproperties",
)  # fmt: skip
GROWTH = "test_growth.py::test_growth[2]", "test_growth.py::test_growth[5]"
MEMORY_TARGET, GROWTH_TARGET = 1e9, 11


def _number(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else figure(value, 3)


def _rate(value: float) -> str:
    return f"{_number(value / 1e6)} M/s" if value >= 1e6 else f"{_number(value)}/s"


def _count(value: float) -> str:
    return f"{_number(value / 1e6)} M" if value >= 1e6 else f"{value:,.0f}"


def _verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def ratio_row(info: dict) -> str:
    """One comparison. A time ratio is the inverse of the rate ratio that was recorded."""
    kind, target = next(iter(info["target"].items()), ("faster", None))
    ratios = [1 / ratio if kind == "within" else ratio for ratio in info["ratios"]]
    ratio = statistics.median(ratios)
    phrase = {"faster": "as fast", "within": "its time", "share": "its speed-up"}[kind]
    result = f"**{_number(ratio)}×** {phrase} ({_number(min(ratios))} to {_number(max(ratios))})"
    goal = ""
    if target:
        goal = f"{target:,}×, {_verdict(ratio <= target if kind == 'within' else ratio >= target)}"
    sides = [_number(info[s]) if kind == "share" else _rate(info[s]) for s in ("ours", "peer")]
    cases = _count(info["cases"])
    if info["cases"] == 1:  # a job that is timed as a whole
        cases, sides = "", [f"{_number(1 / info[side])} s" for side in ("ours", "peer")]
    cells = [info["work"], cases, info["beside"], *sides, result, goal]
    return f"| {' | '.join(cells)} |"


def growth_row(info: dict) -> str:
    """One study, beside that of a tenth of its cases."""
    cells = [
        info["call"],
        info["shape"],
        f"{info['cases']:,}",
        f"{_number(info['seconds'])} s",
        f"{size_text(info['peak'])}, {_verdict(info['peak'] < MEMORY_TARGET)}",
        f"{_number(info['growth'])}×, {_verdict(info['growth'] <= GROWTH_TARGET)}",
    ]
    return f"| {' | '.join(cells)} |"


def _place(name: str, starts: tuple[str, ...]) -> int | None:
    own = name.replace("\\", "/").removeprefix("bench/") + "\0"
    return next((place for place, start in enumerate(starts) if own.startswith(start)), None)


def is_on_page(name: str) -> bool:
    """Whether the page needs a benchmark, given by pytest's name for it."""
    return _place(name, ("test_real.py", *PEERS, *GROWTH)) is not None


def _chosen(results: dict, starts: tuple[str, ...]) -> list[dict]:
    placed = ((_place(one["fullname"], starts), one["extra_info"]) for one in results["benchmarks"])
    return [info for _, info in sorted((p for p in placed if p[0] is not None), key=lambda p: p[0])]


def _times(info: dict | None) -> str:
    if not info:
        return ""
    ratios, target = info["ratios"], info["target"].get("faster")
    if within := info["target"].get("within"):
        target = 1 / within
    ratio = statistics.median(ratios)
    missed = f", **target {_number(target)}**" if target and ratio < target else ""
    return f"{_number(ratio)} ({_number(min(ratios))} to {_number(max(ratios))}){missed}"


def study_rows(results: dict) -> list[str]:
    """Real studies, the fastest first."""
    simple, pycba = (
        {info["work"]: info for info in _chosen(results, (f"test_real.py::test_beside_{peer}",))}
        for peer in ("the_simple", "pycba")
    )
    ranked = sorted(simple.values(), key=lambda info: -info["ours"])
    return [
        f"| {_study_name(info['work'])} | {_rate(info['ours'])} | {_times(info)} | "
        f"{_times(pycba.get(info['work']))} |"
        for info in ranked
        if info["work"] in STUDIES or info is ranked[-1]
    ]


def _study_name(name: str) -> str:
    return name[0].upper() + name[1:] if " " in name else f"[{name}](../configs/{name}.toml)"


def page(results: dict) -> str:
    """The whole document."""
    machine = results["machine_info"]
    peers = (
        f"| {info['work']} | {_rate(info['ours'])} | {info['beside']} | {_times(info)} |"
        for info in _chosen(results, PEERS)
    )
    return TEMPLATE.read_text("utf-8").format(
        machine=machine_line(machine),
        versions=", ".join(f"{name} {version}" for name, version in machine["versions"].items()),
        studies="\n".join(study_rows(results)),
        peers="\n".join(peers),
        growth="\n".join(map(growth_row, _chosen(results, GROWTH))),
    )


def everything(results: dict) -> str:
    """A row for each benchmark that ran."""
    found = [result["extra_info"] for result in results["benchmarks"]]
    return "".join(f"{(ratio_row if 'ratios' in one else growth_row)(one)}\n" for one in found)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    write = everything if "--all" in sys.argv else page
    sys.stdout.write(write(json.loads(Path(sys.argv[1]).read_text("utf-8"))))
