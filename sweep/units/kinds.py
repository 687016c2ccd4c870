"""Kinds of quantity, and the units in which each is stored and shown."""

from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

from sweep.errors import SweepError
from sweep.units.names import factor

UnitSystem = Literal["si", "us"]


def check_system(system: str | None) -> None:
    """Refuse a `units` argument that names no unit system. None stands for the config's."""
    if system not in (None, "si", "us"):
        raise SweepError(f'units must be "si" or "us", not {system!r}')


@dataclass(frozen=True)
class Kind:
    """`dimension` is one of `units.DIMENSIONS`; `si` and `us` are the units that people read."""

    dimension: str
    stored: str
    si: str
    us: str

    def unit(self, system: str) -> str:
        """The unit shown in `system`; "" for a pure number."""
        return self.us if system == "us" else self.si

    def scale(self, system: str) -> float:
        """Divide an SI value by this to have it in `unit(system)`."""
        unit = self.unit(system)
        return factor(unit, self.dimension) if unit else 1.0


KINDS = {
    "number": Kind("number", "1", "", ""),
    "fraction": Kind("number", "1", "", ""),  # shown as a percentage in tables for people
    "span": Kind("length", "m", "m", "ft"),
    "size": Kind("length", "m", "mm", "in"),
    "area": Kind("area", "m2", "cm2", "in2"),
    "section_modulus": Kind("section_modulus", "m3", "cm3", "in3"),
    "second_moment": Kind("second_moment", "m4", "cm4", "in4"),
    "force": Kind("force", "N", "kN", "kip"),
    "line_load": Kind("force_per_length", "N/m", "kN/m", "lbf/ft"),
    "stiffness": Kind("force_per_length", "N/m", "kN/m", "kip/in"),
    "slip_modulus": Kind("force_per_length", "N/m", "N/mm", "lbf/in"),
    "moment": Kind("moment", "N*m", "kN*m", "kip*ft"),
    "stress": Kind("pressure", "Pa", "MPa", "psi"),
    "modulus": Kind("pressure", "Pa", "MPa", "ksi"),
    "rigidity": Kind("rigidity", "N*m2", "kN*m2", "kip*in2"),
    "frequency": Kind("frequency", "Hz", "Hz", "Hz"),
    "rotational_stiffness": Kind("rotational_stiffness", "N*m/rad", "kN*m/rad", "kip*ft/rad"),
    "temperature": Kind("temperature", "K", "K", "degF"),
    "expansion": Kind("expansion", "1/K", "1/K", "1/degF"),
    "area_load": Kind("pressure", "Pa", "kN/m2", "psf"),
    "density": Kind("density", "kg/m3", "kg/m3", "lb/ft3"),
    "mass_per_length": Kind("mass_per_length", "kg/m", "kg/m", "lb/ft"),
}


@dataclass(frozen=True)
class Coordinate:
    """A parameter along one axis of a study. `kind` is a key of KINDS, or "text"."""

    values: NDArray[Any]
    kind: str
    long_name: str
