"""Quantities as people type them, converted to SI.

The grammar is closed, so no text can make it hang. Arithmetic is exact until the last step, so
"1.3 m" and "1300 mm" give the same float.
"""

from sweep.units.names import DIMENSIONS, factor, system_of
from sweep.units.parsing import has_unit, parse, typed_dimension

__all__ = ["DIMENSIONS", "factor", "has_unit", "parse", "system_of", "typed_dimension"]
