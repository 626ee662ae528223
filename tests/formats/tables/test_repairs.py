import pytest

from lodnames.authority.normalization import id_of
from lodnames.model import Row


def reasons(row):
    return [flag.reason for flag in row.repair.flags] if row.repair else []


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("nombre,segundo nombre,apellidos\nRosa,N/A,Paz", "Rosa Paz"),
        ("nombre,apellidos\nRosa,Paz NULL", "Rosa Paz"),
        ("nombre,paterno,materno\nRosa,-,Paz", "Rosa Paz"),
        ("name\nRosa undefined Paz", "Rosa Paz"),
        ('name\n"Paz nan, Rosa"', "Paz, Rosa"),
        ('[{"nombre": "Rosa", "paterno": "Paz", "materno": "null"}]', "Rosa Paz"),
        ("nombre,apellidos\nNil,Na", "Nil Na"),
        ("name\nNan Null Paz", "Nan Null Paz"),
    ],
)
def test_placeholders_are_no_part_of_a_name(read, content, name):
    assert [row.typed_name for row in read(content)] == [name]


@pytest.mark.parametrize(
    ("birth", "death", "dates", "expected"),
    [
        ("18334", "", "1950-", ["SerialDate"]),
        ("18334.5", "2001", "1950-2001", ["SerialDate"]),
        ("9927", "41746", "1927-2014", []),
        ("1950", "31/12/9999", "1950-", ["EmptyDate"]),
        ("0000-00-00 00:00:00", "", "", ["EmptyDate"]),
        ("1/0/1900", "", "", ["EmptyDate"]),
        ("1900-01-01", "", "1900-", ["DefaultDate"]),
        ("12/03/2049", "", "2049-", ["FutureYear"]),
        ("45", "", "45-", ["ShortYear"]),
        ("354", "430", "354-430", []),
        ("1.964", "2020", "1964-2020", []),
    ],
)
def test_dates_that_cannot_mean_what_they_say(read, birth, death, dates, expected):
    (row,) = read(f"name,birth,death\nAna Paz,{birth},{death}\n")
    assert (row.dates, reasons(row)) == (dates, expected)
    assert row.cells == ("Ana Paz", birth, death)


def test_a_serial_number_gives_its_day(read):
    (row,) = read("name,birth\nAna Paz,18334\n", full_dates=True)
    assert [fact.value for fact in row.facts] == ["1950-03-12"]


def test_a_future_year_in_a_span(read):
    assert reasons(read("name,dates\nAna Paz,1950-2099\n")[0]) == ["FutureYear"]


def test_closing_punctuation_leaves_a_heading_but_not_an_abbreviation(read):
    typed = ["Paz, Ana.", "Paz, Ana, 1900-1980.", "Paz, Ana /", "Paz, A.", "Paz, Pablo, Jr."]
    rows = read("heading\n" + "\n".join(typed))
    assert [r.heading for r in rows] == ["Paz, Ana", "Paz, Ana, 1900-1980", "Paz, Ana", *typed[3:]]


def test_a_corrected_row_keeps_its_id_unless_its_name_has_another(read):
    alone, twin, plain = map(id_of, read("name\nRey, Luz,\nPaz, Ana,\nPaz, Ana\n"))
    assert alone == id_of(Row("Rey, Luz,")) and twin == plain == id_of(Row("Paz, Ana"))


def test_people_whom_only_the_new_column_tells_apart_are_not_merged(read):
    rows = read("Nombre,Apellidos,\nAna,Paz,Soto\nAna,Paz,Rey\nLuz,Gil,Mar\nLuz,Gil,\n")
    assert len(set(map(id_of, rows))) == 4
