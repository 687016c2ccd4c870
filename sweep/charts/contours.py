"""The map: bands and labelled contours of the shear share over two quantities."""

from dataclasses import replace

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from sweep.charts.captions import percent, side_title
from sweep.charts.framing import Framing
from sweep.charts.grid import Grid, Quantity, share_grid
from sweep.charts.scope import Scope
from sweep.charts.sheets.sheet import BACKING, Sheet
from sweep.display.figures import literal
from sweep.engine.source import Array

CONTOURS = (0.05, 0.1, 0.2)
BANDS = (0.01, 0.02, *CONTOURS, 0.5)
SHADES = ListedColormap(colormaps["Blues"](np.linspace(0, 0.78, len(BANDS) + 1)))


def draw_map(scope: Scope, x: str | None = None, y: str | None = None) -> Sheet:
    """The share over two swept quantities."""
    return draw_grid(share_grid(scope, x, y))


def draw_grid(grid: Grid) -> Sheet:
    """Contours at 5, 10 and 20% and at the threshold; dots where the cases form no grid."""
    scope = grid.scope
    scattered = _is_scattered(grid)
    grid = replace(grid, scope=grid.scope.noting(_reading_note(grid, scattered)))
    sheet = grid.scope.sheet("Share of the deflection that is due to shear", height=5.8)
    across, up = (
        _lay_out(sheet, name, side, scope) for name, side in (("x", grid.x), ("y", grid.y))
    )
    shading = ScalarMappable(BoundaryNorm(BANDS, SHADES.N, extend="both"), SHADES)
    if scattered:
        rows, columns = np.nonzero(np.isfinite(grid.shares))
        colours = shading.to_rgba(grid.shares[rows, columns])
        sheet.axes.scatter(across[columns], up[rows], 30, colours, edgecolors="0.3", linewidths=0.5)
    else:
        _draw_contours(sheet, across, up, grid)
    bar = sheet.axes.figure.colorbar(shading, ax=sheet.axes, aspect=30, pad=0.02, drawedges=True)
    bar.set_ticks(BANDS, labels=[percent(level) for level in BANDS])
    bar.ax.tick_params(labelsize=9)
    sheet.fitter.ticks.append(bar.ax)
    return sheet


def _is_scattered(grid: Grid) -> bool:
    """Whether too few cases have neighbours for contours to be drawn between them."""
    known = np.isfinite(grid.shares)
    squares = known[1:, 1:] & known[1:, :-1] & known[:-1, 1:] & known[:-1, :-1]
    return squares.sum() < known.sum() / 5


def _reading_note(grid: Grid, scattered: bool) -> str:
    if scattered:
        return "These cases form no grid, so each is a dot and there are no contours."
    low, high = np.nanmin(grid.shares), np.nanmax(grid.shares)
    blank = " Hatched: no case." if np.isnan(grid.shares).any() else ""
    return (
        f"Shares run from {percent(low)} to {percent(high)}. "
        f"Contours are interpolated between the cases.{blank}"
    )


def _lay_out(sheet: Sheet, name: str, side: Quantity, scope: Framing) -> Array:
    """Scale and label the "x" or "y" axis, and return where its steps lie."""
    if side.kind == "text":
        sheet.names(name, side.values.tolist(), 32)
        return np.arange(len(side.values), dtype=float)
    places = side.values / scope.scale(side.kind)
    sheet.scale(name, places, 40)
    title = side_title(side.name)
    sheet.axes.set(**{f"{name}label": literal(scope.title(title, side.kind))})
    return places


def _straightened(shares: ArrayLike) -> Array:
    """The root of shear over bending deflection.

    For a solid section it is proportional to the depth, so it interpolates far better than a share.
    """
    odds = np.divide(shares, np.maximum(np.subtract(1, shares), 1e-12))
    return np.sign(odds) * np.sqrt(np.abs(odds))


def _draw_contours(sheet: Sheet, across: Array, up: Array, grid: Grid) -> None:
    heights = np.ma.masked_invalid(_straightened(grid.shares))
    if np.ma.is_masked(heights):
        sheet.axes.patch.set(hatch="///", edgecolor="0.8")
    colours = SHADES(np.arange(SHADES.N))
    sheet.axes.contourf(across, up, heights, _straightened(BANDS), colors=colours, extend="both")
    sheet.axes.set_axisbelow("line")
    sheet.axes.grid(which="major", color="0.2", alpha=0.25)
    sheet.axes.grid(which="minor", color="0.2", alpha=0.08)
    threshold, shares = grid.scope.threshold, _contour_shares(grid)
    if not shares:
        return
    levels = _straightened(shares)
    widths = [2.4 if share == threshold else 1.1 for share in shares]
    lines = sheet.axes.contour(across, up, heights, levels, colors="black", linewidths=widths)
    texts = dict(zip(levels, map(percent, shares), strict=True))
    places = _middles(lines.allsegs)
    for label in sheet.axes.clabel(lines, fmt=texts, fontsize=10, inline=False, manual=places):
        label.set(bbox=BACKING, rotation=0, clip_on=False, in_layout=False)
        sheet.notes.append(label)


def _contour_shares(grid: Grid) -> list[float]:
    """The usual contours that cross the map, and round ones if those are too few to read it by."""
    low, high = np.nanmin(grid.shares), np.nanmax(grid.shares)
    usual = {share for share in (*CONTOURS, grid.scope.threshold) if low < share < high}
    if len(usual) < 2 and high - low > 1e-6:
        round_ones = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
        usual |= {round(float(share), 10) for share in round_ones if low < share < high}
    return sorted(usual)


def _middles(contours: list[list[Array]]) -> list[tuple[float, float]]:
    """A place for each contour's label: halfway along its longest piece."""
    longest = (max(pieces, key=len) for pieces in contours if pieces)
    return [tuple(piece[len(piece) // 2]) for piece in longest if len(piece)]
