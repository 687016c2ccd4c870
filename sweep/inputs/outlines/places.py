"""Points and lengths of an outline, worded for an error."""

import math
from dataclasses import dataclass

from sweep.inputs.outlines.drawing_units import metres_in


@dataclass(frozen=True)
class Places:
    """Words metres in `unit`, to about a millionth of the section's `size`."""

    unit: str
    size: float

    def point(self, point: complex) -> str:
        """Like "(10, 20.5) mm"."""
        scale = metres_in(self.unit)
        decimals = 5 - math.floor(math.log10(self.size / scale))
        across, up = (round(part / scale, decimals) + 0.0 for part in (point.real, point.imag))
        return f"({across:.12g}, {up:.12g}) {self.unit}"

    def length(self, length: float) -> str:
        """Like "0.25 mm"."""
        return f"{length / metres_in(self.unit):.3g} {self.unit}"

    def extent(self, length: float) -> str:
        """Like "1219.2 mm"."""
        return f"{length / metres_in(self.unit):.6g} {self.unit}"
