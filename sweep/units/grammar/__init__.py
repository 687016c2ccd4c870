"""The parts of `sweep.units.expressions`: its values, its tree, and the walks over that tree."""
