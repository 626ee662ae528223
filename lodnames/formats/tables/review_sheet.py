"""The review sheet, as CSV or as a workbook: the input's columns, then the results.

It is valid input itself.
"""

import codecs
import csv
import datetime
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from msgspec import json

from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import OutputError
from lodnames.formats.tables.cells import guard
from lodnames.formats.tables.facts import date_columns, fact_columns, join_values, with_related_ids
from lodnames.formats.tables.jsonl import refusal, result
from lodnames.formats.writing import Writer
from lodnames.model import INPUT_COLUMNS, Row
from lodnames.text import printable

if TYPE_CHECKING:
    from xlsxwriter import Workbook

RESULTS = (
    "id",
    "uri",
    "convention",
    "heading",
    "variants",
    "forenames",
    "surnames",
    "rule",
    "confidence",
    "alternatives",
    "review",
)


def input_cells(row: Row) -> list[tuple[str, str]]:
    """Return the row's own headers and cells, or else the columns that would give this row."""
    if row.columns:
        headers = [*row.columns, *[""] * (len(row.cells) - len(row.columns))]
        cells = [*row.cells, *[""] * (len(row.columns) - len(row.cells))]
        pairs = zip(headers, cells, strict=True)
        return [(printable(header), printable(cell)) for header, cell in pairs]
    facts = {column: join_values(values) for column, values in fact_columns(row.facts).items()}
    fields = [*zip(INPUT_COLUMNS, row, strict=False), *(date_columns(row.facts) | facts).items()]
    return [(field, printable(cell_text(value))) for field, value in fields if value]


def cell_text(value: object) -> str:
    return " | ".join(value) if isinstance(value, tuple | list) else str(value or "")


def _piece(row: Row, results: Mapping[str, Any], overruling: Iterable[str]) -> bytes:
    """Results take the place of input columns of their name, but only some may replace a cell."""
    cells = input_cells(row)
    kept = {header for header, cell in cells if cell}.difference(overruling)
    return json.encode(
        [cells, {key: cell_text(results[key]) for key in RESULTS if key not in kept}]
    )


def _render(record: Record, row: Row, dataset: Dataset) -> bytes:
    row = with_related_ids(row, record) if row.facts else row
    parts = () if row.heading else ("forenames", "surnames")
    return _piece(row, result(record, row, dataset), set(RESULTS).difference(parts))


def _render_refusal(row: Row, reason: str) -> bytes:
    stale = ("uri", "variants", "rule", "confidence", "alternatives", "review")
    return _piece(row, refusal(row, reason), stale)


def table(pieces: Iterable[bytes], results: Iterable[str] = RESULTS) -> Iterator[list[str]]:
    """Yield the header and the rows. The pieces are read twice, as files may differ in columns."""
    layouts = dict.fromkeys(tuple(h for h, _ in json.decode(piece)[0]) for piece in pieces)
    columns = dict.fromkeys(column for headers in layouts for column in _numbered(headers))
    columns |= dict.fromkeys(_numbered(results))
    yield [header for header, _ in columns]
    for piece in pieces:
        inputs, added = json.decode(piece)
        cells = dict(
            zip(_numbered(h for h, _ in inputs), (cell for _, cell in inputs), strict=True)
        )
        cells |= {(header, 1): cell for header, cell in added.items()}
        yield [cells.get(column, "") for column in columns]


def _numbered(headers: Iterable[str]) -> Iterator[tuple[str, int]]:
    """A header may stand twice in a table."""
    seen: Counter[str] = Counter()
    for header in headers:
        seen[header] += 1
        yield header, seen[header]


def refused_table(refused: Iterable[tuple[Row, str]]) -> Iterator[list[str]]:
    """Yield the refused rows as they came, with their place and the reason."""
    pieces = [
        json.encode(
            [
                input_cells(row),
                {
                    "source": printable(row.source),
                    "row": str(row.number),
                    "refusal": printable(reason),
                },
            ]
        )
        for row, reason in refused
    ]
    return table(pieces, ("source", "row", "refusal"))


def write_table(rows: Iterable[Iterable[str]], stream: BinaryIO) -> None:
    csv.writer(codecs.getwriter("utf-8")(stream)).writerows(map(guard, row) for row in rows)


def _write_csv(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    write_table(table(pieces), stream)


_TOO_LONG = "an xlsx sheet holds 1,048,575 rows of 32,767 characters a cell: use --to csv"
_WIDE = ("name", "heading", "variants", "alternatives", "review")


def _write_xlsx(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with tempfile.TemporaryDirectory(prefix="lodnames-") as folder:
        path = Path(folder, "sheet.xlsx")
        try:
            with Workbook(path, {"constant_memory": True, "tmpdir": folder}) as workbook:
                _fill(workbook, pieces)
        except FileCreateError as error:
            raise error.args[0] from error
        with path.open("rb") as file:
            shutil.copyfileobj(file, stream)


def _fill(workbook: "Workbook", pieces: Iterable[bytes]) -> None:
    workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same bytes each run
    sheet = workbook.add_worksheet("Headings")
    # Cells are formatted as text, so that a corrected one does not become a date or a formula.
    plain, bold, doubtful, refused = (
        workbook.add_format({"num_format": "@", **look})
        for look in ({}, {"bold": True}, {"bg_color": "#FFF2CC"}, {"bg_color": "#F8D7DA"})
    )
    rows = table(pieces)
    header = next(rows)
    review, uri = header.index("review"), header.index("uri")
    for column, title in enumerate(header):
        sheet.set_column(column, column, 42 if title in _WIDE else 18, plain)
        sheet.write_string(0, column, title, bold)
    number = 0
    for number, cells in enumerate(rows, 1):
        look = plain if not cells[review] else doubtful if cells[uri] else refused
        for column, cell in enumerate(cells):
            if (sheet.write_string if cell else sheet.write_blank)(number, column, cell, look):
                raise OutputError(f"row {number + 1} does not fit: {_TOO_LONG}")
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, number, len(header) - 1)


CSV = Writer(_render, _write_csv, _render_refusal)
XLSX = Writer(_render, _write_xlsx, _render_refusal)
