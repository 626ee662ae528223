import json

import pytest


def names(rows):
    return [row.name for row in rows]


@pytest.mark.parametrize(
    ("cell", "separator", "expected"),
    [
        ("Paz, Ana; Rey, Luz;", ";", ["Paz, Ana", "Rey, Luz"]),
        ("Ana Paz y Luz Rey", "y", ["Ana Paz", "Luz Rey"]),
        ("Ana Paz, Luz Rey", ",", ["Ana Paz", "Luz Rey"]),
        ("Paz, A., Rey, L. et al.", ", ", ["Paz, A.", "Rey, L."]),
        ("Ana Paz\nLuz Rey", "\\n", ["Ana Paz", "Luz Rey"]),
        ("Ana Mu&ntilde;oz; Luz Rey", ";", ["Ana Muñoz", "Luz Rey"]),
    ],
)
def test_the_option_splits_any_column_of_names(read, cell, separator, expected):
    assert names(read(f'name,room\n"{cell}",1\n', split=separator)) == expected


@pytest.mark.parametrize("name", ["names.csv", "names.txt"])
def test_the_separator_of_people_is_not_taken_for_that_of_columns(read, name):
    assert len(read("Ana Paz; Luz Rey\nEva Gil; Pau Sol\n", name, split=";")) == 4


@pytest.mark.parametrize(
    "cell",
    [
        "Paz, Ana; Rey, Luz",
        "Ana Paz||Luz Rey",
        "Ana Paz | Luz Rey",
        "Ana Paz and Luz Rey",
        "Paz, Ana\nLuz Rey Gil",
        "Paz, A., & Rey, L.",
        "Paz Soto A., Rey L.M.",
    ],
)
def test_lists_under_a_header_of_authors_are_inferred(read, notes, cell):
    rows = read(f'Autores,Año\n"{cell}",2019\n"Ortega y Gasset, José M.",1930\n')
    assert [row.number for row in rows] == [2, 2, 3] and not any(row.refusal for row in rows)
    assert any("holds lists of people" in note for note in notes)


@pytest.mark.parametrize(
    "cell",
    ["Paz, Ana; 1950-", "Paz Soto, Ana M.", "Paz, A. M., Sor", "A & B", "Ana María\nPaz Soto"],
)
def test_one_name_is_not_taken_for_a_list(read, cell):
    assert names(read(f'author,year\n"{cell}",2019\n')) == [cell]


def test_the_id_and_the_dates_of_a_publication_are_nobodys(read):
    rows = read("id,autores,fechas\n1,Ana Paz; Luz Rey,2019\n2,Eva Gil,2020\n")
    assert [(row.id, row.dates) for row in rows] == [("", "")] * 3


def test_what_is_said_of_one_person_is_not_given_to_several(read, notes):
    rows = read(
        "id,name,birth,same_as,país\n1,Ana Paz; Luz Rey,1950,Q1,MX\n2,Eva Gil,1960,Q2,PE\n"
        "3;3,Pau Sol; Teo Mar,,,\n",
        split=";",
    )
    assert [(row.id, row.dates, len(row.same_as), row.convention) for row in rows] == [
        *[("", "", 0, "MX")] * 2,
        ("2", "1960-", 1, "PE"),
        *[("", "", 0, "")] * 2,
    ]
    assert sum("no value for each co-author" in note for note in notes) == 3


def test_lists_of_equal_length_go_together(read):
    rows = read(
        "author id,nombres,apellidos,birth\n1;2,Ana;Luz,Paz;Rey,;1950\n3,Ana,Paz;Rey,", split=";"
    )
    assert [(r.id, r.forenames, r.surnames, r.dates) for r in rows[:2]] == [
        ("1", "Ana", "Paz", ""),
        ("2", "Luz", "Rey", "1950-"),
    ]
    assert "has no value for each" in rows[2].refusal


@pytest.mark.parametrize("separator", ["", ";"])
def test_an_array_of_authors_in_json(read, separator):
    items = [{"id": 1, "title": "T", "authors": ["Paz, Ana", "Rey, Luz"]}]
    rows = read(json.dumps(items), "a.json", split=separator)
    assert [(row.name, row.id) for row in rows] == [("Paz, Ana", ""), ("Rey, Luz", "")]
