import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames.conventions import load_conventions
from lodnames.dates import Year, activity_dates, life_dates, read_dates
from lodnames.dates.edtf import CodedYear, read_edtf, write_edtf


def coded_years(first):
    return st.builds(CodedYear, st.integers(first, 2100), st.booleans(), st.booleans())


def test_coded_dates():
    assert life_dates("1200~", "[1270,1271]") == "ca. 1200-1270?"
    assert life_dates("", "0937-05") == "-937"
    assert life_dates("-0003", "0065") == life_dates("19XX", "") == ""
    assert activity_dates("1400", "1470") == "fl. 1400-1470"
    assert activity_dates("15", "") == "s. XVI"


@pytest.mark.parametrize(
    ("coded", "certain"),
    [
        ("1879", True),
        ("18790827", True),
        ("1879-08-27", True),
        ("1879-08-XX", True),
        ("1879-08-27T10:30:00+01:00", True),
        ("1879?", False),
        ("[1879,1880]", False),
        ("1879/1885", False),
        ("1879 or 1880", False),
    ],
)
def test_headings_and_links_agree_on_which_years_are_certain(coded, certain):
    assert life_dates(coded, "") == ("1879-" if certain else "1879?-")
    assert Year.from_edtf(coded) == (Year(1879, 1879) if certain else Year(1869, 1889))


@given(coded_years(-3000))
def test_a_written_year_is_read_back(year):
    assert read_edtf(write_edtf(year)) == year


@given(coded_years(1), coded_years(1000))
def test_coded_dates_come_back_from_the_text_of_a_heading(birth, death):
    coded = write_edtf(birth), write_edtf(death)
    dates = read_dates(life_dates(*coded), load_conventions().get())
    assert (dates.birth, dates.death) == coded
