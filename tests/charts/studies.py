"""Small studies, and textbook values for them that owe nothing to the solver."""

E, G, DENSITY, LOAD = 12e9, 0.75e9, 500.0, 5e3
HOSTILE = r"$\frac{1$ </script><img src=x onerror='window.hacked=1'> <b>%{x}</b> &amp;"


def steps(first, last, count):
    return {"from": first, "to": last, "count": count}


def simple(name="floor", value="5 kN/m"):
    return {"name": name, "supports": "simple", "loads": [{"type": "uniform", "value": value}]}


def rectangles(width="100 mm", depth="400 mm"):
    return {"shape": "rectangle", "width": width, "depth": depth}


def wood(name="wood", shear_modulus="750 MPa"):
    return {"name": name, "E": "12 GPa", "G": shear_modulus, "density": "500 kg/m3"}


def study(**changes):
    base = {"span": steps("2 m", "10 m", 9), "section": rectangles(), "material": wood()}
    return base | {"beam": simple()} | changes


def bending(span, width, depth):
    """5 w L^4 / (384 E I)."""
    return 5 * LOAD * span**4 / (384 * E * width * depth**3 / 12)


def shear(span, width, depth, shear_modulus=G):
    """0.15 P L / (A G), from NACA Report 180."""
    return 0.15 * LOAD * span**2 / (width * depth * shear_modulus)


def share(ratio, shear_modulus=G):
    """Of a rectangle on a simple span of `ratio` depths, under uniform load."""
    added = shear(ratio, 1.0, 1.0, shear_modulus)
    return added / (added + bending(ratio, 1.0, 1.0))


def critical_ratio(threshold=0.1, shear_modulus=G):
    return (0.96 * E / shear_modulus * (1 - threshold) / threshold) ** 0.5
