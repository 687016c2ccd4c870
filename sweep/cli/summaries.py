"""Lines that describe a study or a store."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from sweep.display.counts import counted

if TYPE_CHECKING:
    from sweep.answers.query.outside_theory import Tally

MOST_BEAMS = 30  # that are listed under one route


def cases_line(cases: int, axes: Mapping[str, int]) -> str:
    """How the number of cases comes about."""
    nouns = ("beam", "shear_model", "material", "section", "span", "row")
    parts = (
        counted(length, axis) if axis in nouns else f"{counted(length, 'value')} of {axis}"
        for axis, length in axes.items()
    )
    return f"{counted(cases, 'case')}: {' x '.join(parts)}"


def route_lines(routes: Mapping[str, str]) -> list[str]:
    """Each route, and under it the beams that take it."""
    beams: dict[str, list[str]] = {}
    for label, route in routes.items():
        beams.setdefault(route, []).append(label)
    lines = []
    for route, labels in beams.items():
        lines += [f"by {route}:", *(f"  {label}" for label in labels[:MOST_BEAMS])]
        lines += [f"  and {len(labels) - MOST_BEAMS:,} more"] * (len(labels) > MOST_BEAMS)
    return lines


def shear_lines(info: Mapping[str, Any]) -> list[str]:
    """How many cases exceed each usual threshold, from `sweep.info`."""
    width = len(f"{max(info['shear_above'].values(), default=0):,}")
    return [
        f"shear above {threshold:>3.0%}: {count:>{width},} cases ({count / info['cases']:.1%})"
        for threshold, count in info["shear_above"].items()
    ]


def theory_lines(tally: "Tally", among: str) -> list[str]:
    """A line for each kind of result outside the theory that there is. `among` names the cases."""
    kinds = (
        (tally.short, "a span under two depths", "span_to_depth >= 2"),
        (tally.large, "a deflection over a tenth of the span", "deflection <= L/10"),
    )
    if tally.by_bay:
        kinds = (
            (tally.short, "a bay under two depths", "bay_to_depth >= 2"),
            (
                tally.large,
                "a deflection over a tenth of the longest bay",
                "deflection_to_bay <= 0.1",
            ),
        )
    return [
        f"outside beam theory: {count:,} of {among} ({_share(count / tally.cases)}) "
        f'{"has" if count == 1 else "have"} {what}; a query leaves them out with --where "{cure}"'
        for count, what, cure in kinds
        if count
    ]


def _share(fraction: float) -> str:
    return f"{fraction:.1%}" if fraction >= 0.001 else "under 0.1%"
