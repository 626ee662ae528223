import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.conventions import load_conventions
from lodnames.dates import Dates, read_dates
from lodnames.remote.lifespans import Agreement, Lifespan, Year

years = st.none() | st.builds(Year.around, st.integers(1800, 2000), st.sampled_from([0, 0, 10]))
lives = st.builds(Lifespan, years, years)


def life(text):
    return Lifespan.of(read_dates(text, load_conventions().get()) or Dates(text))


@pytest.mark.parametrize(
    ("ours", "theirs", "agreement"),
    [
        ("1547-1616", "1547-1616", "BOTH_YEARS"),
        ("106-43 a.C.", "106-43 B.C.", "BOTH_YEARS"),
        ("1964-", "1964-2020", "ONE_YEAR"),
        ("1495?-1525", "1497-1525", "ONE_YEAR"),
        ("m. 1937", "1896-1937", "ONE_YEAR"),
        ("ca. 1500-", "1500-", "UNCERTAIN"),
        ("1495?-1525?", "1495?-1525?", "UNCERTAIN"),
        ("1964-", "1964 October 9-", "UNCERTAIN"),
        ("1900-", "m. 1980", "UNDATED"),
        ("fl. 1400-1470", "1400-1470", "UNDATED"),
        ("1950", "1950-", "UNDATED"),
        ("1651-1695", "1648-1695", "PARTIAL"),
        ("1950-", "1951-", "PARTIAL"),
        ("1950-", "1920-1980", "DIFFERENT"),
        ("1950-", "m. 1700", "DIFFERENT"),
    ],
)
def test_agreement(ours, theirs, agreement):
    assert life(ours).agreement(life(theirs)).name == agreement


@given(lives, lives)
def test_dates_agree_only_by_a_certain_year_and_with_none_against(one, other):
    pairs = [(a, b) for a, b in zip(one, other, strict=True) if a and b]
    if one.agreement(other) <= Agreement.ONE_YEAR:
        assert any(a.earliest == a.latest == b.earliest == b.latest for a, b in pairs)
        assert all(a.earliest <= b.latest and b.earliest <= a.latest for a, b in pairs)
