"""Reads spreadsheets: xlsx, xls and ods."""

import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain, islice
from typing import IO, Any

import msgspec

from lodnames import limits
from lodnames.errors import InputError
from lodnames.formats.tables.cells import SAMPLE
from lodnames.formats.tables.columns import quote_cells
from lodnames.formats.tables.headers import find_header
from lodnames.formats.tables.reading import rows_from_table
from lodnames.inputs.streams import ReadOptions, check_unpacked_size, head
from lodnames.model import Row
from lodnames.text import letters

_PROCESS = "lodnames.formats.tables.workbook_process"


def rows_from_workbook(stream: IO[bytes], source: str, options: ReadOptions) -> Iterator[Row]:
    """Read the sheet that the user names, else the first with a header, else the first in use."""
    memory = limits.sheet_memory(_unpacked_size(stream, source))
    visible = dict(_read_in_process(stream, source, memory))
    names = [_find_sheet(options.sheet, list(visible), source)] if options.sheet else []
    names = names or [name for name in visible if visible[name]]
    headless = []
    for name in names:
        with closing(_read_in_process(stream, source, memory, name)) as lines:
            first = list(islice(lines, SAMPLE))
            if len(names) == 1 or find_header([cells for _, cells in first], options.columns):
                yield from _rows_from_sheet(chain(first, lines), name, names, source, options)
                return
            headless += [name] if first else []
    for name in headless[:1]:
        with closing(_read_in_process(stream, source, memory, name)) as lines:
            yield from _rows_from_sheet(lines, name, headless, source, options)


def _rows_from_sheet(
    lines: Iterator[Any], name: str, names: list[str], source: str, options: ReadOptions
) -> Iterator[Row]:
    if others := [other for other in names if other != name]:
        options.notify(
            f'{source}: read the sheet "{name}" and not {quote_cells(others)}; '
            "--sheet chooses another"
        )
    return rows_from_table(((number, cells, "") for number, cells in lines), source, options)


def _find_sheet(wanted: str, names: list[str], source: str) -> str:
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    loosely = {letters(name): name for name in reversed(names)}
    name = wanted if wanted in names else numbered.get(wanted) or loosely.get(letters(wanted))
    if name is None:
        raise InputError(
            f'{source}: has no sheet "{wanted}" (--sheet); it has {quote_cells(names)}'
        )
    return name


def _unpacked_size(stream: IO[bytes], source: str) -> int:
    size = stream.seek(0, io.SEEK_END)
    if head(stream, 2) != b"PK":
        return size
    try:
        with zipfile.ZipFile(stream) as archive:
            parts = {part.filename: part.file_size for part in archive.infolist()}
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise InputError(f"{source}: the workbook is damaged or cut short") from error
    if not any(name.startswith("xl/") or name == "content.xml" for name in parts):
        raise InputError(
            f"{source}: is a zip file that holds no workbook. Unpack it, or save it as xlsx"
        )
    check_unpacked_size(sum(parts.values()), size, source)
    return sum(parts.values())


def _read_in_process(
    stream: IO[bytes], source: str, memory: int, sheet: str = ""
) -> Generator[Any, None, None]:
    """Run workbook_process, and yield the JSON values that it writes."""
    command = [sys.executable, "-P", "-m", _PROCESS, str(memory), sheet]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            command, stdin=stream, stdout=subprocess.PIPE, stderr=errors, env=environment
        ) as child,
    ):
        try:
            lines = (line for line in child.stdout or () if line.endswith(b"\n"))
            yield from map(msgspec.json.decode, lines)
            failed = child.wait()
        finally:
            child.kill()
        if failed:
            raise InputError(f"{source}: {_explain_failure(head(errors).decode(errors='replace'))}")


def _explain_failure(report: str) -> str:
    if "password" in report.lower():
        return "the workbook has a password; save a copy without one"
    if not report or "memory" in report.lower() or "Cell limit" in report:
        return (
            "a sheet is too large for the size of the file; "
            "delete any stray cells far outside the table, or save it as CSV"
        )
    cause = report.strip().splitlines()[-1].partition(": ")[2]
    return f"is not a workbook, or is a damaged one: {cause[:200]}"
