"""A program that reads a workbook from standard input, and writes a sheet as JSON Lines.

calamine lays out a sheet as a full grid, and aborts if the grid does not fit in memory. One stray
cell in a far corner is enough. In a separate process, that does not end the whole run.
"""

import sys
from contextlib import suppress

import msgspec
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lodnames.formats.tables.cells import cell_text


def dump(memory: int, wanted: str) -> None:
    """Write [number, cells] for each row of a sheet. With no sheet, write each [name, visible]."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    sys.stdin.buffer.seek(0)
    workbook = CalamineWorkbook.from_filelike(sys.stdin.buffer)
    if not wanted:
        for sheet in workbook.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                _write([sheet.name, sheet.visible == SheetVisibleEnum.Visible])
        return
    grid = workbook.get_sheet_by_name(wanted)
    if grid.start is None:
        return
    margin = [""] * grid.start[1]
    for number, values in enumerate(grid.iter_rows(), 1):
        cells = [cell_text(value) for value in values[-grid.width :]]
        if "".join(cells).strip():
            _write([number, margin + cells])


def _write(line: object) -> None:
    sys.stdout.buffer.write(msgspec.json.encode(line) + b"\n")


if __name__ == "__main__":
    dump(int(sys.argv[1]), sys.argv[2])
