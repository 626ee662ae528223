from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.support import catalogue


@given(st.floats(0, 1) | st.floats(0.999, 1))
def test_confidence_is_shown_to_three_places(confidence):
    record = replace(catalogue("Ana Paz"), confidence=confidence)
    assert record.shown_confidence == round(confidence, 3)
