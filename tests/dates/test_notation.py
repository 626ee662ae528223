import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames import RefusedNameError
from lodnames.conventions import load_conventions
from lodnames.dates import Dates, Year, activity_dates, life_dates, read_dates
from lodnames.dates.edtf import CodedYear, read_edtf, write_edtf
from tests.support import catalogue


def read(text):
    return read_dates(text, load_conventions().get())


@pytest.mark.parametrize(
    ("text", "birth", "death", "activity"),
    [
        ("1832-1867", "1832", "1867", ""),
        ("1495?-1525", "1495?", "1525", ""),
        ("1896-", "1896", "", ""),
        ("n. 1896", "1896", "", ""),
        ("-1937", "", "1937", ""),
        ("m. 1937", "", "1937", ""),
        ("ca. 1283-ca. 1350", "1283~", "1350~", ""),
        ("1924 or 1925-", "[1924,1925]", "", ""),
        ("1599/00-1650/1", "[1599,1600]", "[1650,1651]", ""),
        ("100 or 99-44 B.C.", "[-0099,-0098]", "-0043", ""),
        ("entre 1310 y 1319-1380", "[1310..1319]", "1380", ""),
        ("1947 September 13-2010", "1947-09-13", "2010", ""),
        ("1947 Sept. 13-", "1947-09-13", "", ""),
        ("-2010 febrero 1", "", "2010-02-01", ""),
        ("1947-2 de març de 2010", "1947", "2010-03-02", ""),
        ("n. 1 d'abril del 1947", "1947-04-01", "", ""),
        ("1917 November-1993 September", "1917-11", "1993-09", ""),
        ("1880-not before 1946", "1880", "[1946..]", ""),
        ("not after 1492 August 21-", "[..1492-08-21]", "", ""),
        ("antes de 1685-después de ca. 1731", "[..1685]", "[1731~..]", ""),
        ("195?-", "195X", "", ""),
        ("195?-2010", "195X", "2010", ""),
        ("185?-192?", "185X", "192X", ""),
        ("19??-199X", "19XX", "199X", ""),
        ("185?-254?", "0185?", "0254?", ""),
        ("100?-165?", "0100?", "0165?", ""),
        ("121?-180", "0121?", "0180", ""),
        ("-195? a.C.", "", "-0194?", ""),
        ("912-961", "0912", "0961", ""),
        ("106-43 a.C.", "-0105", "-0042", ""),
        ("4 a.C.-65", "-0003", "0065", ""),
        ("fl. 1400-1470", "", "", "fl. 1400-1470"),
        ("ca. 1200", "", "", "ca. 1200"),
        ("s. XVI", "", "", "s. XVI"),
        ("active 16th century", "", "", "active 16th century"),
        ("1900", "", "", ""),
    ],
)
def test_dates_are_kept_as_written_and_understood(text, birth, death, activity):
    assert read(text) == Dates(text, birth, death, activity)


@pytest.mark.parametrize(
    ("dates", "reason"), [("soon", "cannot be read"), ("1950-1900", "death before birth")]
)
def test_impossible_dates_refuse_the_row(dates, reason):
    with pytest.raises(RefusedNameError, match=reason):
        catalogue("Ana Paz", dates=dates)


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("(1832 - 1867)", "1832-1867"),
        ("1832-1867.", "1832-1867"),
        ("1900-80", "1900-1980"),
        ("1875-39", "1875-1939"),
        ("1964-presente", "1964-"),
        ("n. 1832-m. 1867", "1832-1867"),
    ],
)
def test_typed_dates_are_normalized(typed, text):
    assert read(typed).text == text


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


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        ("Julio Mayo 1947-2010", "Mayo, Julio, 1947-2010"),
        ("Juan March, 1880-1962", "March, Juan, 1880-1962"),
        ("Paz, María del Mar, 1950-", "Paz, María del Mar, 1950-"),
        ("Paz, Julio 1947-", "Paz, Julio, 1947-"),
        ("ana mayo, 1950-", "Mayo, Ana, 1950-"),
        ("Teo Lara Paz, mayo de 1947-", "Lara Paz, Teo, mayo de 1947-"),
        ("Teo Lara Paz antes de 1685-1731", "Lara Paz, Teo, antes de 1685-1731"),
    ],
)
def test_a_name_that_is_also_a_month_is_no_part_of_the_dates(name, heading):
    assert catalogue(name).heading.text == heading


@pytest.mark.parametrize(
    "dates", ["1947 Brumaire 13-2010", "1947 February 30-", "1947 September 13 or 14-"]
)
def test_a_day_that_cannot_be_read_stays_whole_and_is_flagged(dates):
    record = catalogue(f"Lara, Teo, {dates}")
    assert record.heading.text == f"Lara, Teo, {dates}"
    assert [flag.reason for flag in record.flags] == ["UnreadDates"]
