"""The benchmark's study, a simple beam under uniform load, as a competent user would compute it.

Everything that depends on the span alone, or on the section and material alone, is computed once.
"""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

from sweep.cli.bench.workloads import write_in_steps
from sweep.engine.threads import worker_count
from sweep.inputs.config import load_study
from sweep.store.strips import plan_store
from sweep.study.variables import DEFAULT_VARIABLES

LOAD = 5000.0


class Hoisted(NamedTuple):
    per_ei: np.ndarray  # by material, section and a last axis of one
    per_ga: np.ndarray
    bending: np.ndarray  # by span
    shear: np.ndarray


def hoist(config):
    """The peers get these for nothing, while our timings include reading the config."""
    study = load_study(config)
    sizes = study.sections.coordinates()
    width, depth, span = sizes["width"].values, sizes["depth"].values, study.spans
    return Hoisted(
        1 / np.outer(study.materials.E, width * depth**3 / 12)[..., None],
        1 / np.outer(study.materials.G, width * depth * 5 / 6)[..., None],
        5 * LOAD * span**4 / 384,
        LOAD * span**2 / 8,
    )


def broadcast(per_ei, per_ga, bending, shear):
    """The four variables, for arrays of NumPy, JAX or xarray."""
    bent, slid = per_ei * bending, per_ga * shear
    total = bent + slid
    return total, bent, slid, slid / total


def with_numexpr(given):
    import numexpr

    names = given._asdict()
    bent = numexpr.evaluate("per_ei * bending", names)
    slid = numexpr.evaluate("per_ga * shear", names)
    total = numexpr.evaluate("bent + slid", {"bent": bent, "slid": slid})
    return total, bent, slid, numexpr.evaluate("slid / total", {"slid": slid, "total": total})


def jax_function(given):
    """A compiled function of no arguments, with its inputs already on the device."""
    import jax

    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_platforms", "cpu")
    compiled, arrays = jax.jit(broadcast), jax.device_put(tuple(given))
    return lambda: jax.block_until_ready(compiled(*arrays))


def with_xarray(given, path, compressed=True, chunk_cases=2**20):
    """Write the four variables with xarray and Dask."""
    sections = max(1, chunk_cases // len(given.shear))
    rows = [
        xr.DataArray(values[..., 0], dims=("material", "section")).chunk(
            material=1, section=sections
        )
        for values in given[:2]
    ]
    spans = [xr.DataArray(values, dims="span") for values in given[2:]]
    dataset = xr.Dataset(dict(zip(DEFAULT_VARIABLES, broadcast(*rows, *spans), strict=True)))
    encoding = {} if compressed else {name: {"compressors": None} for name in DEFAULT_VARIABLES}
    dataset.to_zarr(path, encoding=encoding)


def chunk_buffers(plan):
    """Values of the size of a chunk, for each variable."""
    return {name: np.ones(plan.block) for name in DEFAULT_VARIABLES}


def write_files(plan, workers, folder, buffers=None):
    """Write a file of the size of each chunk, in one call, and no more."""
    buffers = buffers or chunk_buffers(plan)

    def write(number):
        for name, buffer in buffers.items():
            (folder / f"{name}.{number}").write_bytes(buffer.data)

    folder.mkdir()
    with ThreadPoolExecutor(workers) as pool:
        list(pool.map(write, range(len(plan))))


def write_like(config, path):
    """Write plain files of the sizes of a study's chunks."""
    Path(path).parent.mkdir(exist_ok=True)
    write_in_steps(plan_store(load_study(config)), worker_count(None), Path(path))


def count_blockwise(given, threshold, block_cases=2**16):
    """Count on all cores, in blocks that stay in the cache and buffers that are reused."""
    step, workers = max(1, block_cases // len(given.shear)), worker_count(None)

    def count(per_ei, per_ga):
        buffers, found = np.empty((2, step, len(given.shear))), 0
        for start in range(0, len(per_ei), step):
            rows = slice(start, start + step)
            total, slid = buffers[:, : len(per_ei[rows])]
            np.multiply(per_ei[rows], given.bending, out=total)
            np.multiply(per_ga[rows], given.shear, out=slid)
            total += slid
            slid /= total
            found += np.count_nonzero(slid > threshold)
        return found

    with ThreadPoolExecutor(workers) as pool:
        shares = (np.array_split(values.reshape(-1, 1), workers) for values in given[:2])
        return sum(pool.map(count, *shares))


def assert_same(dataset, arrays):
    """Our dataset holds what a peer computed."""
    for name, values in zip(DEFAULT_VARIABLES, arrays, strict=True):
        np.testing.assert_allclose(dataset[name][0, 0], values, rtol=1e-12)
