import pytest

from lodnames import RefusedNameError
from lodnames.conventions import load_conventions
from lodnames.dates import Dates, read_dates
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
        ("1924 or 1925-", "1924?", "", ""),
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
