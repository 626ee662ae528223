import json

import pytest

from lodnames.model import FORENAMES_FIRST, SURNAMES_FIRST


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("APELLIDOS Y NOMBRES", SURNAMES_FIRST),
        ("Apellido(s) y nombre(s) del autor", SURNAMES_FIRST),
        ("Cognoms i nom", SURNAMES_FIRST),
        ("Surname and name", SURNAMES_FIRST),
        ("Nombre y apellidos", FORENAMES_FIRST),
        ("Izen-abizenak / Nombre y apellidos", FORENAMES_FIRST),
        ("Nombre completo", ""),
    ],
)
def test_the_header_gives_the_order(read, notes, header, order):
    files = {
        "a.txt": f"{header}\nPaz Soto Ana\n",
        "a.csv": f"id;{header}\n1;Paz Soto Ana\n",
        "a.json": json.dumps([{header: "Paz Soto Ana"}]),
    }
    for name, content in files.items():
        assert [row.order for row in read(content, name)] == [order]
    assert len(notes) == (3 if order else 0)


@pytest.mark.parametrize(
    "content",
    [
        "Paz Soto Ana\n",
        "Nombre y apellidos\nPaz Soto Ana\n",
        '["Paz Soto Ana"]',
        "id,dc.creator\n1,Paz Soto Ana\n",
        "TY  - JOUR\nAU  - Paz Soto Ana\n",
    ],
)
def test_the_option_wins_in_every_reader(read, content):
    assert [row.order for row in read(content, order=SURNAMES_FIRST)] == [SURNAMES_FIRST]


def test_a_name_in_parts_has_no_order(read):
    rows = read("name,forenames,surnames\nPaz Ana,,\n,Luz,Rey\n", order=SURNAMES_FIRST)
    assert [row.order for row in rows] == [SURNAMES_FIRST, ""]


@pytest.mark.parametrize(
    "header",
    [
        "Nome,Primeiro apelido,Segundo apelido,Ano de nacemento",
        "Izena,Lehen abizena,Bigarren abizena,Jaiotze-data",
        "Izena / Nombre,1. abizena / Primer apellido,2. abizena,Jaiotza",
        "Nombre,Apellidos,,Nacimiento",
        "Nombre,Apellidos,,Nacimiento\n,Paterno,Materno,",
        "Lista\nNombre,Apellidos,,Nacimiento\n,Primero,Segundo,Año",
        "Autor,,,Fechas\nNombre,Primer apellido,Segundo apellido,Nacimiento",
    ],
)
def test_headers_that_give_both_surnames(read, header):
    (row,) = read(f"{header}\nAna,Paz,Soto,1960\n")
    assert (row.forenames, row.surnames, row.dates) == ("Ana", "Paz Soto", "1960-")


def test_a_header_that_spans_the_parts_of_a_whole_name(read):
    (row,) = read("Apellidos y nombres,,,id\nPaz,Soto,Ana María,1\n")
    assert (row.name, row.order) == ("Paz Soto Ana María", SURNAMES_FIRST)


@pytest.mark.parametrize("cells", [["jubilada", "activo"], ["a@b.es", "c@d.es"], ["Sí", "Sí"]])
def test_another_column_without_a_header_is_named_and_left_out(read, notes, cells):
    rows = read("Nombre,Apellidos,\n" + "".join(f"Ana,Paz,{cell}\n" for cell in cells))
    assert {row.surnames for row in rows} == {"Paz"}
    assert 'not used: "column 3"' in notes[0]


@pytest.mark.parametrize(
    ("other", "options", "place"),
    [
        ("Publisher", {}, ""),
        ("Title", {}, ""),
        ("Order", {}, "Granada"),
        ("ISBN", {"columns": ["place=Place"]}, "Granada"),
    ],
)
def test_a_place_of_publication_is_not_the_authors(read, other, options, place):
    assert read(f"Author,Place,{other}\nLuis,Granada,X\n", **options)[0].place == place
