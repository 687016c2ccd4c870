"""How large an outline and a drawing may be. Larger ones are refused before any work is done."""

from sweep.errors import SweepError

MOST_VERTICES = 10_000
MOST_DRAWING_BYTES = 5_000_000
MOST_ENTITIES = 100_000  # counting those of a block once for each copy


def check_vertex_count(count: int) -> None:
    """Refuse an outline with too many vertices."""
    if count > MOST_VERTICES:
        raise SweepError(
            f"the outline has more than the limit of {MOST_VERTICES:,} vertices; give curves as "
            "arcs, and leave out small details"
        )
