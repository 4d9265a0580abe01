"""The range that a parameter's annotation and default declare."""

import pytest

from c1pvass_frontend.program.program import Bounds
from tests.frontend.lowering import lowered

PROGRAM = """
from typing import Annotated, Optional
import pydantic
from annotated_types import Ge, Gt, Interval, Le, Lt
from pydantic import Field, NegativeInt, NonNegativeInt, NonPositiveInt, PositiveInt, conint

MOST = 10
Depth = Annotated[int, Ge(0), Le(MOST)]
moving = 1
moving += 1

def f(n: {}):
    if n:
        f(n - 1)
"""


def declared(declaration):
    program = lowered(PROGRAM.format(declaration))
    return program.facts[program.cycle[0].parameters[0]].declared


@pytest.mark.parametrize(
    ("declaration", "lowest", "highest"),
    [
        ("Annotated[int, Ge(0)]", 0, None),
        ("Annotated[int, Gt(0)]", 1, None),
        ("Annotated[int, Le(9)]", None, 9),
        ("Annotated[int, Lt(lt=9)]", None, 8),
        ("Annotated[int, Interval(gt=-3, le=3)]", -2, 3),
        ("Annotated[int, Ge(0), Gt(2), Le(9), Lt(7)]", 3, 6),
        ("Annotated[int, Lt(2 * MOST)]", None, 19),
        ("Annotated[int, Ge(0), Le(moving)]", 0, None),
        ("NonNegativeInt", 0, None),
        ("pydantic.PositiveInt", 1, None),
        ("NonPositiveInt", None, 0),
        ("NegativeInt", None, -1),
        ("conint(ge=1, lt=5, multiple_of=2)", 1, 4),
        ("PositiveInt = Field(3, le=5)", 1, 5),
        ("Optional[PositiveInt]", 1, None),
        ("PositiveInt | None", 1, None),
        ("Depth", 0, 10),
        ("Annotated[Depth, Lt(5)]", 0, 4),
    ],
)
def test_a_declared_range(declaration, lowest, highest):
    assert declared(declaration) == Bounds(lowest, highest)


@pytest.mark.parametrize(
    "declaration",
    ["int", "int = 3", "Annotated[int, 'at least 0']", "list[PositiveInt]", "Annotated[int, Ge(unknown)]"],
)
def test_no_declared_range(declaration):
    assert declared(declaration) == Bounds()
