import io

import pytest

from lodnames.formats.reading import ReadOptions, read_file
from lodnames.formats.tables.overwriting import WHOLE_FILE, lost_cells, overwritten_columns
from lodnames.formats.tables.review_sheet import RESULTS
from tests.support import converted


@pytest.fixture
def lost(tmp_path):
    """Convert the content to a sorted review sheet, and return what the sheet would lose."""

    def lost(content, **options):
        path, options = tmp_path / "names.csv", ReadOptions(**options)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        sheet = io.BytesIO(converted(read_file(path, options), "csv", sort=True)[0])
        places = lost_cells(path, sheet, options)
        assert sheet.tell() == 0
        return places

    return lost


@pytest.mark.parametrize(
    "text",
    [
        "Eva Roca\nGil, Ana\nEva Roca\n",
        "1;Eva Roca;1950\n2;Ana Gil;1960\n",
        'Nombre;Notas;Notas;\nEva Muñoz;"dos\nlíneas";b;c\nAna Gil;a, "b";;\n',
        "sep=:\nid:name\n p2 :Eva Roca\np1: Ana Gil \n",
        "name\t=total\tdates\nEva Roca\t=1+1\t-1937\nAna Gil\t'=2\t\n",
        "id,name,convention\nNULL,Eva Roca,México\n-,Ana Gil,es-es\np3,Luz Paz,Atlántida\n",
        'forenames,surnames,heading\nEVA,ROCA PAZ,"Roca Paz, Eva"\nana,gil,\n',
        "name,variants\nEva Roca,Evita|La Roca\n",
        "name,uri,rule\nEva Roca,,\n",
        'id,name\np1,"Eva Roca\np2,Ana\x07 Gil\nid,name\np3,\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_cell_survives(lost, text, encoding):
    assert lost(text.encode(encoding)) == []


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("Autores\n\nFondo antiguo\nid;name\np1;Ana Gil\n", ["row 1", "row 3"]),
        ("id;name\np1;Ana Gil\np2;Eva Roca;Lima\n", ["row 3"]),
        ("id,nombre,rule,uri\n1,Ana Gil,AACR2,http://mine.example/1\n", ["rule", "uri"]),
        ("name,review\nAna Gil,\nEva Roca,ask her\n", ["review"]),
        ('heading,rule,review\n"Gil, Ana",AACR2,done\n', ["rule"]),
        ('heading,rule,review,uri\n"Gil, Ana",AACR2,,mine\n', ["rule", "uri"]),
        ('heading,forenames\n"Gil, Ana",Ana María\n', ["forenames"]),
        ('id,heading\np1,"Gil, A."\np1,"Gil, Ana"\n', ["heading"]),
        ('id,dc.creator,dc.title,dc.type\n7,"Gil, Ana",Uno,\n', ["id", "dc.creator", "dc.title"]),
        ('[{"name": "Ana Gil"}]', [WHOLE_FILE]),
        ("name,notes\nEva Muñoz Peña,Ávila\nAna Gil,".encode() + b"a\xc3\n", ["notes"]),
    ],
)
def test_lost_cells_are_named(lost, text, places):
    assert lost(text) == places


@pytest.mark.parametrize("format", ["xlsx", "marc", "ttl"])
def test_nothing_survives_of_another_format(lost, read, format):
    assert lost(converted(read("Ana Gil\n"), format)[0]) == [WHOLE_FILE]


def test_the_options_decide_how_the_file_is_read(lost):
    export = 'id,dc.creator,dc.title\n7,"Gil, Ana",Uno\n'
    assert lost(export, columns=["dc.creator", "id=id"]) == []
    assert lost("Gil;Ana\n", format="text") == []


def test_the_results_in_a_review_sheet_may_be_replaced(lost, read):
    sheet, _ = converted(read("id,name,notes\np1,A. Gil,=a\np2,Ana Gil,b\n"), "csv")
    assert lost(sheet.replace(b"p2,Ana", b"p1,Ana")) == []
    assert lost(b"Checked in May\n" + sheet) == ["row 1"]


@pytest.mark.parametrize(
    ("sheet", "places"),
    [
        ("name,id\nEva Roca,p2\nAna Gil,p1\nAna Gil,p1\n", []),
        ("name,id\nEva Roca,p1\nAna Gil,p2\nAna Gil,p1\n", ["id"]),
        ("name,id\nEva Roca,p2\nAna Gil,p1\n", ["name", "id"]),
    ],
)
def test_each_cell_must_survive_in_its_own_row(tmp_path, sheet, places):
    old = tmp_path / "names.csv"
    old.write_text("name,id\nAna Gil,p1\nAna Gil,p1\nEva Roca,p2\n")
    assert lost_cells(old, io.BytesIO(sheet.encode()), ReadOptions()) == places


def test_the_users_own_columns_that_results_overwrite():
    header = ("id", "name", "rule", "review", "uri")
    assert overwritten_columns(header, ("1", "Ana Gil", "AACR2", " ", "u")) == ["rule", "uri"]
    assert overwritten_columns(("heading", "rule", "review"), ("Gil", "", "x")) == ["review"]
    assert overwritten_columns(RESULTS, RESULTS) == []
    assert overwritten_columns((), ()) == []
