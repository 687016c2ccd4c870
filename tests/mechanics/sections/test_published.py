import pytest

from tests.mechanics.sections.published import CHECKS, documented
from tests.studies import ROOT


@pytest.mark.parametrize(
    "check",
    [pytest.param(one, id=f"{source}: {one.case}") for source in CHECKS for one in CHECKS[source]],
)
def test_published_value_is_reproduced_and_documented(check):
    assert check.compute() == pytest.approx(check.expected, abs=check.tolerance, rel=0)
    assert documented(check) in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
