"""What tools such as documentation generators and validators ask of every public function."""

import inspect
import typing

import pytest

import sweep

FUNCTIONS = [name for name in sweep.__all__ if name[0].islower()]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_type_of_every_argument_and_result_can_be_looked_up(name):
    function = getattr(sweep, name)
    assert set(typing.get_type_hints(function)) == {
        *inspect.signature(function).parameters,
        "return",
    }
