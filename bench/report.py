"""Write docs/performance.md from the JSON of pytest-benchmark.

python -m bench.report results.json > docs/performance.md
"""

import json
import statistics
import sys
from pathlib import Path

from sweep.cli.bench.machine import machine_line
from sweep.display.text import figure, size_text

TEMPLATE = Path(__file__).with_name("performance.template.md")
FILES = (
    "memory", "curves", "store", "queries", "export", "beams", "members", "span_tables",
    "sections", "outlines", "rows", "release", "scaling", "growth",
)  # fmt: skip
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
        f"{_number(info['own_growth'])}×",
    ]
    return f"| {' | '.join(cells)} |"


def page(results: dict) -> str:
    """The whole document."""

    def place(result: dict) -> int:
        places = (i for i, name in enumerate(FILES) if f"test_{name}.py" in result["fullname"])
        return next(places, len(FILES))

    found = [result["extra_info"] for result in sorted(results["benchmarks"], key=place)]
    machine = results["machine_info"]
    return TEMPLATE.read_text("utf-8").format(
        machine=machine_line(machine),
        versions=", ".join(f"{name} {version}" for name, version in machine["versions"].items()),
        ratios="\n".join(ratio_row(info) for info in found if "ratios" in info),
        growth="\n".join(growth_row(info) for info in found if "growth" in info),
    )


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write(page(json.loads(Path(sys.argv[1]).read_text("utf-8"))))
