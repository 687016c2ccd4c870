"""Checks: the load cases that act together, and the limits that their results must keep."""

from dataclasses import dataclass

# The variables that a check may limit. All limits are greatest values but those in LEAST.
LIMITED = (
    "deflection", "bending_stress", "shear_stress", "bending_moment", "shear_force",
    "end_reaction", "inner_reaction", "uplift", "frequency",
)  # fmt: skip
LEAST = ("frequency",)


@dataclass(frozen=True)
class Limit:
    """`variable` is held to `factor` times each of `properties`, in SI. `text` is as typed.

    A property is "span", "bay" (for a deflection), one of `materials.STRENGTHS` or one of
    `sections.DESIGN_VALUES`.
    """

    variable: str
    factor: float
    properties: tuple[str, ...]
    text: str

    @property
    def demand(self) -> str:
        """The variable that is compared: "bay/360" holds `deflection_over_bay` to 1/360."""
        return "deflection_over_bay" if "bay" in self.properties else self.variable


@dataclass(frozen=True)
class Check:
    """`factors` and `sustained` pair a case's name with its factor. The loads carry them too."""

    name: str
    factors: tuple[tuple[str, float], ...]
    sustained: tuple[tuple[str, float], ...]
    limits: tuple[Limit, ...]
