"""Edits agree with slicing a string."""

from hypothesis import given, settings
from hypothesis import strategies as st

from c1pvass_frontend.source import Source
from c1pvass_frontend.span import Span
from c1pvass_lint.fixes.edits import edited, moved, smallest_edit

TEXTS = st.text("ab\n\f😀", max_size=6)


def place_after(text):
    return text.count("\n") + 1, len(text.rpartition("\n")[2]) + 1


@settings(derandomize=True, max_examples=200, database=None, deadline=None)
@given(st.lists(st.tuples(TEXTS, TEXTS, TEXTS), max_size=3))
def test_the_text_and_its_places_after_some_edits(parts):
    source = Source("a.py", "".join(f"{kept}({old})" for kept, old, _ in parts) + "end")
    before, after, edits = "", "", []
    for kept, old, new in parts:
        span = Span("a.py", *place_after(f"{before}{kept}("), *place_after(f"{before}{kept}({old}"))
        edits.append(smallest_edit(source, span, new))
        before, after = f"{before}{kept}({old})", f"{after}{kept}({new})"
    assert edited(source, edits).text == after + "end"
    assert moved(*place_after(before), edits) == place_after(after)
