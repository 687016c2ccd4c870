"""The hardware and the versions behind a measurement."""

import platform
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import psutil

from sweep.engine.threads import worker_count
from sweep.version import __version__

LIBRARIES = ("numpy", "numba", "dask", "xarray", "zarr")


def _processor() -> str:
    from llvmlite.binding import get_host_cpu_name

    name = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        name = next(line for line in lines if line.startswith("model name")).partition(":")[2]
    return f"{name.strip()} ({get_host_cpu_name()})"


def describe_machine() -> dict[str, Any]:
    """What a reader needs to judge a result. It names no host and no path."""
    return {
        "processor": _processor(),
        "usable_cores": worker_count(None),
        "memory_bytes": psutil.virtual_memory().total,
        "system": f"{platform.system()} {platform.machine()}",
        "versions": {"shear-sweep": __version__, "python": platform.python_version()}
        | {name: version(name) for name in LIBRARIES},
    }


def machine_line(machine: dict[str, Any]) -> str:
    """`describe_machine` in one line."""
    memory = f"{machine['memory_bytes'] / 2**30:.0f} GiB"
    return f"{machine['processor']}, {machine['usable_cores']} cores, {memory}, {machine['system']}"
