"""The margin of a peak over the second highest, which tells of kinks to come."""

import numpy as np

from sweep.mechanics.cancelling import stop_if_cancelled
from sweep.mechanics.cases import Cases
from sweep.mechanics.members import Floats
from sweep.mechanics.models.timoshenko.solver import for_kernels
from sweep.mechanics.models.timoshenko.tables import tables_of
from sweep_kernels import items as it
from sweep_kernels.force_method import scans
from sweep_kernels.force_method.blocks import Results
from sweep_kernels.force_method.second_peak import fill_margins
from sweep_kernels.force_method.tiles import LANES, tile_in, tile_size

# The peaks for which the second highest can be found.
SEARCHED = {name: at for at, name in enumerate(Results._fields[: it.SAGGING_MOMENT])}


def margins_of(cases: Cases, name: str) -> Floats:
    """1 - second peak / highest, for paired cases of one beam whose positions are in spans."""
    tables, grid = tables_of(cases.beams.items_of(cases.chosen.start)), for_kernels(cases)
    scan, per_piece = (
        (scans.scan_patterns, 2) if tables.traits.patterned else (scans.scan_steady, 1)
    )
    margins, peaks, spare = np.empty(len(grid.spans)), np.empty(LANES), np.empty(tile_size(tables))
    tile = tile_in(spare, tables)
    for low in range(0, len(margins), LANES):
        stop_if_cancelled()
        high = min(low + LANES, len(margins))
        part = grid._replace(spans=grid.spans[low:high], low=low, high=high)
        scan(tables, part, SEARCHED[name], False, peaks, peaks[:0], spare)
        fill_margins(tile.curves, per_piece, tile.roots, tile.rows, margins[low:high])
    return margins
