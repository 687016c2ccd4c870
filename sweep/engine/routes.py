"""The routes of a study's beams, as a user is told of them."""

from sweep.mechanics.case_variables import peaks_for
from sweep.mechanics.shortcuts.route import Router
from sweep.study.study import Study


def routes_of(study: Study) -> dict[str, str]:
    """By the label of each beam, such as "closed form; solver for frequency"."""
    beams, router = study.beams, Router(study)
    found: dict[str, str] = {}
    for check in sorted(set(beams.check_index.tolist())):
        own = beams.take((beams.check_index == check).nonzero()[0])
        routes = router.routes(own, slice(0, len(own)), peaks_for(own, study.output.variables))
        found.update(zip(own.labels, map(str, routes), strict=True))
    return {label: found[label] for label in beams.labels}
