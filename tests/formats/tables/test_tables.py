import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lodnames import limits
from lodnames.errors import InputError
from lodnames.formats.reading import INPUT_FORMATS, read_file, read_text

CLEAN = [("p1", "Toro, Guillermo del", "1964-"), ("p2", "Eva Muñoz", "")]
RESULTS = (
    "id,uri,convention,heading,variants,forenames,surnames,rule,confidence,alternatives,review"
)


def picked(rows, *fields):
    return [tuple(getattr(row, field) for field in fields) for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        'id,name,dates\np1,"Toro, Guillermo del",1964-\np2,Eva Muñoz,\n',
        'id, name, dates\rp1, "Toro, Guillermo del", 1964-\rp2, Eva Muñoz',
        "ID;Autor/a;Fechas;;\r\n;;;;\r\np1;Toro, Guillermo del;1964-;;\r\np2;Eva Muñoz;;;\r\n\x1a",
        "id\tApellidos, Nombre\tdates\np1\tToro, Guillermo del\t1964-\np2\tEva Muñoz\t\n",
        "sep=:\nid:name:dates\np1:Toro, Guillermo del:1964-\np2:Eva Muñoz:\n",
        "Autores\nFondo antiguo, 2024\n\nid|Nom|dates\np1|Toro, Guillermo del|1964-\np2|Eva Muñoz|",
        ";id;name;birth;death\n;p1;Toro, Guillermo del;1964;\n;p2;Eva Muñoz;NULL;?\n",
    ],
)
@pytest.mark.parametrize("name", ["names.csv", "names.txt", "names.xls", "names"])
def test_tables_as_people_save_them(read, text, name):
    rows = read(text, name)
    assert picked(rows, "id", "name", "dates") == CLEAN
    assert not any(row.refusal for row in rows)


def test_a_row_keeps_its_number_header_and_cells(read, notes):
    first, second = read('Lista\nAutor;Notas\n Ana Gil ;"dos\nlíneas"\n\nEva Roca\n')
    assert (first.number, first.name, first.cells) == (3, "Ana Gil", (" Ana Gil ", "dos\nlíneas"))
    assert (second.number, second.cells) == (5, ("Eva Roca", ""))
    assert first.columns is second.columns
    assert 'row 1: skipped "Lista"' in notes[0]
    assert 'not used: "Notas"' in notes[1]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Nombre,Apellidos", "Ana,Gil Roca", ("", "Ana", "Gil Roca")),
        ("NOMBRE(S),Apellido Paterno,apellido_materno", "Ana,Gil,Roca", ("", "Ana", "Gil Roca")),
        ("Segundo apellido,Primer apellido,Nombres", "Roca,Gil,Ana", ("", "Ana", "Gil Roca")),
        ("Nom,Cognoms", "Ana,Gil i Roca", ("", "Ana", "Gil i Roca")),
        ("Name,Surname", "Ana,Gil", ("", "Ana", "Gil")),
        ("FirstName,Middle name,LastName", "Ana,Eva,Gil", ("", "Ana Eva", "Gil")),
        ("Nombre,Apellido,Segundo apellido", "Ana,Gil,Roca", ("", "Ana", "Gil Roca")),
        ("Nombre,Apellidos", "Ana Gil Roca,Gil Roca", ("Ana Gil Roca", "", "Gil Roca")),
        ("Autor,Nombre,Apellidos", "Ana Gil,Ana,Gil", ("Ana Gil", "Ana", "Gil")),
        ("name,surnames", "Ana Gil,Roca", ("Ana Gil", "", "Roca")),
        ("name,forenames", "Ana Gil,Ana", ("Ana Gil", "Ana", "")),
        ("Nombres,País", "Ana Gil,Chile", ("Ana Gil", "", "")),
    ],
)
def test_name_columns(read, header, cells, expected):
    assert picked(read(f"{header}\n{cells}\n"), "name", "forenames", "surnames") == [expected]


def test_value_words_and_lists(read):
    (row,) = read("name,Tipo,entry,Variantes,replaces\nGil,Familia,APELLIDO,Xil | Gill|,p1|p2\n")
    assert (row.kind, row.entry) == ("family", "surname")
    assert (row.variant_names, row.replaces) == (("Xil", "Gill"), ("p1", "p2"))


def test_a_loose_header_over_other_values_is_not_ours(read):
    assert picked(read("Autor,Tipo,Lugar\nAna Gil,Tesis,Lima\n"), "kind", "place") == [("", "")]


@pytest.mark.parametrize(
    ("birth", "death", "dates"),
    [
        ("1832.0", "1867,00", "1832-1867"),
        ("1.896", "", "1896-"),
        ("1.832E+03", "１８６７", "1832-1867"),
        ("", "1937", "-1937"),
        ("1495?", "ca. 1525", "1495?-ca. 1525"),
        ("1904-07-12", "23/09/1973", "1904-1973"),
        ("1964-10-09 00:00:00", "3 de mayo de 2020", "1964-2020"),
    ],
)
def test_birth_and_death(read, birth, death, dates):
    assert read(f"name;birth;death\nAna Gil;{birth};{death}\n")[0].dates == dates


def test_years_that_a_spreadsheet_showed_as_days(read, notes):
    rows = read("name;birth;death\nAna Gil;1905-01-05;1905-02-09\nEva Roca;17/05/1905;\n")
    assert [row.dates for row in rows] == ["1832-1867", "1964-"]
    assert "read as the year 1832" in notes[0]


@pytest.mark.parametrize("name", ["names.txt", "names.csv"])
@pytest.mark.parametrize("header", ["", "Nombre\n", "Apellidos, Nombre\n"])
def test_commas_belong_to_the_names_of_a_list(read, name, header):
    names = ["Oyarzún Maturana, Pedro Ignacio", "Toro, Guillermo del, 1964-", '"Chato" Gil']
    assert [row.name for row in read(header + "\n".join(names), name)] == names


def test_pasted_text():
    assert picked(read_text("Gil,Ana\n\nEva Roca"), "name", "number", "cells") == [
        ("Gil,Ana", 1, ()),
        ("Eva Roca", 3, ()),
    ]
    assert picked(read_text("Nom\tCognoms\nAna\tGil"), "forenames", "surnames") == [("Ana", "Gil")]


def test_nicknames_in_tsv_keep_their_quotes(read):
    names = ['"Chato" Gil', 'Ana "Nita" Roca', 'Eva Paz "Evita"']
    rows = read("name\tid\n" + "".join(f"{name}\tp\n" for name in names), "names.tsv")
    assert picked(rows, "name", "refusal") == [(name, "") for name in names]


def test_no_header(read, notes):
    rows = read("1,Ana Gil,1950\n2,Eva Roca,1960\n")
    assert picked(rows, "name", "id") == [("Ana Gil", ""), ("Eva Roca", "")]
    assert rows[0].columns == ("column 1", "name", "column 3")
    assert "no header" in notes[0]


def test_a_header_word_among_the_data_is_no_header(read):
    rows = read("Ana Gil;Editor\nEva Roca;Autor\nLuz Paz;Editor\n", columns=["1"])
    assert [row.name for row in rows] == ["Ana Gil", "Eva Roca", "Luz Paz"]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Gil;Ana\n", ["surnames=1", "forenames=2"]),
        ("Gil, Ana\n", ["apellidos=1", "nombre de pila=2"]),
        ("Linaje,Pila\nGil,Ana\n", ["surnames=linaje", "forenames=Pila"]),
        ("Apellidos,Pila,País\nGil,Ana,Francia\n", ["forenames=2", "convention="]),
    ],
)
def test_chosen_columns(read, text, columns):
    rows = read(text, columns=columns)
    assert picked(rows, "forenames", "surnames", "convention") == [("Ana", "Gil", "")]


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("Gil;Ana\nRoca;Eva\n", [], "no header that we know.*--column"),
        ("Clave,Responsable\n1,Ana Gil\n", [], "no header that we know.*Responsable"),
        ("id,Responsable\n1,Ana Gil\n", [], "no column is headed as a name.*--column"),
        ("Autor,Persona\nAna Gil,Eva Roca\n", [], "could each be name.*--column name=1"),
        ("id,name\n1,Ana Gil\n", ["Autora"], 'no column "Autora"'),
        ("id,name\n1,Ana Gil\n", ["3"], 'no column "3"'),
        ("Ana Gil\n", ["Autora"], 'no column "Autora"'),
        ("id,name\n1,Ana Gil\n", ["colour=1"], "not a field"),
    ],
)
def test_doubts_about_columns_name_the_flag(read, text, columns, message):
    with pytest.raises(InputError, match=message):
        read(text, columns=columns)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("p2,Toro, Guillermo del", "3 cells"),
        ('p2,"Eva Roca', "never closed"),
        ("id,name", "repeats the header"),
        ("p2," + "a" * limits.ROW_LENGTH * 2, "limit"),
    ],
    ids=lambda text: text[:20],
)
@pytest.mark.parametrize("last", ["Luz Paz", '"Luz Paz"'])
def test_a_bad_row_costs_only_itself(read, line, cause, last):
    rows = read(f"id,name\np1,Ana Gil\n{line}\np3,Eloy Sanz\np4,{last}\n")
    assert cause in rows.pop(1).refusal
    assert picked(rows, "number", "name", "refusal") == [
        (2, "Ana Gil", ""),
        (4, "Eloy Sanz", ""),
        (5, "Luz Paz", ""),
    ]


@pytest.mark.parametrize(
    "text", ['id,name\np1,"Ana Gil\np2,Eva Roca"\n', "id,name,\np1,Toro, Guillermo del\n"]
)
def test_rows_that_are_valid_csv_by_accident(read, text):
    assert "quotation mark" in read(text)[0].refusal


def test_review_sheet_after_whole_names(read):
    done, doubtful, cleared = read(
        f"Identificador,Nombre,{RESULTS}\n"
        'x,Ana Gil,p1,u,es-ES,"Gil, Ana",v,Ana,Gil,r,1,,\n'
        'x,\'=Eva Roca,p2,u,es-ES,"Roca, Eva",v,Eva,Roca,r,0.5,a,unsure\n'
        "x,Luz Paz Sanz,p3,u,es-ES,,v,Luz Paz,Sanz,r,0.5,a,\n"
    )
    fields = "id", "name", "forenames", "surnames", "heading", "variant_names", "pending"
    assert picked([done, doubtful, cleared], *fields) == [
        ("p1", "Ana Gil", "", "", "Gil, Ana", (), ""),
        ("p2", "=Eva Roca", "", "", "Roca, Eva", (), "unsure"),
        ("p3", "Luz Paz Sanz", "Luz Paz", "Sanz", "", (), ""),
    ]


def test_review_sheet_after_split_names(read):
    rows = read(f'Nombre,Apellidos,{RESULTS}\nAna,Gil,p1,u,es-ES,"Gil, Ana",,Old,Old,r,1,,\n')
    assert picked(rows, "name", "forenames", "surnames") == [("", "Ana", "Gil")]
    header = "Nombre,surnames," + RESULTS.replace("surnames,", "")
    rows = read(f'{header}\nAna,Gil,p1,u,es-ES,"Gil, Ana",,Old,r,1,,\n')
    assert picked(rows, "name", "forenames", "surnames") == [("", "Ana", "Gil")]


def test_review_sheet_after_headers_like_ours(read):
    header = "ID,Name,variants," + RESULTS.replace("variants,", "")
    rows = read(f'{header}\nx,Ana Gil,Nita,p1,u,es-ES,"Gil, Ana",Ana,Gil,r,1,,\n')
    assert picked(rows, "id", "name", "variant_names") == [("p1", "Ana Gil", ("Nita",))]


def test_header_words_in_the_data_do_not_displace_the_header(read):
    rows = read("Autor;Rol;Clasificación\nAna Gil;Editor;\nEva Roca;Autor;Persona\n")
    assert [row.name for row in rows] == ["Ana Gil", "Eva Roca"]


def test_a_preamble_with_a_header_word(read):
    rows = read("Autor:;Biblioteca\nid;name\np1;Ana Gil\n")
    assert picked(rows, "id", "name") == [("p1", "Ana Gil")]


def test_review_sheet_from_files_with_different_headers(read):
    rows = read(f"Autor,Nombre,{RESULTS}\nAna Gil,,p1\n,Eva Roca,p2\n")
    assert picked(rows, "id", "name") == [("p1", "Ana Gil"), ("p2", "Eva Roca")]


def test_only_our_own_files_are_unguarded(read):
    assert read("name,dates,source,row,refusal\nAna,'-1937,f,2,why\n")[0].dates == "-1937"
    assert read("name,id\nAna,'-1\n")[0].id == "'-1"


def test_standard_input():
    code = "from lodnames.formats.reading import *; print(*[r.location for r in read_file('-')])"
    done = subprocess.run([sys.executable, "-c", code], input=b"name\nAna\n", capture_output=True)
    assert done.stdout.strip() == b"standard input, row 2"


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"%PDF-1.7", "PDF"), (b"<html><p>", "web page"), (bytes(range(256)), "neither text")],
)
def test_files_of_other_kinds(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            list(read_file(path))


PIECES = [b"name", b"id", b",", b";", b"\n", b'"', b"\xf1", b"\xc3\xb1", b"{", b"[", b"]", b"}"]
PIECES += [b":", b"<a>", b"\x00", b"\x1d", b"1905-05-17", b"birth", b"dc.creator", b"sep=", b" "]


@given(
    st.lists(st.sampled_from(PIECES) | st.binary(max_size=3), max_size=25).map(b"".join),
    st.just("") | st.sampled_from([f for f in INPUT_FORMATS if f not in ("xlsx", "xls", "ods")]),
)
def test_any_bytes_give_rows_or_a_clear_error(read, content, format):
    try:
        assert all(len(row.cells) == len(row.columns) for row in read(content, format=format))
    except InputError as error:
        assert "names.csv" in str(error)
