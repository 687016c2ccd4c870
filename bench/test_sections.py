"""Area, second moment and shear area of filleted I sections, beside sectionproperties.

Both sides start from sizes. The peer solves for warping by finite elements, which is more than we
compute; it is given its coarsest mesh, which is its fastest.
"""

import numpy as np
import pytest

from sweep.mechanics.sections.properties import SectionProperties
from sweep.study.materials import Materials
from sweep.study.sections import Sections

MILLION, FEW = 1_000_000, 5


def rolled_sizes(count):
    """Seeded sizes of rolled beams, in metres. A smaller count gives the first of a larger."""
    draws = np.random.default_rng(0).random((count, 5)).T
    depth = 0.2 + 0.8 * draws[0]
    web = depth * (0.018 + 0.01 * draws[2])
    return {
        "depth": depth,
        "width": depth * (0.35 + 0.3 * draws[1]),
        "web_thickness": web,
        "flange_thickness": web * (1.4 + 0.4 * draws[3]),
        "root_radius": web * (1 + draws[4]),
    }


def with_sweep(sizes):
    """Rows of area, second moment and `energy` shear area."""
    sections = Sections.of("i", np.empty(len(sizes["depth"]), dtype=object), sizes)
    solved = SectionProperties(sections, Materials.of(["any"], E=1, G=1), ["energy"])
    found = solved.block(slice(None), slice(None), slice(None))
    return np.stack([found.area.ravel(), found.second_moment.ravel(), found.shear_area.ravel()])


def with_sectionproperties(sizes, coarse=False):
    """The same rows. A mesh size of 0 sets no limit on the elements."""
    from sectionproperties.analysis import Section
    from sectionproperties.pre.library import i_section

    rows = []
    for depth, width, web, flange, radius in 1000 * np.stack(list(sizes.values()), axis=1):
        outline = i_section(d=depth, b=width, t_f=flange, t_w=web, r=radius, n_r=8)
        section = Section(outline.create_mesh(mesh_sizes=0, coarse=coarse))
        section.calculate_geometric_properties()
        section.calculate_warping_properties()
        rows.append(
            (section.get_area() / 1e6, section.get_ic()[0] / 1e12, section.get_as()[1] / 1e6)
        )
    return np.transpose(rows)


def test_beside_sectionproperties(race, size):
    pytest.importorskip("sectionproperties")
    many, few = rolled_sizes(size(MILLION)), rolled_sizes(size(FEW))
    theirs = with_sectionproperties(few)
    ours = with_sweep(many)[:, : theirs.shape[1]]
    np.testing.assert_allclose(ours[:2], theirs[:2], rtol=2e-3)
    np.testing.assert_allclose(ours[2], theirs[2], rtol=2e-2)
    peers = {"sectionproperties, coarsest mesh": lambda: with_sectionproperties(few)}
    work = "Properties and `energy` of filleted I sections, one core"
    race(work, lambda: with_sweep(many), peers, size(MILLION), size(FEW), faster=100_000)
