"""`sweep bench` and bench/ work at a tiny size. Nothing here depends on how long they take."""

import json
import os
import sys

import pytest

from bench import report
from sweep.cli.bench.results import comparison_table, scaling_table
from sweep.cli.bench.timings import worker_counts
from sweep.engine.threads import worker_count
from tests.studies import ROOT, finish


def result_with(rates):
    keys = ("work", "workers", "cases_per_second")
    return {"rates": [dict(zip(keys, rate, strict=True)) for rate in rates]}


def test_the_command_saves_a_result_that_it_can_compare(cli, tmp_path):
    saved = tmp_path / "a.json"
    options = ("--cases", 2000, "--rounds", 1, "--workers", 2, "--folder", tmp_path, "-o", saved)
    said = cli("bench", *options)
    assert "million solved cases a second on 2 workers" in said.out
    assert "one round has no spread" in said.err
    result = json.loads(saved.read_text())
    measured = {(rate["work"], rate["workers"]) for rate in result["rates"]}
    assert {(w, n) for w in ("kernel", "memory", "store", "query") for n in (1, 2)} <= measured
    assert {"numba", "python"} <= result["machine"]["versions"].keys()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.json", "a.png"]
    compared = cli("bench", "--compare", saved, saved, "--format", "json")
    assert [row["ratio"] for row in json.loads(compared.out)] == [1] * len(measured)
    assert "the file exists" in cli("bench", *options).err
    saved.write_text('{"format": 1, "rates": []}')
    assert "not a result of `sweep bench`" in cli("bench", "--compare", saved, saved).err


def test_a_comparison_tells_differences_from_noise_and_passes_on_warnings(cli, tmp_path):
    steady, wild = [1.0, 1.01, 0.99, 1.0], [1.0, 1.6, 0.7, 1.0]
    rounds = {"fill": wild, "kernel": steady, "spring": steady, "solved patterns": steady}
    machine = json.loads((ROOT / "tests/released/inputs/bench.json").read_text())["machine"]
    for name, rates, busy in [("a", (8, 4, 1, 4), 0), ("b", (10, 4.1, 0.5, 8), 0.4)]:
        result = result_with(
            (work, 1, 1e6 * rate) for work, rate in zip(rounds, rates, strict=True)
        )
        for rate in result["rates"]:
            rate["seconds"] = rounds[rate["work"]]
        more = {"format": 2, "machine": machine, "cases": 1, "busy": busy}
        (tmp_path / name).write_text(json.dumps(result | more))
    files = tmp_path / "a", tmp_path / "b", "-o", tmp_path / "c.png"
    said = cli("bench", "--compare", *files, "--format", "json")
    verdicts = [row["second_is"] for row in json.loads(said.out)]
    assert verdicts == ["within the noise", "within the noise", "slower", "faster"]
    assert said.err.count("score: 2 (+-1%)") == 2
    assert said.err.count("unstable, with a spread over 10%: fill;") == 2
    assert said.err.count("the machine was busy") == 1
    assert (tmp_path / "c.png").read_bytes()[1:4] == b"PNG"


def test_speed_up_efficiency_and_share_of_the_limit():
    first = result_with(
        [("fill", 1, 8e6), ("fill", 4, 24e6), ("kernel", 1, 4e6), ("kernel", 4, 6e6)]
    )
    row = scaling_table(first).iloc[-1]
    assert (row.speed_up, row.efficiency, row.of_limit) == (1.5, 0.375, 0.25)
    ratios = comparison_table(first, result_with([("kernel", 1, 12e6)])).ratio
    assert ratios.dropna().tolist() == [3]
    assert worker_counts(24) == [1, 2, 3, 4, 5, 6, 7, 8, 16, 24]


@pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's CPU affinity")
def test_the_default_worker_count_follows_cpu_affinity():
    code = "import os; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])\n"
    code += f"from {worker_count.__module__} import worker_count; print(worker_count(None))"
    assert finish([sys.executable, "-c", code]).stdout == "1\n"


def test_the_benchmarks_run_and_make_their_page(tmp_path):
    saved = tmp_path / "results.json"
    arguments = ["bench", "--tiny", f"--benchmark-json={saved}", f"--basetemp={tmp_path / 'work'}"]
    # pytest-benchmark turns itself off where it finds the variables of xdist.
    environment = {key: value for key, value in os.environ.items() if "XDIST" not in key}
    result = finish([sys.executable, "-m", "pytest", *arguments], cwd=ROOT, env=environment)
    assert result.returncode == 0, result.stdout
    assert "| `sweep.run` to Zarr |" in report.page(json.loads(saved.read_text()))


def test_the_page_reports_a_loss_as_a_loss():
    info = {"work": "w", "beside": "b", "cases": 1e6, "ours": 1, "peer": 2, "ratios": [0.5]}
    assert "**2×** its time (2 to 2) | 1.8×, **missed**" in report.ratio_row(
        info | {"target": {"within": 1.8}}
    )
    assert "**missed**" in report.ratio_row(info | {"target": {"faster": 2}})
