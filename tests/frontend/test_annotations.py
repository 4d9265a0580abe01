"""Which annotations declare an integer."""

import ast

import pytest

from c1pvass_frontend.index.annotations import declares_integer


@pytest.mark.parametrize(
    ("annotation", "expected"),
    [
        ("int", True),
        ("Optional[int]", True),
        ("Final[int]", True),
        ("int | float", False),
        ("list[int]", False),
        ("List[Tuple[int, int]]", False),
        ("Optional[Sequence[int]]", False),
        ("Node", None),
    ],
)
def test_an_annotation(annotation, expected):
    assert declares_integer(ast.parse(annotation, mode="eval").body) is expected
