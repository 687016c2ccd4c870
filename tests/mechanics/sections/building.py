"""Short ways to write sections and small studies."""

import sweep

INCH, POUND = 0.0254, 4.4482216152605
PSI = POUND / INCH**2
CENTRE_LOAD = {"supports": "simple", "loads": [{"type": "point", "at": 0.5, "value": "1 kN"}]}


def sized(shape, unit="mm", **sizes):
    return {"shape": shape} | {key: f"{value!r} {unit}" for key, value in sizes.items()}


def flanged(shape, depth, width, web, flange, unit="mm", **more):
    sizes = {"depth": depth, "width": width, "web_thickness": web, "flange_thickness": flange}
    return sized(shape, unit, **sizes, **more)


def layer(thickness, width, top_width=None, **material):
    sizes = {"thickness": f"{thickness} mm", "width": f"{width} mm"}
    return sizes | ({} if top_width is None else {"top_width": f"{top_width} mm"}) | material


def stack(*layers):
    return {"shape": "stack", "layers": list(layers)}


def by_model(table, column="form_factor", **options):
    return sweep.section(table, **options).models.set_index("shear_model")[column]


def config(*sections, materials=({"library": "S355"},), beam=CENTRE_LOAD, span="3 m", **more):
    tables = {"material": list(materials)} if materials else {}
    return {"span": span, "section": list(sections), "beam": [beam]} | tables | more


def block(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def outline(*regions, **keys):
    """Each region is its points in mm, or a table."""
    tables = [one if isinstance(one, dict) else {"points": one} for one in regions]
    return {"shape": "outline", "unit": "mm", "regions": tables} | keys
