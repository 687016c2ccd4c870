"""Cutting a study down to what one file can hold."""

import math

import numpy as np

from sweep.charts.captions import noun
from sweep.charts.cases.lattice import Lattice
from sweep.charts.values import roundest, sampled
from sweep.engine.source import Array
from sweep.errors import SweepError
from sweep.study.beams import Beams
from sweep.study.variables import AXES

# More would only make the pickers slow, or add points that nobody can tell apart.
MOST = {"shear_model": 8, "section": 5_000, "row": 5_000}
MOST_OF_OTHERS = 200
FEWEST_SPANS = 32  # for a smooth curve
# A reader looks for one section or row by name, so each is worth so many entries of another axis.
WEIGHTS = {"section": 20, "row": 20}


def beam_groups(beams: Beams, picks: Array) -> Array:
    """For each of the `picks` of the beam axis, the number of the beam that it is a check of."""
    labels = beams.base_labels[picks]
    return np.cumsum(np.append(False, labels[1:] != labels[:-1]))


def kept_counts(lattice: Lattice, beams: Beams, cases: int) -> dict[str, int]:
    """How many entries of each dimension to keep, for at most `cases`. Spans are given up first.

    A beam is kept with all of its checks, and counts as one.
    """
    counts = {d: min(lattice.count(d), MOST.get(d, MOST_OF_OTHERS)) for d in lattice.picks}
    groups = beam_groups(beams, lattice.picks["beam"])
    checks = int(np.bincount(groups).max())
    counts["beam"] = min(groups.max() + 1, max(MOST_OF_OTHERS // checks, 1))
    cases //= checks
    if "span" in counts:
        counts["span"] = min(counts["span"], len(np.unique(lattice.coordinate("span"))))
        members = math.prod(counts.values()) // counts["span"]
        counts["span"] = min(counts["span"], max(cases // members, FEWEST_SPANS))
    others = [dim for dim in counts if dim not in ("span", "shear_model")]
    while math.prod(counts.values()) > cases:
        longest = max(others, key=lambda d: (counts[d] > 1) * counts[d] / WEIGHTS.get(d, 1))
        if counts[longest] == 1:
            raise SweepError(
                'too many checks for a report; choose some with --where "check = NAME"'
            )
        counts[longest] -= max(counts[longest] // 50, 1)
    return counts


def thinned(lattice: Lattice, beams: Beams, cases: int) -> Lattice:
    """At most so many cases, with numbers in rising order and round ones preferred."""
    for dim, count in kept_counts(lattice, beams, cases).items():
        if dim == "beam":
            groups = beam_groups(beams, lattice.picks[dim])
            picks = np.flatnonzero(np.isin(groups, sampled(groups.max() + 1, count)))
        elif is_scale(lattice, dim):
            shown = lattice.coordinate(dim).values / lattice.scale(lattice.fields[dim].kind)
            values, places = np.unique(shown, return_index=True)
            picks = places[roundest(values, count, in_ratios=dim == "span")]
        else:
            picks = sampled(lattice.count(dim), count)
        lattice = lattice.taking(dim, picks)
    return lattice


def is_scale(lattice: Lattice, dim: str) -> bool:
    """Whether a dimension's entries are values of a quantity, as opposed to names."""
    return dim != "row" and lattice.fields[dim].kind != "text"


def thinning_text(whole: Lattice, kept: Lattice) -> str:
    """How `kept` came from `whole`, in sentences."""
    many, few = (math.prod(map(len, one.picks.values())) for one in (whole, kept))
    if few == many:
        return f"This report holds all {many:,} cases; nothing was thinned."
    parts = [
        f"{kept.count(dim):,} of {whole.count(dim):,} {_way(kept, dim)}"
        for dim in whole.picks
        if kept.count(dim) < whole.count(dim)
    ]
    return (
        f"To stay small, this report holds {few:,} of {many:,} cases: {'; '.join(parts)}. "
        "No value is averaged. A report narrowed with --where holds more of what it keeps."
    )


def _way(lattice: Lattice, dim: str) -> str:
    if dim == "span":
        return "spans, round ones first, and closer together where they are short"
    entries = f"{noun(dim)}s" if dim in (*AXES, "row") else f"values of {dim}"
    way = "round ones first" if is_scale(lattice, dim) else "sampled evenly in their order"
    return f"{entries}, {way}"
