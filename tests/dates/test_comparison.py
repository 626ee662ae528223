import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from lodnames.conventions import load_conventions
from lodnames.dates import (
    Agreement,
    Dates,
    Lifespan,
    Year,
    dates_conflict,
    dates_differ,
    read_dates,
    share_a_year,
)
from tests.support import catalogue

years = st.none() | st.builds(Year.around, st.integers(1800, 2000), st.sampled_from([0, 0, 10]))
lives = st.builds(Lifespan, years, years)


def read(text):
    return read_dates(text, load_conventions().get()) or Dates(text)


def life(text):
    return Lifespan.of(read(text))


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
        ("1964-", "1964 October 9-", "ONE_YEAR"),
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


@pytest.mark.parametrize(
    ("one", "other", "conflict"),
    [
        ("1900-", "1900-1980", False),
        ("1900-", "-1980", False),
        ("1902-", "1961-", True),
        ("1950-", "1951-", True),
        ("1900-", "-1850", True),
        ("1700-", "-1980", True),
        ("1700-", "-1900", True),
        ("1700-", "-1825", False),
        ("1300-1700", "1300-1700", False),  # a family
        ("1495?-1525", "1497-1525", False),
        ("ca. 1500-", "1510-", False),
        ("ca. 1500-", "1511-", True),
        ("1495?-1525", "1495-1526", True),
        ("1964 October 9-", "1964-", False),
        ("1964 October 9-", "1900-", True),
        ("1964 October 9-", "1964 October 10-", True),
        ("1964 October 9-", "1964 October-", False),
        ("195?-", "1959-", False),
        ("195?-", "1960-", True),
        ("before 1685-1731", "1660-1731", False),
        ("before 1685-1731", "1686-1731", True),
        ("-after 1791", "-1820", False),
        ("-after 1791", "-1790", True),
        ("s. XVI", "1950-", True),
        ("s. XVI", "1510-1560", False),
        ("fl. 1600", "1900-1980", True),
        ("fl. 1600", "fl. 1620", False),
        ("fl. 1600", "fl. 1700", True),
        ("1950", "1800-1850", False),
    ],
)
def test_dates_that_cannot_be_one_persons(one, other, conflict):
    one, other = read(one), read(other)
    assert dates_conflict(one, other) == dates_conflict(other, one) == conflict


coded_years = st.builds("{}{}".format, st.integers(1700, 1900), st.sampled_from(["", "", "?", "~"]))


@given(st.lists(st.just("") | coded_years, min_size=4, max_size=4))
def test_linking_and_duplicates_see_the_same_conflicts(coded):
    one, other = Dates("", *coded[:2]), Dates("", *coded[2:])
    # A life that is impossible in itself is another matter: `link` never trusts it.
    assume(all(Lifespan.of(d).agreement(Lifespan()) is Agreement.UNDATED for d in (one, other)))
    agreement = Lifespan.of(one).agreement(Lifespan.of(other))
    assert dates_conflict(one, other) == (agreement >= Agreement.PARTIAL)


def test_a_row_that_gives_two_possible_years_is_flagged():
    assert dates_differ(read("1495?-1525"), read("1497-1525"))
    assert dates_differ(read("-1500?"), read("fl. 1505"))
    assert not dates_differ(read("1495?-"), read("1495-1525"))
    record = catalogue("Paz Soto, Ana, 1495?-1525", dates="1497-1525")
    assert [flag.reason for flag in record.flags] == ["ConflictingDates"]


@pytest.mark.parametrize(
    ("one", "other", "shared"),
    [
        ("1900-", "1900?-1980", True),
        ("1980", "1900-1980", True),
        ("s. XVI", "s. XVI", True),
        ("1900-", "-1900", False),
        ("1900-", "-1980", False),
        ("1950", "1900-1980", False),
    ],
)
def test_a_shared_year(one, other, shared):
    assert share_a_year(read(one), read(other)) == shared


def test_a_lifespan_is_written_in_words():
    assert str(life("ca. 1500-1560")) == "born [1490..1510], died 1560"
