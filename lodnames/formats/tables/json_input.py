"""Reads JSON, JSON Lines and Python mappings.

A record is an object whose keys are headers, a plain name, or an array of cells.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import IO

import msgspec

from lodnames import limits
from lodnames.errors import InputError
from lodnames.formats.tables.cells import (
    SAMPLE,
    TOO_LONG,
    Line,
    cell_text,
)
from lodnames.formats.tables.columns import FACT_FIELDS, NAME_FIELDS, find_layout, quote_cells
from lodnames.formats.tables.facts import join_values
from lodnames.formats.tables.former_ids import with_settled_ids
from lodnames.formats.tables.full_dates import with_full_dates
from lodnames.formats.tables.json_stream import json_values
from lodnames.formats.tables.placeholders import Placeholders
from lodnames.formats.tables.reading import note_columns, rows_from_table
from lodnames.formats.tables.repairs import MakeRows
from lodnames.formats.tables.rows import row_maker
from lodnames.formats.tables.vocabulary import header_fields, is_listed
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row, batches

_Record = tuple[int, tuple[str, ...], list[str], str]  # number, keys, cells, refusal
_MOST_LAYOUTS = 1000
_NAME_ALONE = ("name",)  # as the only key, it holds the whole name and never the forenames


def rows_from_json(text: IO[str], format: str, source: str, options: ReadOptions) -> Iterator[Row]:
    records = json_values(text, source, _holds_names, format == "jsonl")
    first = next(records, None)
    if first is None:
        return iter(())
    if isinstance(first[1], list):
        table = (_table_line(number, value) for number, value in chain([first], records))
        return rows_from_table((t for t in table if t[2] or "".join(t[1]).strip()), source, options)
    rows = with_settled_ids(rows_from_mappings(chain([first], records), source, options))
    return with_full_dates(rows, source, options) if options.full_dates else rows


def _holds_names(key: str, before: Iterable[str], of_objects: bool) -> bool:
    if NAME_FIELDS & header_fields(key):
        return True
    return of_objects and not any(NAME_FIELDS & header_fields(other) for other in before)


def _table_line(number: int, value: object) -> Line:
    if isinstance(value, list) and not any(isinstance(cell, list | dict) for cell in value):
        return number, list(map(cell_text, value)), ""
    return number, [""], value.refusal if isinstance(value, Row) else "is not an array of cells"


def rows_from_mappings(
    numbered: Iterable[tuple[int, object]], source: str, options: ReadOptions
) -> Iterator[Row]:
    """Read numbered records. A string is a name, and a Row is a record already refused."""
    options = options._replace(notify=cache(options.notify))  # each set of keys gives its notes
    records = (_parse_record(number, value, options.split) for number, value in numbered)
    first = list(islice(records, SAMPLE))
    # A record may leave keys out, but each key must mean the same field in all the records.
    keyed = [(keys, cells) for _, keys, cells, _ in first if keys != _NAME_ALONE]
    usual = tuple(dict.fromkeys(key for keys, _ in keyed for key in keys))
    sample = [_align_cells(usual, keys, cells) for keys, cells in keyed]
    if usual and source:
        note_columns(find_layout(usual, sample, options.columns, source), sample, source, options)
    lines = _as_lines(chain(first, records), usual, sample, source, options)
    for make_rows, alike in groupby(lines, itemgetter(0)):
        for batch in batches(line for _, line in alike):
            yield from make_rows(batch)


def _as_lines(
    records: Iterable[_Record],
    usual: tuple[str, ...],
    sample: list[list[str]],
    source: str,
    options: ReadOptions,
) -> Iterator[tuple[MakeRows, Line]]:
    """Yield each record as a line of a table, with the function that makes its Row."""
    makers: dict[tuple[str, ...], tuple[tuple[str, ...], MakeRows]] = {}
    placeholders = Placeholders(source, options)
    for number, keys, cells, refusal in records:
        if not refusal and not "".join(cells).strip():
            continue
        if keys not in makers:
            if len(makers) > _MOST_LAYOUTS:
                makers.clear()
            header, seen = (
                (keys, []) if keys == _NAME_ALONE else (tuple(dict.fromkeys(usual + keys)), sample)
            )
            if header not in makers:
                makers[header] = header, _row_maker_for(header, seen, source, options, placeholders)
            makers[keys] = makers[header]
        header, make_rows = makers[keys]
        yield (
            make_rows,
            (number, cells if keys == header else _align_cells(header, keys, cells), refusal),
        )


def _row_maker_for(
    header: tuple[str, ...],
    sample: list[list[str]],
    source: str,
    options: ReadOptions,
    placeholders: Placeholders,
) -> MakeRows:
    try:
        layout = find_layout(header, sample, options.columns, source)
    except InputError as error:
        reason = str(error).removeprefix(f"{source}: ").partition(". Choose")[0]
        blank = Row(source=source, columns=header)
        return lambda lines: (
            blank._replace(number=number, cells=tuple(cells), refusal=refusal or reason)
            for number, cells, refusal in lines
        )
    return row_maker(layout, sample, source, options, placeholders)


def _align_cells(header: tuple[str, ...], keys: tuple[str, ...], cells: list[str]) -> list[str]:
    values = dict(zip(keys, cells, strict=True))
    return [values.get(key, "") for key in header]


def _parse_record(number: int, value: object, separator: str) -> _Record:
    if isinstance(value, Row):
        return number, (), [], value.refusal
    if isinstance(value, str):
        return number, _NAME_ALONE, [cell_text(value)], ""
    if not isinstance(value, Mapping):
        return number, (), [], "" if value is None else "is neither a name nor an object of columns"
    keys = tuple(map(cell_text, value))
    cells = list(map(_flatten, value.values(), keys))
    if sum(map(len, cells)) > limits.ROW_LENGTH:
        return number, keys, [cell[: limits.NAME_LENGTH] for cell in cells], TOO_LONG
    crowded = []
    for at, (key, item) in enumerate(zip(keys, value.values(), strict=True)):
        if isinstance(item, str) or not (_is_several(item) and _takes_one(key)):
            continue
        is_names = isinstance(item, list | tuple) and all(isinstance(name, str) for name in item)
        if is_names and is_listed("authorsHeader", key):
            cells[at] = f" {separator or '|'} ".join(map(cell_text, item))
        else:
            crowded.append(key)
    return number, keys, cells, f"{quote_cells(crowded)} should be one value" if crowded else ""


def _flatten(value: object, key: str) -> str:
    if isinstance(value, str | int | float | None):
        return cell_text(value)
    if isinstance(value, list | tuple | set | frozenset):
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        texts = [_as_json(i) if isinstance(i, Mapping | list) else cell_text(i) for i in items]
        return "|".join(texts) if header_fields(key).isdisjoint(FACT_FIELDS) else join_values(texts)
    return _as_json(value) if isinstance(value, Mapping) else cell_text(value)


def _as_json(value: object) -> str:
    try:
        return msgspec.json.encode(value, enc_hook=str).decode()
    except (TypeError, ValueError, RecursionError):
        return "\ufffd"


def _is_several(value: object) -> bool:
    if isinstance(value, list | tuple | set | frozenset):
        return len(value) > 1 or any(isinstance(item, Mapping | list) for item in value)
    return isinstance(value, Mapping)


def _takes_one(key: str) -> bool:
    return bool(header_fields(key) & (NAME_FIELDS | {"id"}))
