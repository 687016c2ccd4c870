"""A count on a config makes no labels for a grid of sections, unless something shows them."""

import pytest

import sweep
from sweep.inputs.config import load_study
from tests.studies import mixed

PLANK = {"shape": "rectangle", "width": "90 mm", "depth": ["0.2 m", "0.3 m"]}


def test_the_count_is_that_of_the_labelled_study():
    config = mixed(section=[PLANK, PLANK, {"catalogue": "IPE200"}])
    assert len(set(load_study(config, labelled=False).sections.labels)) == 2
    above = sweep.evaluate(config).shear_fraction > 0.1
    assert sweep.count(config, 0.1) == above.sum()
    label = "rectangle 90 mm x 0.3 m #2"
    assert sweep.count(config, 0.1, where=f"section = {label}") == above.sel(section=label).sum()
    assert sweep.count(config, 0.1, by="section")["section"].tolist() == list(above.section.values)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"section": [PLANK], "shear_model": "analogy"}, "rectangle 90 mm x 0.2 m"),
        ({"section": [PLANK, *[PLANK | {"name": "a", "depth": "1 m"}] * 2]}, "used 2 times"),
    ],
)
def test_mistakes_are_still_found_and_named(changes, message):
    with pytest.raises(sweep.SweepError, match=message):
        sweep.count(mixed(**changes), 0.1)
