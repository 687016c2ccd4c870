"""The variables of a result, each declared once."""

from dataclasses import dataclass

AXES = ("beam", "shear_model", "material", "section", "span")


@dataclass(frozen=True)
class Variable:
    """`kind` is a key of `quantities.KINDS`."""

    kind: str
    long_name: str


# One value a case; `[output] variables` chooses among these.
CASE_VARIABLES = {
    "deflection": Variable("size", "largest deflection, with shear"),
    "bending_deflection": Variable("size", "largest deflection, ignoring shear"),
    "shear_deflection": Variable("size", "deflection added by shear"),
    "shear_fraction": Variable("fraction", "share of the deflection that is due to shear"),
    "position": Variable("span", "distance of the largest deflection from the left end"),
    "shear_force": Variable("force", "largest shear force"),
    "bending_moment": Variable("moment", "largest bending moment"),
    "shear_stress": Variable("stress", "largest shear stress"),
    "bending_stress": Variable("stress", "largest bending stress"),
    "apparent_modulus": Variable("modulus", "E that gives the total deflection by bending alone"),
    "deflection_over_bay": Variable("number", "largest deflection of a bay over its length"),
    "end_reaction": Variable("force", "largest upward force at the two outermost supports"),
    "inner_reaction": Variable("force", "largest upward force at the other supports"),
    "uplift": Variable("force", "largest downward force at any support"),
    "connector_force": Variable("force", "largest shear flow in a joint times its spacing"),
    "effective_EI": Variable("rigidity", "bending stiffness under a half sine wave over the span"),
    "frequency": Variable("frequency", "lowest natural frequency"),
    "utilisation": Variable("number", "greatest demand over its limit"),
}
DEFAULT_VARIABLES = tuple(CASE_VARIABLES)[:4]

# Variables that are a kernel's result times a property of the section.
STRESSES = {
    "shear_stress": ("shear_force", "shear_stress_per_force"),
    "bending_stress": ("bending_moment", "bending_stress_per_moment"),
}

# Always present, and only over the axes that they depend on.
SECTION_VARIABLES = {
    "area": Variable("area", "area of the section"),
    "second_moment": Variable("second_moment", "second moment of area"),
    "shear_area": Variable("area", "effective shear area"),
    "form_factor": Variable("number", "area over shear area"),
    "mass_per_length": Variable("mass_per_length", "mass per length"),
}

VARIABLES = CASE_VARIABLES | SECTION_VARIABLES
