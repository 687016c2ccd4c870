"""The blocks in which a study is counted. A search needs no array of cases, so they are large."""

from collections.abc import Iterator

from sweep.engine.plan import Plan, Slices, extent, plan_blocks, plan_shape
from sweep.mechanics.shortcuts.route import Search
from sweep.study.beams import moves
from sweep.study.study import Study

MOST_ROWS, MOST_SPANS = 2**20, 2**16  # in a task
FEWEST_ROWS, ROWS_A_SEARCH = 2**15, 16  # in a part of a task


def counting_plan(study: Study, search: int) -> Plan:
    """For beams that all have one `Search`."""
    if search == Search.SCAN:
        # Where each span has its own tables, many rows should share them.
        return plan_blocks(study, cut_spans=moves(study.beams.items))
    shape = study.shape
    # A surface is searched once for each member, and the others once for each span.
    most = (MOST_SPANS, MOST_ROWS) if search == Search.SURFACE else (MOST_ROWS, MOST_SPANS)
    rows = plan_shape((1, *shape[1:4], 1), most[0], cut_spans=False).block[1:4]
    spans = min(shape[4], most[1])
    beams = min(shape[0], MOST_SPANS // spans) if search == Search.CLOSED_FORM else 1
    return Plan(shape, (beams, *rows, spans))


def closed_parts(slices: Slices) -> Iterator[Slices]:
    """A block of closed forms by materials, as far as few spans make that cheap.

    Each part then reuses the memory of the last, and new memory costs more than the work in it.
    """
    beams, models, _, sections, spans = extent(slices)
    step = max(1, max(FEWEST_ROWS, ROWS_A_SEARCH * beams * spans) // (models * sections))
    for start in range(slices[2].start, slices[2].stop, step):
        yield (*slices[:2], slice(start, min(start + step, slices[2].stop)), *slices[3:])
