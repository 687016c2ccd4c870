"""Memory limits, in look-alikes of the folders in which Linux shows its control groups."""

import pytest

from sweep import SweepError
from sweep.engine import capacity, cgroups

V2 = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw"
V1 = "36 32 0:33 {} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory"
GROUPS = {
    "a SLURM job, above its task": (
        "0::/slurm/job_7/step_0/task_0",
        V2,
        {"slurm/job_7/memory.max": 900, "slurm/job_7/step_0/task_0/memory.max": "max"},
        800,
    ),
    "a systemd slice that others use": (
        "0::/user.slice/run-1.scope",
        V2,
        {
            "user.slice/run-1.scope/memory.max": 900,
            "user.slice/memory.high": 1000,
            "user.slice/memory.stat": "anon 600\nfile 300\nshmem 50",
        },
        350,
    ),
    "SLURM on version 1": (
        "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/",
        V1.format("/"),
        {
            "memory/memory.limit_in_bytes": 2**63 - 4096,
            "memory/slurm/job_7/memory.limit_in_bytes": 700,
            "memory/other/memory.limit_in_bytes": 200,
        },
        600,
    ),
    "a group inside a container": (
        "4:memory:/docker/abc/job",
        V1.format("/docker/abc"),
        {"memory/memory.limit_in_bytes": 900, "memory/job/memory.limit_in_bytes": 500},
        400,
    ),
    "a container without /proc": ("", "", {"memory.max": 900}, 800),
    "no groups, as on Windows": ("", "", {}, None),
}


def lay_out(root, group, mounts, files):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {"proc/self/cgroup": group, "proc/self/mountinfo": mounts, **files}.items():
        if text:
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(f"{text}\n")


@pytest.mark.parametrize("case", GROUPS)
def test_the_tightest_limit_around_the_process_holds(tmp_path, monkeypatch, case):
    *layout, room = GROUPS[case]
    lay_out(tmp_path, *layout)
    monkeypatch.setattr(cgroups, "ROOT", tmp_path)
    assert min(cgroups.room_in_groups(own_bytes=100), default=None) == room


def test_work_beyond_a_jobs_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(cgroups, "ROOT", tmp_path)
    capacity.require_memory(10**6, "rows", "ask for fewer")
    lay_out(tmp_path, "0::/job/task", V2, {"job/memory.max": 10**6})
    with pytest.raises(SweepError, match="rows need 1 MB of memory and 0 bytes is free"):
        capacity.require_memory(10**6, "rows", "ask for fewer")
