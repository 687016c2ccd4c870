"""Published values, each with the way to compute it. docs/validation.md lists the same rows."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

import sweep
from tests.mechanics.sections.building import (
    INCH,
    POUND,
    PSI,
    by_model,
    config,
    flanged,
    sized,
)
from tests.studies import ROOT


@dataclass(frozen=True)
class Check:
    """A decimal must agree to `units` of its last digit, or to `relative`; a fraction to 1e-9."""

    case: str
    published: str
    compute: Callable[[], float]
    units: float = 0.5
    relative: float | None = None

    @property
    def expected(self):
        return float(Fraction(self.published))

    @property
    def tolerance(self):
        if self.relative or "/" in self.published:
            return (self.relative or 1e-9) * self.expected
        return self.units * 10.0 ** Decimal(self.published).as_tuple().exponent * (1 + 1e-9)


def point(at, value="1 kN"):
    return {"type": "point", "at": at, "value": value}


def one_case(variable, section, material, span, supports, loads, model="energy"):
    study = config(
        section,
        materials=[material] if material else [],
        beam={"supports": supports, "loads": loads},
        span=span,
        shear_model=model,
        output={"variables": [variable]},
    )
    return sweep.evaluate(study)[variable].item()


BLOCK = sized("rectangle", width=120, depth=180)
WIDE_FLANGE = flanged("i", 12, 8, 1, 1, "in")
AREA, SECOND_MOMENT = 8 * 12 - 7 * 10, (8 * 12**3 - 7 * 10**3) / 12
ALPHA = AREA / (8 * SECOND_MOMENT * 1) * (8 * 12**2 - 8 * 10**2 + 1 * 10**2)  # Blodgett's eq. 5
SAME_AS_BOX = flanged("box", 12, 8, 0.5, 1, "in")
TEE = flanged("tee", 140, 200, 20, 40)
ROUND = sized("circle", diameter=100)
THIN_ROUND = sized("tube", diameter=1000, thickness=0.011)  # just thick enough to be meshed
THIN_SQUARE = flanged("box", 1000, 1000, 0.01, 0.01)
UNIFORM = {"type": "uniform", "total": "1 kN"}


def blodgett(supports, load):
    """Shear deflection over P L alpha / (A G), with alpha by his equation 5 and P the total."""
    steel = {"E": "30e6 psi", "G": "12e6 psi"}
    found = one_case("shear_deflection", WIDE_FLANGE, steel, "100 in", supports, [load], "peak")
    return found / INCH / (1000 / POUND * 100 * ALPHA / AREA / 12e6)


def lecture_ratio(depths):
    case = (BLOCK, {"E": "2.5 GPa", "G": "1 GPa"}, f"{180 * depths} mm", "simple", [point(0.5)])
    return 100 * one_case("shear_deflection", *case) / one_case("bending_deflection", *case)


def kappa(table, model="energy", **options):
    return 1 / by_model(table, **options)[model]


def stress(table, force, height, scale, side=0):
    rows = sweep.section(table, shear_force=force, heights=height).stresses
    return rows["shear_stress"].iloc[side] / scale


def over_mean(table):
    report = sweep.section(table, shear_force="1 N")
    return report.shear_stress * report.area


def peak_height(table):
    report = sweep.section(table)
    return report.shear_stress_height / report.depth


def naca_rectangle(supports, loads):
    material = {"E": "16 GPa", "G": "1 GPa"}
    found = one_case("shear_deflection", BLOCK, material, "2 m", supports, loads)
    return found / (1000 * 2 / (0.120 * 0.180 * 1e9))


def naca_k(table, model):
    """K in f = K P l / F, per square inch, from a deflection."""
    material = {"E": "1.6e6 psi", "G": "99000 psi"}
    loads = [point(0.5, "1000 lbf")]
    found = one_case("shear_deflection", table, material, "100 in", "simple", loads, model)
    return found / INCH * 99000 / (1000 * 100)


def first_k(k2, k1, t2, t1):
    """The first formula, as the report's appendix prints it."""
    second_moment = 2 / 3 * (t2 * k2**3 - (t2 - t1) * k1**3)
    flange = t2 * (8 / 15 * k2**5 - k2**4 * k1 + 2 * k2**2 * k1**3 - 23 / 15 * k1**5)
    web = t2**2 / t1 * (k2**4 * k1 - 2 * k1**3 * k2**2 + k1**5) + t1 * 8 / 15 * k1**5
    return (flange + web) / (8 * second_moment**2)


def second_k(k2, k1, t2, t1):
    second_moment = 2 / 3 * (t2 * k2**3 - (t2 - t1) * k1**3)
    return (1 + 1.5 * (k2**2 - k1**2) * k1 / k2**3 * (t2 / t1 - 1)) * k2**2 / (10 * second_moment)


@cache
def table_one():
    return sweep.evaluate(ROOT / "configs" / "naca-table-1.toml")


def beam_rk(row, pounds):
    loads = [1000, 1400, 2000, 2400, 3000, 4000]
    return table_one()["deflection"].isel(beam=loads.index(pounds), span=row).item() / INCH


def apparent_over_true():
    material = {"E": "17.5 GPa", "G": "1 GPa"}
    span = f"{14 * 180} mm"
    return one_case("apparent_modulus", BLOCK, material, span, "simple", [point(0.5)]) / 17.5e9


def plywood_ratio():
    study = ROOT / "configs" / "naca-wing-beams.toml"
    shear = sweep.evaluate(study)["shear_deflection"].sel(shear_model="naca").isel(span=0)
    return (shear.sel(section="square webs") / shear.sel(section="45-degree webs")).item()


def cowper(table):
    return kappa(table, "cowper", material={"E": "1 GPa", "nu": 0.3})


def joist(variable):
    loads = [{"type": "uniform", "value": "53.33 lbf/ft"}]
    table = {"shape": "rigidity", "EI": "184e6 lbf*in2", "K": "4.94e6 lbf"}
    return one_case(variable, table, None, "13.5 ft", "simple", loads) / INCH


RK_SPANS = (2, 3, 4, 5, 6, 7, 8, 9, 10, 12)
RK_LOADS = (4000, 3000, 3000, 2400, 2000, 2000, 2000, 1400, 1400, 1000)
RK_COMPUTED = "0.0421 0.0835 0.1789 0.2652 0.3712 0.5793 0.8549 0.8439 1.153 1.411"
RK_MEASURED = "0.0420 0.0838 0.1805 0.2705 0.3778 0.5900 0.869 0.854 1.161 1.417"
THIRDS = [point(1 / 3, "500 N"), point(2 / 3, "500 N")]
FLOOR = (BLOCK, {"library": "C24"}, "6 m", "simple", [{"type": "uniform", "value": "4 kN/m"}])
TRIANGLE = sized("triangle", width=90, depth=150)
DIAMOND = sized("diamond", width=90, depth=150)


def _table_one(kind, values, relative):
    rows = enumerate(zip(RK_SPANS, RK_LOADS, values.split(), strict=True))
    return [
        Check(
            f"Table I, RK, {span} ft, {kind}, in", value, partial(beam_rk, row, load), 0, relative
        )
        for row, (span, load, value) in rows
    ]


# fmt: off
CHECKS = {
    "Blodgett": [
        Check("Eq. 1, simple span, uniform load", "1/8", lambda: blodgett("simple", UNIFORM)),
        Check("Eq. 2, simple span, centre load", "1/4", lambda: blodgett("simple", point(0.5))),
        Check("Eq. 3, cantilever, uniform load", "1/2", lambda: blodgett("cantilever", UNIFORM)),
        Check("Eq. 4, cantilever, end load", "1/1", lambda: blodgett("cantilever", point(1))),
        Check("Eq. 5, α of the I", f"{ALPHA:.6f}", lambda: by_model(WIDE_FLANGE)["peak"]),
        Check("Eq. 5, α of the box", f"{ALPHA:.6f}", lambda: by_model(SAME_AS_BOX)["peak"]),
    ],
    "Lecture": [
        Check("Shear area over area, rectangle", "5/6", lambda: kappa(BLOCK)),
        Check("Circle", "27/32", lambda: kappa(ROUND)),
        Check("Thin square tube", "5/12", lambda: kappa(THIN_SQUARE), relative=1e-4),
        Check("Thin round tube", "1/2", lambda: kappa(THIN_ROUND)),
        Check("Circle, by `jourawski`", "9/10", lambda: kappa(ROUND, "jourawski")),
        Check("Shear over bending deflection, h/L = 1/20, %", "0.8", lambda: lecture_ratio(20)),
        Check("h/L = 1/15, %", "1.3", lambda: lecture_ratio(15)),
        Check("h/L = 1/10, %", "3.0", lambda: lecture_ratio(10)),
        Check("h/L = 1/8, %", "4.7", lambda: lecture_ratio(8)),
    ],
    "Shearing stress": [
        Check("565, 30 mm from the top, kPa", "309", lambda: stress(BLOCK, "8 kN", "150 mm", 1e3)),
        Check("565, 60 mm, kPa", "494", lambda: stress(BLOCK, "8 kN", "120 mm", 1e3)),
        # The book cuts 555.56 and 568.67 short.
        Check("565, 90 mm, kPa", "555", lambda: stress(BLOCK, "8 kN", "90 mm", 1e3), units=1),
        Check("565, largest in the beam, kPa", "833",
              lambda: one_case("shear_stress", *FLOOR) / 1e3),
        Check("566, I, in⁴", "568",
              lambda: sweep.section(WIDE_FLANGE).second_moment / INCH**4, units=1),
        Check("566, largest, psi", "1590", lambda: stress(WIDE_FLANGE, "16 kip", "6 in", PSI), 5),
        Check("566, top of the web, psi", "1240",
              lambda: stress(WIDE_FLANGE, "16 kip", "11 in", PSI), 5),
        Check("566, share of the web, %", "92", lambda: 100 * sweep.section(WIDE_FLANGE).web_share),
        Check("567, largest over V/A, rectangle", "3/2", lambda: over_mean(BLOCK)),
        Check("568, circle", "4/3", lambda: over_mean(ROUND)),
        Check("569, thin tube", "2/1", lambda: over_mean(THIN_ROUND)),
        Check("572, centroid from the top, mm", "34",
              lambda: 140 - 1e3 * sweep.section(TEE).centroid),
        Check("572, I, 10⁶ mm⁴", "10.57", lambda: 1e6 * sweep.section(TEE).second_moment),
        Check("572, at the centroid, MPa", "3.28", lambda: stress(TEE, "60 kN", "106 mm", 1e6)),
        Check("572, foot of the flange, MPa", "3.18",
              lambda: stress(TEE, "60 kN", "100 mm", 1e6, 1)),
        Check("572, top of the web, MPa", "31.8", lambda: stress(TEE, "60 kN", "100 mm", 1e6)),
        Check("573, triangle, largest over V/(bh)", "3/1", lambda: 2 * over_mean(TRIANGLE)),
        Check("573, its height over h", "1/2", lambda: peak_height(TRIANGLE)),
        Check("574, diamond, largest from the axis, over h", "1/8",
              lambda: 0.5 - peak_height(DIAMOND), relative=1e-6),
    ],
    "NACA 180": [
        Check("Rectangle, f over PL/(AG), centre load", "3/10",
              lambda: naca_rectangle("simple", [point(0.5)])),
        Check("Cantilever", "6/5", lambda: naca_rectangle("cantilever", [point(1)])),
        Check("Third points", "1/5", lambda: naca_rectangle("simple", THIRDS)),
        Check("Uniform load", "3/20", lambda: naca_rectangle("simple", [UNIFORM])),
        *(
            Check(f"K of the {name}, `{model}`, 1/in²", f"{formula(6, 5, 8, 1):.8f}",
                  partial(naca_k, table, model))
            for model, formula in (("jourawski", first_k), ("naca", second_k))
            for name, table in (("I", WIDE_FLANGE), ("box", SAME_AS_BOX))
        ),
        Check("Apparent over true E, E/G = 17.5, L = 14 h", "0.90", apparent_over_true),
        Check("Shear deflection, square over 45° plywood", "353/99", plywood_ratio),
        *_table_one("computed", RK_COMPUTED, 0.0015),
        *_table_one("measured", RK_MEASURED, 0.02),
    ],
    "Cowper": [
        Check("κ, rectangle", "0.84967", lambda: cowper(BLOCK)),
        Check("Tube, m = 0.5", "0.62023", lambda: cowper(sized("tube", diameter=80, thickness=20))),
        Check("Box, m = n = 0.5", "0.62766", lambda: cowper(flanged("box", 204, 104, 4, 4))),
        Check("I, m = 2, n = 0.5", "0.32477", lambda: cowper(flanged("i", 208, 100, 4, 8))),
        Check("Tee, m = 1, n = 0.5", "0.42351", lambda: cowper(flanged("tee", 204, 100, 4, 8))),
    ],
    "I-joist": [
        Check("Bending deflection, in", "0.2166", lambda: joist("bending_deflection")),
        Check("Shear deflection, in", "0.0236", lambda: joist("shear_deflection")),
    ],
}
# fmt: on


def documented(check):
    """The check's row in docs/validation.md, to two more digits than were published."""
    digits = 6 if "/" in check.published else len(check.published.replace(".", "").lstrip("0")) + 2
    steady = float(f"{check.compute():.11g}")  # so that the last bit cannot decide a tie
    ours = f"{steady:.{digits}g}"
    return f"| {check.case} | {check.published.removesuffix('/1')} | {ours} |"
