"""Finds the cells of a table that its review sheet would not keep."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import IO

from lodnames.conventions import load_conventions
from lodnames.errors import ConventionError
from lodnames.formats.tables.cells import TOO_LONG, bounded_lines, split_lines, unguard
from lodnames.formats.tables.columns import SHEET_MARKS, Cells
from lodnames.formats.tables.delimited import split_text
from lodnames.formats.tables.reading import Table, find_table
from lodnames.formats.tables.review_sheet import RESULTS
from lodnames.formats.tables.vocabulary import placeholders
from lodnames.inputs.detection import TABLE_FORMATS, detect_format, named_format
from lodnames.inputs.encodings import as_utf8
from lodnames.inputs.streams import ReadOptions, head, open_input, source_name
from lodnames.text import printable, tidy

WHOLE_FILE = "the whole file"

# The results that are never input. The others (id, heading…) repeat what the user gave.
_OUTPUT_ONLY = ("uri", "variants", "rule", "confidence", "alternatives", "review")

_Column = tuple[str, int]  # a header, and how many columns before it have the same header
_RESULT_COLUMNS = frozenset((header, 0) for header in RESULTS)


def lost_cells(old: Path, new: IO[bytes], options: ReadOptions) -> list[str]:
    """Return where the file `old` has cells that the CSV review sheet `new` does not hold.

    Each place is a header, or "row N" for cells above the header or beyond the last column.
    A file that is not a table of text gives WHOLE_FILE. `new` is left open, at its start.
    """
    source = source_name(old)
    named = options.format and named_format(options.format)
    options = options._replace(format=named, notify=ReadOptions().notify)
    with open_input(old) as stream:
        format = named or detect_format(head(stream), old)
        if format not in TABLE_FORMATS:
            return [WHOLE_FILE]
        with (
            as_utf8(stream, source, options) as utf8,
            io.TextIOWrapper(utf8, "utf-8", newline="") as text,
        ):
            table = find_table(split_text(text, format, options), source, options)
            return _compare(table, new, was_decoded=utf8 is not stream) if table else []


def overwritten_columns(header: tuple[str, ...], cells: Cells) -> list[str]:
    """Return the headers of the user's own cells in this row that results will replace."""
    return [header[at] for at in _own_result_columns(header) if "".join(cells[at : at + 1]).strip()]


@lru_cache(maxsize=64)
def _own_result_columns(header: tuple[str, ...]) -> list[int]:
    if _is_our_sheet(header):
        return []
    return sorted(header.index(result) for result in _OUTPUT_ONLY if result in header)


def _is_our_sheet(header: Cells) -> bool:
    """This is stricter than the readers' test, because here a mistake destroys data."""
    others = set(_OUTPUT_ONLY).difference(SHEET_MARKS).intersection(header)
    return SHEET_MARKS.issubset(header) and len(others) >= 2


def _compare(table: Table, new: IO[bytes], was_decoded: bool) -> list[str]:
    sheet = _sheet_rows(new)
    columns, new_columns = _columns(map(printable, table.header)), _columns(next(sheet, []))
    wanted = set(columns) - _RESULT_COLUMNS if _is_our_sheet(table.header) else set(columns)
    copied = [column for column in columns if column in set(new_columns) - _RESULT_COLUMNS]
    kept = Counter(
        digest
        for cells in sheet
        for _, digest in _digests(dict(zip(new_columns, cells, strict=False)), wanted, copied)
    )
    lost_columns: set[_Column] = set()
    lost_rows = [number for number, _, _ in (*table.titles, *sorted(table.header_lines))]
    for number, cells, refusal in table.lines:
        if refusal == TOO_LONG or "".join(cells[len(columns) :]).strip():
            lost_rows.append(number)
            continue
        row = dict(zip(columns, map(printable, cells), strict=False))
        for column, digest in _digests(row, wanted, copied):
            # The sheet has U+FFFD in place of bytes that could not be decoded.
            if not kept[digest] or (was_decoded and "\ufffd" in row[column]):
                lost_columns.add(column)
            else:
                kept[digest] -= 1
    headers = [
        column[0].strip() or f"column {number}"
        for number, column in enumerate(columns, 1)
        if column in lost_columns
    ]
    return [*dict.fromkeys(headers), *(f"row {number}" for number in lost_rows)]


def _sheet_rows(sheet: IO[bytes]) -> Iterator[list[str]]:
    sheet.seek(0)
    text = io.TextIOWrapper(sheet, "utf-8", newline="")
    try:
        for _, cells, _ in split_lines(bounded_lines(text), ","):
            yield list(map(unguard, cells))
    finally:
        text.detach().seek(0)


def _columns(header: Iterable[str]) -> list[_Column]:
    seen: Counter[str] = Counter()
    columns = []
    for text in header:
        columns.append((text, seen[text]))
        seen[text] += 1
    return columns


def _digests(
    row: dict[_Column, str], wanted: set[_Column], copied: list[_Column]
) -> Iterator[tuple[_Column, int]]:
    """Yield a hash of each value in the wanted columns.

    A result counts only in its own row, which is known by the cells that the sheet copies.
    """
    row_key = hash(tuple([row.get(column, "").strip() for column in copied]))
    for column, cell in row.items():
        if column not in wanted or not cell.strip():
            continue
        if column in _RESULT_COLUMNS:
            for value in _result_values(column[0], cell):
                yield column, hash((row_key, column, value))
        else:
            yield column, hash((column, cell.strip()))


def _result_values(header: str, cell: str) -> set[str]:
    """Return what a cell in a result column says, in a form that the converter does not change."""
    text = tidy(cell)
    if header == "id" and text.lower() in placeholders():
        return set()
    if header == "convention":
        return {_convention_tag(text)}
    if header in ("forenames", "surnames"):
        return {text.casefold()}
    if header == "variants":
        return {variant.strip() for variant in text.split("|")} - {""}
    return {text}


@lru_cache(maxsize=256)
def _convention_tag(name: str) -> str:
    try:
        return load_conventions().get(name).tag
    except ConventionError:
        return name.casefold()  # it may be the tag of one of the user's own conventions
