"""The step to which spans and loads are rounded down, and how they are then written."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sweep import units
from sweep.display.text import figure
from sweep.engine.source import Array
from sweep.errors import SweepError, located
from sweep.units.kinds import KINDS

# The usual step of each kind of cell, in the unit shown, for "si" and "us".
STEPS = {
    "span": (0.01, 0.1),
    "line_load": (0.01, 1),
    "area_load": (0.01, 1),
    "force": (0.01, 0.01),
    "moment": (0.01, 0.01),
    "size": (0.1, 0.01),
    "temperature": (0.1, 0.1),
}
FINEST, COARSEST = 1e-7, 1e7  # steps, in the unit shown
SLACK = 1 + 4 * np.finfo(float).eps  # so that a round value stays itself
INCH = 0.0254  # m


@dataclass(frozen=True)
class Rounding:
    """Values of one `kind`, in steps of which `parts` make the unit that `system` shows."""

    kind: str
    system: str
    parts: float
    feet_inches: bool = False

    @classmethod
    def of(
        cls, kind: str, system: str, step: str | None = None, feet_inches: bool = False
    ) -> "Rounding":
        """Read a step as a user gave it. None stands for the usual one."""
        feet_inches = feet_inches and kind == "span"
        if step is None:
            usual = 12 if feet_inches else round(1 / STEPS[kind][system == "us"])
            return cls(kind, system, usual, feet_inches)
        example = f'"{5 * STEPS[kind][system == "us"]:g} {KINDS[kind].unit(system)}"'
        with located("step"):
            if not isinstance(step, str):
                raise SweepError(f"give a value with its unit, such as {example}")
            shown = units.parse(step, KINDS[kind].dimension)[0] / KINDS[kind].scale(system)
            if not FINEST <= shown <= COARSEST:
                raise SweepError(f"give a value above zero and of ordinary size, such as {example}")
        whole = round(1 / shown)
        return cls(
            kind, system, whole if math.isclose(whole * shown, 1) else 1 / shown, feet_inches
        )

    @cached_property
    def scale(self) -> float:
        """The unit shown, in SI."""
        return 0.01 if self.kind == "fraction" else KINDS[self.kind].scale(self.system)

    @property
    def unit(self) -> str:
        """The unit shown."""
        if self.kind == "fraction":
            return "%"
        return "ft and in" if self.feet_inches else KINDS[self.kind].unit(self.system)

    @property
    def step_text(self) -> str:
        """The step with its unit."""
        if self.feet_inches:
            return f"{figure(12 / self.parts, 6)} in"
        return f"{figure(1 / self.parts, 6)} {self.unit}"

    @cached_property
    def decimals(self) -> int:
        """The places that write every step exactly, or else to a hundredth of it."""
        step = (12 if self.feet_inches else 1) / self.parts
        most = max(0, math.ceil(-math.log10(step))) + 3
        exact = (n for n in range(most + 1) if math.isclose(round(step, n), step, rel_tol=1e-9))
        return next(exact, most - 1)

    def steps_below(self, values: Array) -> Array:
        """How many whole steps fit in SI `values`."""
        return np.floor(values / self.scale * self.parts * SLACK)

    def steps_above(self, values: Array) -> Array:
        """How many whole steps cover SI `values`."""
        return np.ceil(values / self.scale * self.parts / SLACK)

    def value(self, steps: Array) -> Array:
        """So many steps, in SI."""
        return steps / self.parts * self.scale

    def shown(self, values: Array) -> Array:
        """SI `values` as numbers in the unit shown, or as texts of feet and inches."""
        if not self.feet_inches:
            return values / self.scale
        return np.array(
            [None if text == "-" else text for text in self.texts(values)], dtype=object
        )

    def texts(self, values: Array) -> list[str]:
        """SI `values` as a table prints them, without their unit."""
        return [self._text(value) for value in (values / self.scale).tolist()]

    def _text(self, shown: float) -> str:
        if not math.isfinite(shown):
            return "-" if math.isnan(shown) else "no limit"
        if self.feet_inches:
            return feet_and_inches(shown * self.scale, self.decimals)
        return f"{shown:z.{self.decimals}f}"


def feet_and_inches(metres: float, decimals: int, trimmed: bool = False) -> str:
    """A length as 12'-6", with so many decimals of an inch, or if `trimmed` at most so many."""
    feet, inches = divmod(round(metres / INCH, decimals), 12)
    text = f"{inches:.{decimals}f}"
    return f"{feet:.0f}'-{text.rstrip('0').rstrip('.') if trimmed else text}\""
