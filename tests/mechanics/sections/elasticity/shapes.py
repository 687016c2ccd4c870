"""Rings and seeded random sections for the tests of elasticity."""

import numpy as np

from sweep.study.regions import circle, ring, rounded


def box(left, bottom, right, top, radius=0):
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return rounded([(across, up, radius) for across, up in corners])


def star(random, count, nearest=0.3):
    """A polygon about the origin, with a corner in each of `count` sectors."""
    angles = 2 * np.pi * (np.arange(count) + 0.7 * random.random(count)) / count
    return ring((random.uniform(nearest, 1, count) * [np.cos(angles), np.sin(angles)]).T)


def random_section(seed):
    """Regions, E and G: in turn a polygon, a thin tube, arcs with holes, and a composite."""
    random = np.random.default_rng(seed)
    outline = star(random, random.integers(6, 14))
    if seed % 4 == 0:
        return [[outline * (10 ** random.uniform(-1, 1), 1, 0)]], [1], [1]
    if seed % 4 == 1:
        return [[outline, outline * (1 - 10 ** random.uniform(-2.5, -1))]], [1], [1]
    if seed % 4 == 2:
        outline = star(random, 7, nearest=0.7)
        outline[:, 2] = random.uniform(-0.1, 0.3, 7)
        return [[outline, circle(0.1, 0.15, 0.1), box(-0.3, -0.2, -0.05, 0.1, 0.04)]], [1], [1]
    core, shear = 0.5 * outline, 10 ** random.uniform(-3, 3)
    return [[outline, core], [core]], [1, shear * random.uniform(0, 3)], [1, shear]
