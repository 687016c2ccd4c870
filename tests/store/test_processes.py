"""Real processes that are killed, interrupted, short of space or unable to write."""

import os
import random
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import sweep
import sweep_kernels
from tests.studies import ROOT, chunks_written, command, files, finish, wait_until

ON_POSIX = os.name == "posix"
NEEDED = "PATH", "SYSTEMROOT", "WINE"  # of the environment, for Python to start
# Windows sends Ctrl-C to a whole console, so there the process presses it for itself, on a sign.
PRESSING = """
import os, signal, threading, time
def press():
    while not os.path.exists(os.environ["PRESS"]):
        time.sleep(0.002)
    signal.raise_signal(signal.SIGINT)
threading.Thread(target=press, daemon=True).start()
from sweep.cli.main import main; main()
"""


def start(slow, store):
    arguments = command("run", slow.config, "-o", store)
    arguments = arguments if ON_POSIX else [sys.executable, "-c", PRESSING, *arguments[3:]]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    streams["env"] = os.environ | {"PRESS": str(store.with_name("press"))}
    # A test run in a shell's background ignores Ctrl-C, and its children would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen(arguments, text=True, **streams)
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_run_killed_at_random_moments_resumes_to_the_same_bytes(slow, tmp_path):
    store, chance = tmp_path / "s.zarr", random.Random(5)
    moments = [
        lambda: True,  # within the first second
        store.exists,
        (store / "span").exists,
        *(lambda n=n: chunks_written(store) >= n for n in sorted(chance.sample(range(1, 12), 3))),
    ]
    for reached in moments:
        with start(slow, store) as process:
            wait_until(reached)
            time.sleep(chance.uniform(0, 0.003 if store.exists() else 0.9))
            process.kill()
        with pytest.raises(sweep.SweepError, match=r"unfinished|no store here"):
            sweep.count(store, 0.1)
    resumed = finish(command("run", slow.config, "-o", store))
    assert "and kept" in resumed.stdout
    assert files(store) == slow.files


def test_ctrl_c_says_how_to_go_on_and_a_second_run_is_kept_out(slow, tmp_path):
    store = tmp_path / "s.zarr"
    with start(slow, store) as process:
        wait_until(lambda: chunks_written(store) >= 2)
        psutil.Process(process.pid).suspend()
        try:
            with pytest.raises(sweep.SweepError, match="another run is writing"):
                sweep.run(slow.config, store)
        finally:
            process.send_signal(signal.SIGINT) if ON_POSIX else (tmp_path / "press").touch()
            psutil.Process(process.pid).resume()
        told = process.stderr.read()
    assert process.returncode == 130
    assert "run the same command again to resume" in told
    assert "Traceback" not in told
    assert chunks_written(store) < sweep.info(store)["blocks"]
    sweep.run(slow.config, store)
    assert files(store) == slow.files


@pytest.mark.skipif(not ON_POSIX, reason="uses a POSIX limit on the size of a file")
def test_a_write_that_the_system_refuses_is_reported_and_resumed(slow, tmp_path):
    store = tmp_path / "s.zarr"
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (80_000,) * 2)"
    code = f"{limit}; from sweep.cli.main import main; main()"
    result = finish([sys.executable, "-c", code, "run", slow.config, "-o", store])
    assert result.returncode == 2
    assert "File too large; the finished blocks are kept" in result.stderr
    sweep.run(slow.config, store)
    assert files(store) == slow.files


def in_own_mounts(script, *arguments, **options):
    """Run a shell script with mounts that only it sees, or skip where that is not allowed."""
    private = ["unshare", "--map-root-user", "--mount"]
    if not shutil.which("unshare") or finish([*private, "true"]).returncode:
        pytest.skip("no private mounts here")
    return finish([*private, "sh", "-ec", script, "sh", *arguments], **options)


def test_a_disk_that_fills_up_during_a_run(slow, tmp_path):
    script = """
        mkdir disk; mount -t tmpfs -o size=8m none disk
        "$@" 2>first.txt & run=$!
        while [ ! -d disk/s.zarr/shear_fraction/c ]; do kill -0 $run; sleep 0.002; done
        cat /dev/zero >disk/ballast || true
        wait $run || echo $? >code.txt
        rm disk/ballast; "$@"; cp -r disk/s.zarr .
    """
    result = in_own_mounts(script, *command("run", slow.config, "-o", "disk/s.zarr"), cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "code.txt").read_text() == "2\n"
    assert "No space left on device; the finished" in (tmp_path / "first.txt").read_text()
    assert files(tmp_path / "s.zarr") == slow.files


def test_a_read_only_install_with_no_home_compiles_and_runs_on_the_workqueue_layer(tmp_path):
    config = ROOT / "configs/timber.toml"
    sweep.run(config, tmp_path / "expected.zarr")
    # A file where each cache folder would be makes it unwritable, even for root.
    for package in (sweep, sweep_kernels):
        copy = tmp_path / "install" / package.__name__
        shutil.copytree(Path(package.__file__).parent, copy, ignore=lambda *_: ["__pycache__"])
    for folder in [path for path in (tmp_path / "install").rglob("*") if path.is_dir()]:
        (folder / "__pycache__").touch()
    before = files(tmp_path / "install")
    environment = {
        **{name: os.environ[name] for name in os.environ if name.startswith(NEEDED)},
        "HOME": os.devnull,
        "PYTHONPATH": str(tmp_path / "install"),
        "NUMBA_THREADING_LAYER": "workqueue",
    }
    arguments = command("run", config, "-o", "s.zarr", "--workers", 4)
    result = finish(arguments, cwd=tmp_path, env=environment)
    assert result.returncode == 0, result.stderr
    assert files(tmp_path / "s.zarr") == files(tmp_path / "expected.zarr")
    assert files(tmp_path / "install") == before
