"""What is known of the names that are built for `getattr`."""

import ast

import pytest

from c1pvass_frontend.calls.texts import text_of


@pytest.mark.parametrize(
    ("built", "name"), [("op_%02x", "op_0a"), ("%-3s_end", "ab _end"), ("on_%s_%d", "on_a_1")]
)
def test_a_format_matches_what_it_makes(built, name):
    text = text_of(ast.parse(f"{built!r} % values", mode="eval").body)
    assert (text.matches(name), text.matches("other")) == (True, False)
