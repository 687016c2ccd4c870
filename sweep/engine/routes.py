"""The routes of a study's beams, as a user is told of them."""

from dataclasses import replace

from sweep.mechanics.case_variables import peaks_for
from sweep.mechanics.shortcuts.route import Router
from sweep.study.combinations import combination_counts
from sweep.study.designs import BEAM, Designs
from sweep.study.parts import limits_by_part
from sweep.study.study import Study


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
        notes = [""]
        if check >= 0 and "utilisation" in study.output.variables:
            notes += ["solver for the stresses of parts"] * bool(
                by_part & {*beams.checks[check].limits}
            )
        if (count := combination_counts(own)[0]) > 1:
            notes.append(f"in each of {count} combinations")
        found.update(zip(own.labels, (f"{one}{'; '.join(notes)}" for one in routes), strict=True))
    return {label: found[label] for label in beams.labels}


def _routes_of_designs(study: Study, designs: Designs) -> dict[str, str]:
    """A beam that changes with the design, or whose span does, goes to the solver."""
    found = dict.fromkeys(study.beams.labels, "solver")
    fixed = sorted({*range(len(study.beams))} - {*designs.cells[:, BEAM].tolist()})
    if designs.spans is None and fixed:
        plain = replace(study.take(beam=fixed), designs=None, spans=study.spans[:1])
        found |= routes_of(plain.take(material=0, section=0))
    return found
