"""The review sheet as a workbook, with the doubtful and the refused rows marked."""

import datetime
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from lodnames.authority.dataset import Dataset
from lodnames.errors import OutputError
from lodnames.formats.tables.sheet import render, render_refusal, table

__all__ = ["render", "render_refusal", "write"]

_TOO_LONG = "an xlsx sheet holds 1,048,575 rows of 32,767 characters a cell: use --to csv"
_WIDE = ("name", "heading", "variants", "alternatives", "review")


def write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    with tempfile.TemporaryDirectory(prefix="lodnames-") as folder:
        path = Path(folder, "sheet.xlsx")
        try:
            with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": folder}) as workbook:
                _fill(workbook, pieces)
        except FileCreateError as error:
            raise error.args[0] from error
        with path.open("rb") as file:
            shutil.copyfileobj(file, stream)


def _fill(workbook: xlsxwriter.Workbook, pieces: Iterable[bytes]) -> None:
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
