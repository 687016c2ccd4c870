"""The usual headings of a section table."""

from sweep.inputs.readers.headings import Field

_WHOLE = "(section |overall |total |outer |outside |beam |profile |actual )?"
_OF_SECTION = "( of (the )?(cross )?section)?"
_THICKNESS = "(thickness|thick|thk)"
_INERTIA = "((second|2nd) moment( of (area|inertia))?|(area )?moment of inertia|inertia)"

SECTION_FIELDS = {
    "depth": Field("length", f"{_WHOLE}(depth|height){_OF_SECTION}|h|d|ht"),
    "width": Field("length", f"({_WHOLE}|(top )?(flange )?)(width|breadth){_OF_SECTION}|b|bf"),
    "web_thickness": Field("length", f"web( {_THICKNESS})?|{_THICKNESS}( of)? web|tw|t web"),
    "flange_thickness": Field(
        "length", f"(top )?flange {_THICKNESS}|{_THICKNESS}( of)? flange|tf|t flange"
    ),
    "root_radius": Field("length", "(root |fillet |root fillet )?radius|fillet|r|r1"),
    "bottom_width": Field("length", "(bottom|lower) (flange )?width|bf? ?bot(tom)?|bfb"),
    "bottom_flange_thickness": Field(
        "length", f"(bottom|lower) flange {_THICKNESS}|tf bot(tom)?|tfb"
    ),
    "diameter": Field(
        "length", "(outer |outside |external )?(diameter|diam?)|od|d|do|d out(er)?|ø|φ"
    ),
    "thickness": Field("length", f"(design )?(wall )?{_THICKNESS}|wall|t|tdes|tnom"),
    "corner_radius": Field("length", "(outer |outside |external )?(corner )?radius|ro|r out|r"),
    "kdes": Field("length", "kdes|k design"),
    "boards": Field("number", "(number of |no of )?(boards|plies)|n"),
    "EI": Field("rigidity", "EI( eff)?|(bending|flexural) (rigidity|stiffness)"),
    "GA": Field("force", "GA( eff|s)?|shear (rigidity|stiffness)"),
    "K": Field("force", "K|shear (deflection )?coefficient"),
    "mass_per_length": Field("mass_per_length", "(mass|weight)( per (length|metre|meter|foot))?"),
    "area": Field("area", f"((cross )?section(al)? |gross )?area{_OF_SECTION}|A"),
    "second_moment": Field(
        "second_moment", f"{_INERTIA}( about)?( xx?| yy?| axis| major| strong){{0,4}}|I(xx?|yy?)?"
    ),
    "name": Field(
        "text",
        "(full )?(section |profile |shape )?(name|designation|label)|section|profile?|size|shape"
        "|AISC manual label|EDI std nomenclature",
    ),
    "shape": Field("text", "(section |shape |profile )?(shape|type|family)"),
}

# AISC's database uses these for a flexural constant, a flat, a polar radius and a flag.
AISC_LABELS = Field("text", "AISC manual label|EDI std nomenclature")
AISC_NOT_SIZES = ("H", "T", "ro", "T_F")
