"""The days and months of a table's dates, with --full-dates and without."""

import json

import pytest

from lodnames.authority.cataloguer import Settings, cataloguer_for
from tests.support import converted, run

LIVES = [
    "birth;death\n13/09/1947;01/02/2010",
    "birth;death\n9/13/1947;2/1/2010 0:00",
    "birth;death\n1947-09-13;2010-02-01T00:00:00Z",
    "birth;death\n13 de septiembre de 1947;1 d\u2019febrer del 2010",
    "birth;death\nSeptember 13, 1947;01-Feb-2010",
    "dates;birth;death\n1947-2010;13.9.1947;1.2.2010",
    "dates\n13/09/1947 \u2013 01/02/2010",
    "dates\n1947-09-13-2010-02-01",
    "dates\n1947 September 13-2010 February 1",
]


def table(life, name="name", value="Teo Lara Paz"):
    header, *lines = life.split("\n")
    return f"{name};{header}\n" + "".join(f"{value};{line}\n" for line in lines)


def records(rows):
    return list(map(cataloguer_for(Settings()).catalogue, rows))


def days(record):
    return {fact.mapping: fact.value for fact in record.facts}


@pytest.mark.parametrize("life", LIVES)
def test_days_become_facts_and_change_neither_heading_nor_id(read, life):
    (full,), (plain,) = (records(read(table(life), full_dates=on)) for on in (True, False))
    assert days(full) == {"birth": "1947-09-13", "death": "2010-02-01"} and not full.flags
    assert (full.id, full.heading.text) == (plain.id, "Lara Paz, Teo, 1947-2010")


@pytest.mark.parametrize("life", LIVES)
@pytest.mark.parametrize(
    "name", [("name", "Teo Lara"), ("forenames;surnames", "Teo;Lara"), ("heading", "Lara, Teo")]
)
@pytest.mark.parametrize("format", ["nt", "marcxml"])
def test_without_the_flag_only_years_are_written(read, life, name, format):
    given, years = (
        read(table(cells, f"id;{name[0]}", f"1;{name[1]}")) for cells in (life, "dates\n1947-2010")
    )
    assert converted(given, format)[0] == converted(years, format)[0]


def test_a_month_without_a_day(read):
    (record,) = records(read(table("birth;death\n1947-09;mayo de 2010"), full_dates=True))
    assert days(record) == {"birth": "1947-09", "death": "2010-05"}
    assert record.heading.text == "Lara Paz, Teo, 1947-2010"


def test_the_last_row_may_settle_the_order(read, notes):
    rows = read(table("birth" + "\n03/04/1950" * 1200 + "\n12/31/1950"), full_dates=True)
    assert len(rows) == 1201 and rows[0].facts[0].value == "1950-03-04"
    assert "month first, as in 12/31/1950" in notes[0]


@pytest.mark.parametrize(
    ("life", "reason"),
    [
        ("birth\n03/04/1950\n05/05/1950", "UnclearDay"),
        ("birth\n03/04/1950\n31/12/1950\n12/31/1950", "UnclearDay"),
        ("birth\n29/02/1950", "NoSuchDay"),
        ("birth\n1950-13-01", "NoSuchDay"),
        ("birth\n3 brumaire 1950", "NoSuchDay"),
        ("dates;birth\n1950-;1951-01-01", "ConflictingDates"),
    ],
)
def test_a_doubtful_day_is_flagged_and_its_year_is_kept(read, life, reason):
    record = records(read(table(life), full_dates=True))[0]
    assert (record.facts, record.name.dates.birth) == ((), "1950")
    assert [flag.reason for flag in record.flags] == [reason]


def test_rows_with_one_id_may_not_give_different_days(read):
    rows = read(table("id;birth\n1;1950-01-02\n1;1950-01-03"), full_dates=True)
    assert (
        "1950-01-02 and 1950-01-03" in json.loads(converted(rows)[0].splitlines()[0])["review"][0]
    )


def test_years_that_a_spreadsheet_shows_as_days_have_no_day(read):
    rows = read(table("birth\n17/05/1905\n18/05/1905\n19/05/1905"), full_dates=True)
    assert [(row.dates, row.facts) for row in rows[:1]] == [("1964-", ())]


@pytest.mark.parametrize("format", ["jsonl", "csv", "xlsx"])
def test_days_read_back_from_our_tables(read, format):
    rows = read(table(LIVES[0]), full_dates=True)
    again = read(converted(rows, format)[0], f"out.{format}", full_dates=True)
    assert converted(again, "nt")[0] == converted(rows, "nt")[0]


def test_the_flag_reaches_marc():
    done = run("convert", "-", "--full-dates", "--to", "marcxml", input=table(LIVES[0]))
    assert done.returncode == 0 and '<subfield code="f">1947-09-13<' in done.stdout


@pytest.mark.parametrize("day", ["13/09/47", "13-sep-47"])
@pytest.mark.parametrize(
    "name",
    [
        ("name", "Teo Lara"),
        ("forenames;surnames", "Teo;Lara"),
        ("name;kind", "Teo Lara;person"),
        ("heading", "Lara, Teo"),
        ("name;heading", "Teo Lara;Lara, Teo"),
    ],
)
@pytest.mark.parametrize("format", ["nt", "marcxml"])
def test_a_day_that_cannot_be_read_is_never_written(read, day, name, format):
    written, outcome = converted(read(table(f"birth\n{day}", *name)), format)
    assert day.encode() not in written
    assert bool(outcome.refusals) == ("heading" not in name[0])
