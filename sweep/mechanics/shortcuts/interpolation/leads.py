"""The lead of a peak over its nearest rival, which tells of kinks to come."""

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.solver import Cases
from sweep.mechanics.models.timoshenko.tables import tables_of
from sweep_kernels import items as it
from sweep_kernels.force_method import scans
from sweep_kernels.force_method.blocks import Results
from sweep_kernels.force_method.rivals import fill_leads
from sweep_kernels.force_method.tiles import LANES, tile_in, tile_size

# The peaks whose rivals can be found.
RIVALLED = {name: at for at, name in enumerate(Results._fields[: it.END_REACTION])}


def leads_of(cases: Cases, name: str) -> Floats:
    """1 - second peak / highest, for paired cases of one beam whose positions are in spans."""
    tables, grid = tables_of(cases.beams.items_of(cases.chosen.start)), cases.for_kernels()
    scan, each = (scans.scan_patterns, 2) if tables.traits.patterned else (scans.scan_steady, 1)
    leads, peaks, spare = np.empty(len(grid.spans)), np.empty(LANES), np.empty(tile_size(tables))
    tile = tile_in(spare, tables)
    curves = tile.curves[: each * (len(tables.stations) - 1)]
    for low in range(0, len(leads), LANES):
        stop_if_cancelled()
        high = min(low + LANES, len(leads))
        part = grid._replace(spans=grid.spans[low:high], low=low, high=high)
        scan(tables, part, RIVALLED[name], False, peaks, peaks[:0], spare)
        fill_leads(curves, each, tile.roots, tile.rows, leads[low:high])
    return leads
