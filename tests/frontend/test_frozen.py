import pytest

from c1pvass_frontend.frozen import changed
from c1pvass_frontend.program.program import Bounds


def test_the_original_is_left_alone():
    original = Bounds(0, 9)
    assert (changed(original, highest=5), original) == (Bounds(0, 5), Bounds(0, 9))


def test_a_misspelt_field_is_refused():
    with pytest.raises(TypeError, match="Bounds has no field high"):
        changed(Bounds(), high=5)
