import gzip
import io
import zipfile
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

from lodnames.errors import InputError

TABLE = [
    ["Id", "Nombre", "Apellidos", "Nacimiento"],
    [1, "Ramón", "Núñez Otálora", 1964],
    [2, "Iria", "Álvarez Ucha", date(1971, 3, 9)],
]


def xlsx(sheets, corner=(0, 0), stray=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            for at, cells in enumerate(table):
                sheet.write_row(corner[0] + at, corner[1], cells)
            if stray:
                sheet.write(stray, "x")
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(table):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in table
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<office:document-content><table:table table:name="A">{rows}'
            "</table:table></office:document-content>",
        }
    )


@pytest.mark.parametrize(
    "content",
    [
        xlsx({"A": TABLE}),
        gzip.compress(xlsx({"A": TABLE})),
        ods(TABLE),
        Path(__file__).with_name("authors.xls").read_bytes(),
    ],
    ids=["xlsx", "gzip", "ods", "xls"],
)
def test_workbooks_are_known_by_their_content(read, content):
    assert [(row.id, row.forenames, row.surnames, row.dates) for row in read(content)] == [
        ("1", "Ramón", "Núñez Otálora", "1964-"),
        ("2", "Iria", "Álvarez Ucha", "1971-"),
    ]


def test_rows_and_columns_are_numbered_as_on_screen(read):
    rows = read(xlsx({"A": TABLE}, corner=(4, 2)), columns=["id=3"])
    assert [(row.number, row.id) for row in rows] == [(6, "1"), (7, "2")]


def test_the_first_sheet_with_a_header_is_read(read, notes):
    book = xlsx({"Portada": [["Fondo antiguo"]], "Vacía": [], "Autores": TABLE, "Más": TABLE[:2]})
    assert len(read(book)) == 2
    assert 'read the sheet "Autores" and not "Portada", "Vacía", "Más"' in notes[0]
    assert len(read(book, sheet="mas")) == len(read(book, sheet="4")) == 1
    with pytest.raises(InputError, match=r'no sheet "Otra".*"Autores"'):
        read(book, sheet="Otra")


def test_a_list_without_a_header(read):
    assert [row.name for row in read(xlsx({"A": [], "B": [["Gil, Ana"]]}))] == ["Gil, Ana"]


def test_a_stray_cell_in_the_far_corner(read):
    with pytest.raises(InputError, match="stray cells"):
        read(xlsx({"A": TABLE}, stray="XFD1048576"))


def test_a_workbook_that_unpacks_without_end(read):
    with pytest.raises(InputError, match="unpacks to more than"):
        read(zipped({"xl/sharedStrings.xml": bytes(110_000_000)}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (xlsx({"A": TABLE})[:2000], "damaged"),
        (zipped({"xl/workbook.xml": "<"}), "damaged"),
        (zipped({"word/document.xml": ""}), "no workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
    ],
    ids=["cut", "broken", "docx", "xls"],
)
def test_what_is_not_a_sound_workbook(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
