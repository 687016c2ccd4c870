"""Linux's control groups, by which containers, SLURM and systemd limit a process's memory."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PurePosixPath

ROOT = Path("/")
UNLIMITED = 2**62  # bytes; version 1 writes a number above this for no limit

# By file system: its usual place, the files with a limit, and what memory.stat says is not cache.
_VERSIONS = {
    "cgroup2": ("/sys/fs/cgroup", ("memory.max", "memory.high"), ("anon", "shmem")),
    "cgroup": ("/sys/fs/cgroup/memory", ("memory.limit_in_bytes",), ("total_rss", "total_shmem")),
}


def room_in_groups(own_bytes: int) -> Iterator[int]:
    """The bytes left under each limit on this process's group, and on every group around it."""
    for file, held in _limit_files(ROOT, _text(f"{ROOT}/proc/self/cgroup")):
        with suppress(ValueError):  # it is gone, or says "max"
            if (limit := int(_text(file))) < UNLIMITED:
                yield limit - max(own_bytes, _in_use(file.parent, held))


@lru_cache(maxsize=1)  # finding them takes as long as a small study
def _limit_files(root: Path, groups: str) -> list[tuple[Path, tuple[str, ...]]]:
    """Each with the names of what counts against it."""
    return [
        (folder / name, held)
        for system, (_, limits, held) in _VERSIONS.items()
        for folder in _folders(root, system, _own_group(system, groups))
        for name in limits
    ]


def _text(path: Path | str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read().decode("utf-8", "surrogateescape")
    except OSError:
        return ""


def _in_use(folder: Path, names: tuple[str, ...]) -> int:
    lines = (line.partition(" ") for line in _text(folder / "memory.stat").splitlines())
    return sum(int(size) for name, _, size in lines if name in names)


def _folders(root: Path, system: str, group: PurePosixPath) -> set[Path]:
    found = set()
    for top, place in _mounts(system):
        inner = group.relative_to(top) if group.is_relative_to(top) else PurePosixPath()
        for part in (inner, *inner.parents):
            if ".." not in part.parts:  # a group outside this namespace cannot be seen
                found.add(root / place.lstrip("/") / part)
    return found


def _own_group(system: str, groups: str) -> PurePosixPath:
    """Lines are "4:memory:/slurm/job_7", and for version 2 "0::/user.slice/run.scope"."""
    for line in groups.splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if ("memory" if system == "cgroup" else "") in controllers.split(","):
            return PurePosixPath(group)
    return PurePosixPath("/")


def _mounts(system: str) -> list[tuple[str, str]]:
    """The group at the top of each mount, and where that is mounted."""
    found = []
    for line in _text(ROOT / "proc/self/mountinfo").splitlines():
        mount, _, about = (part.split() for part in line.partition(" - "))
        if about[:1] == [system] and (system == "cgroup2" or "memory" in about[-1].split(",")):
            found.append((mount[3], mount[4].replace(r"\040", " ")))
    return found or [("/", _VERSIONS[system][0])]
