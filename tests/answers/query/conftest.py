import pytest

import sweep
from sweep.study.variables import DEFAULT_VARIABLES
from tests.studies import mixed, write


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("queries") / "mixed.zarr"
    write(mixed(), path)
    return path


@pytest.fixture(scope="session")
def every_case():
    """The whole study as one pandas table in the study's order, to be filtered by brute force."""
    variables = [*DEFAULT_VARIABLES, "bending_stress"]
    dataset = sweep.evaluate(mixed(output={"variables": variables}))
    return dataset.to_dataframe(dataset.deflection.dims).reset_index()


@pytest.fixture(params=["store", "config", "dataset"])
def source(request, store):
    if request.param == "dataset":
        return sweep.evaluate(mixed())
    return store if request.param == "store" else mixed()
