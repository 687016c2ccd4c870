"""The routes of a study's beams, as a user is told of them."""

from dataclasses import replace

from sweep.mechanics.case_variables import peaks_for
from sweep.mechanics.shortcuts.route import Router
from sweep.mechanics.varied_beams import VariedBeam
from sweep.study.beams import Beams
from sweep.study.checks import Limit
from sweep.study.combinations import combination_counts
from sweep.study.designs import BEAM, Designs
from sweep.study.parts import limits_by_part
from sweep.study.study import Study

ONE = slice(0, 1)


def routes_of(study: Study) -> dict[str, str]:
    """By the label of each beam, such as "closed form; solver for frequency"."""
    if study.designs:
        return _routes_of_designs(study, study.designs)
    beams, router = study.beams, Router(study)
    found: dict[str, str] = {}
    by_part = set(limits_by_part(study))
    for check in sorted(set(beams.check_index.tolist())):
        own = beams.take((beams.check_index == check).nonzero()[0])
        routes = router.routes(own, slice(0, len(own)), peaks_for(own, study.output.variables))
        ending = _ending(study, own, by_part)
        found.update(zip(own.labels, (f"{route}{ending}" for route in routes), strict=True))
    return {label: found[label] for label in beams.labels}


def _ending(study: Study, beams: Beams, by_part: set[Limit]) -> str:
    """What else there is to say of the routes of beams of one check."""
    index, count = beams.check_index[0], combination_counts(beams)[0]
    is_held = index >= 0 and "utilisation" in study.output.variables
    is_by_part = is_held and not by_part.isdisjoint(beams.checks[index].limits)
    ending = "; solver for any stress of one sign" if is_by_part else ""
    return f"{ending}; in each of {count} combinations" if count > 1 else ending


def _routes_of_designs(study: Study, designs: Designs) -> dict[str, str]:
    """A beam that changes with the design, or whose span does, is never interpolated."""
    found = dict.fromkeys(study.beams.labels, "solver")
    fixed = sorted({*range(len(study.beams))} - {*designs.cells[:, BEAM].tolist()})
    if designs.spans is None and fixed:
        plain = replace(study.take(beam=fixed), designs=None, spans=study.spans[:1])
        found |= routes_of(plain.take(material=0, section=0))
    if designs.spans is not None:
        router = Router(study)
        for index, label in enumerate(study.beams.labels):
            beam = VariedBeam.of(study.beams, designs, index)
            if beam.scales is not None and not beam.moves:
                names = tuple(peaks_for(beam.beam, study.output.variables))
                found[label] = str(router.route_of_pairs(beam.beam, ONE, [*beam.scales], names))
    return found
