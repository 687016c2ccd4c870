"""What a store holds, from its metadata and index."""

import json
import math
from typing import Any

from sweep.store.index import THRESHOLDS, above
from sweep.store.places import PathLike, reaching
from sweep.store.reader import Store, existing_store


def info(store: PathLike) -> dict[str, Any]:
    """Describe a store, finished or not, without reading its results.

    The keys are `status`, `cases`, `axes` (their lengths), `variables`, `dtype`, `blocks`,
    `block_shape`, `bytes`, `shear_above` (the number of cases above 5, 10 and 20% shear; empty
    until the store is complete), `product_version`, `format_version`, `config`, and `routes`: by
    beam, how it is computed, which a store of format 1 or 2 does not say.
    """
    found = existing_store(store)
    with reaching(found.place):
        size = found.place.used_bytes()
    return {
        "status": found.manifest.status,
        "cases": math.prod(found.plan.shape),
        "axes": dict(zip(found.axes, found.plan.shape, strict=True)),
        "variables": found.case_variables,
        "dtype": found.dtype,
        "blocks": len(found.plan),
        "block_shape": list(found.plan.block),
        "bytes": size,
        "shear_above": _exceeding(found) if found.manifest.status == "complete" else {},
        "product_version": found.attributes["product_version"],
        "format_version": found.attributes["format_version"],
        "config": json.loads(found.attributes["config"]),
        "routes": _routes(found),
    }


def _routes(store: Store) -> dict[str, str]:
    taken = {beam: route for route, beams in store.manifest.routes.items() for beam in beams}
    labels = store.coordinate("beam").tolist() if taken else []
    return {label: taken[beam] for beam, label in enumerate(labels)}


def _exceeding(store: Store) -> dict[float, int]:
    if "shear_fraction" in store.fields:
        return {t: int(store.column(above(t)).sum()) for t in THRESHOLDS}
    from sweep.answers.query.count import count

    return {t: count(store.place.address, shear_above=t) for t in THRESHOLDS}
