"""The usual headings of a section table."""

from sweep.inputs.readers.tables.headings import Field

_WHOLE = "(section |overall |total |outer |outside |beam |profile |actual )?"
_OF_SECTION = "( of (the )?(cross )?section)?"
_THICKNESS = "(thickness|thick|thk)"
_INERTIA = "((second|2nd) moment( of (area|inertia))?|(area )?moments? of inertia|inertia)"
_AXIS = "( about)?( xx?| yy?| zz?| axis| major| strong| minor| weak){0,4}"
_RADIUS = "(corner |rounding |bend )?radius"
_LIMIT = "(allowable |design |factored |max )?"
_CAPACITY = "(capacity|resistance)"

SECTION_FIELDS = {
    "depth": Field(
        "length",
        f"{_WHOLE}(depth|height){_OF_SECTION}|h|d|ht|leg( length)?|long leg|höhe|hauteur|altura",
    ),
    "width": Field(
        "length",
        f"({_WHOLE}|(top )?(flange )?)(width|breadth){_OF_SECTION}|width of flange|b|bf|short leg"
        "|breite|largeur|largura|ancho",
    ),
    "web_thickness": Field(
        "length", f"(web|stem)( {_THICKNESS}| t)?|{_THICKNESS}( of)? (web|stem)|tw|t web|stegdicke"
    ),
    "flange_thickness": Field(
        "length",
        f"(top )?flange ({_THICKNESS}|t)|{_THICKNESS}( of)? flange|tf|t flange|flanschdicke",
    ),
    "root_radius": Field("length", "(root |fillet |root fillet )?radius|fillet|r|r1|r root"),
    "toe_radius": Field("length", "toe radius|r2|r toe"),
    "bottom_width": Field("length", "(bottom|lower) (flange )?width|bf? ?bot(tom)?|bfb"),
    "bottom_flange_thickness": Field(
        "length", f"(bottom|lower) flange {_THICKNESS}|tf bot(tom)?|tfb"
    ),
    "diameter": Field(
        "length", "(outer |outside |external )?(diameter|diam?)|od|d|do|d out(er)?|d ext|ø|φ"
    ),
    "thickness": Field(
        "length", f"(design )?(wall |leg |sheet )?{_THICKNESS}|wall|t|tdes|tnom|wanddicke|espesor"
    ),
    "lip": Field("length", "lip( length| depth| height)?"),
    "corner_radius": Field(
        "length", f"(outer |outside |external )?{_RADIUS}|ro|r out(er)?|r ext|r"
    ),
    "inner_radius": Field("length", f"(inner|inside|internal) {_RADIUS}|ri|r in(t|ner)"),
    "kdes": Field("length", "kdes|k design"),
    "boards": Field("number", "(number of |no of )?(boards|plies)|n"),
    "EI": Field("rigidity", "EI( eff)?|(bending|flexural) (rigidity|stiffness)"),
    "GA": Field("force", "GA( eff|s)?|shear (rigidity|stiffness)"),
    "K": Field("force", "K|shear (deflection )?coefficient"),
    "mass_per_length": Field(
        "mass_per_length", "(unit |self |linear )?(mass|weight)( per (length|metre|meter|foot))?"
    ),
    "density": Field("density", "(mean )?density|rho|ρ"),
    "area": Field("area", f"((cross )?section(al)? |gross )?[aá]rea{_OF_SECTION}|A|Ag"),
    "second_moment": Field("second_moment", f"{_INERTIA}{_AXIS}|I(xx?|yy?|zz?)?|J[xyz]"),
    "section_modulus": Field(
        "section_modulus",
        f"(elastic (section )?modulus|section(al)? modulus|widerstandsmoment){_AXIS}"
        "|[ZSW](el?)?(xx?|yy?|zz?)(el|top|bot|bottom|min)?|[ZSW]el|Ze|[ZSW](top|bot|bottom|min)",
    ),
    # Not Av or Avz, which are plastic shear areas for strength, and too large for deflection.
    "shear_area": Field("area", "(effective )?shear area|As"),
    "size_factor": Field("number", "size factor|CF"),
    "moment_capacity": Field(
        "moment", f"{_LIMIT}(bending )?moment( {_CAPACITY})?|bending {_CAPACITY}|M(r|a|Rd)?"
    ),
    "shear_capacity": Field("force", f"{_LIMIT}shear( force)?( {_CAPACITY})?|V(r|a|Rd)?"),
    "end_reaction_capacity": Field("force", f"{_LIMIT}end reaction( {_CAPACITY})?|ER"),
    "inner_reaction_capacity": Field(
        "force", f"{_LIMIT}(inner|interior|intermediate) reaction( {_CAPACITY})?|IR"
    ),
    "creep": Field("number", "creep( factor| coefficient)?|kdef"),
    "shear_creep": Field("number", "shear creep( factor| coefficient)?|kdef (v|shear)"),
    "name": Field(
        "text",
        "(full )?(section |profile |shape )?(name|designation|label)|section|profile?|size|shape"
        "|AISC manual label|EDI std nomenclature",
    ),
    "shape": Field("text", "(sec(tion)? |shape |profile |cross section )?(shape|type|family)"),
}

# AISC's database uses these for a flexural constant, a flat, a polar radius and a flag.
AISC_LABELS = Field("text", "AISC manual label|EDI std nomenclature")
AISC_NOT_SIZES = ("H", "T", "ro", "T_F")
