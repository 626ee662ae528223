"""Reads JSON, JSON Lines and Python mappings.

A record is an object whose keys are headers, a plain name, or an array of cells.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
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
    bounded_lines,
    cell_text,
    whole_lines,
)
from lodnames.formats.tables.columns import FACT_FIELDS, NAME_FIELDS, find_layout, quote_cells
from lodnames.formats.tables.facts import join_values
from lodnames.formats.tables.full_dates import with_full_dates
from lodnames.formats.tables.placeholders import Placeholders
from lodnames.formats.tables.rows import (
    MakeRows,
    note_unused,
    row_maker,
    rows_from_table,
)
from lodnames.formats.tables.vocabulary import header_fields
from lodnames.inputs.streams import CHUNK, ReadOptions
from lodnames.model import Row, batches

_DECODER = json.JSONDecoder(parse_int=str, strict=False)
_TOKEN = re.compile(r"\S")
_OBJECTS = re.compile(r"\[\s*\{")
_TOO_DEEP = "is nested too deeply"
_Record = tuple[int, tuple[str, ...], list[str], str]  # number, keys, cells, refusal
_MOST_LAYOUTS = 1000
_NAME_ALONE = ("name",)  # as the only key, it holds the whole name and never the forenames


def rows_from_json(text: IO[str], format: str, source: str, options: ReadOptions) -> Iterator[Row]:
    lines = (format == "jsonl" and _opening(text) != "[{") or _has_an_object_a_line(text)
    records = _json_lines(text) if lines else enumerate(_Document(text, source).records(), 1)
    first = next(records, None)
    if first is None:
        return iter(())
    if isinstance(first[1], list):
        table = (_table_line(number, value) for number, value in chain([first], records))
        return rows_from_table((t for t in table if t[2] or "".join(t[1]).strip()), source, options)
    rows = rows_from_mappings(chain([first], records), source, options)
    return with_full_dates(rows, source, options) if options.full_dates else rows


def _opening(text: IO[str]) -> str:
    opening = "".join(text.read(1000).split())[:2]
    text.seek(0)
    return opening


def _has_an_object_a_line(text: IO[str]) -> bool:
    start = text.read(limits.ROW_LENGTH)
    text.seek(0)
    return re.match(r"\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{", start) is not None


def _json_lines(text: IO[str]) -> Iterator[tuple[int, object]]:
    for number, (line,), refusal in whole_lines(bounded_lines(text)):
        try:
            yield number, Row(refusal=refusal) if refusal else _DECODER.decode(line)
        except json.JSONDecodeError as error:
            cause = f"is not valid JSON ({error.msg}, column {error.colno}): {line[:200]}"
            yield number, Row(refusal=cause)
        except RecursionError:
            yield number, Row(refusal=_TOO_DEEP)


def _table_line(number: int, value: object) -> Line:
    if isinstance(value, list) and not any(isinstance(cell, list | dict) for cell in value):
        return number, list(map(cell_text, value)), ""
    return number, [""], value.refusal if isinstance(value, Row) else "is not an array of cells"


class _Document:
    """Reads a JSON text one record at a time, so that a large array needs little memory."""

    def __init__(self, text: IO[str], source: str) -> None:
        self._text, self._source = text, source
        self._buffer, self._at, self._lines_before = "", 0, 0

    def records(self) -> Iterator[object]:
        while opening := self._peek():
            if opening == "[":
                yield from self._array()
            else:
                yield from self._object()

    def _array(self) -> Iterator[object]:
        for _ in self._members("[", "]"):
            yield self._value()

    def _object(self) -> Iterator[object]:
        """Yield the object as one record, or the records in a wrapper like {"authors": [...]}."""
        record: dict[str, object] = {}
        wrapper = False
        for _ in self._members("{", "}"):
            key = cell_text(self._value())
            self._take(":")
            if self._peek() == "[" and self._holds_records(key, record):
                wrapper = True
                yield from self._array()
            else:
                record[key] = self._value()
        if not wrapper:
            yield record

    def _holds_records(self, key: str, before: Iterable[str]) -> bool:
        """Tell whether the next array is the list of names, and not part of one record."""
        if NAME_FIELDS & header_fields(key):
            return True
        named = any(NAME_FIELDS & header_fields(other) for other in before)
        return not named and _OBJECTS.match(self._buffer, self._at) is not None

    def _members(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        while self._peek() != closing:
            yield
            if self._peek() != closing:
                self._take(",")
        self._take(closing)

    def _peek(self) -> str:
        """Return the next character that is not a space, and buffer enough text for a record."""
        while True:
            token = _TOKEN.search(self._buffer, self._at)
            self._at = token.start() if token else len(self._buffer)
            if len(self._buffer) - self._at > limits.ROW_LENGTH:
                break
            if not (more := self._text.read(4 * CHUNK)):
                break
            self._lines_before += self._buffer.count("\n", 0, self._at)
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        return self._buffer[self._at : self._at + 1]

    def _take(self, mark: str) -> None:
        if self._peek() != mark:
            raise self._error(f"is not valid JSON: expecting '{mark}'", self._at)
        self._at += 1

    def _value(self) -> object:
        self._peek()
        try:
            value, self._at = _DECODER.raw_decode(self._buffer, self._at)
        except json.JSONDecodeError as error:
            cut_off = error.msg.startswith("Unterminated") or error.pos > len(self._buffer) - 10
            if cut_off and len(self._buffer) - self._at > limits.ROW_LENGTH:
                raise self._error(f"a record {TOO_LONG}", self._at) from None
            cause = error.msg.removesuffix(" at").lower()
            raise self._error(f"is not valid JSON: {cause}", error.pos) from None
        except RecursionError:
            raise self._error(_TOO_DEEP, self._at) from None
        return value

    def _error(self, cause: str, at: int) -> InputError:
        line = self._lines_before + self._buffer.count("\n", 0, at) + 1
        return InputError(f"{self._source}, line {line}: {cause}")


def rows_from_mappings(
    numbered: Iterable[tuple[int, object]], source: str, options: ReadOptions
) -> Iterator[Row]:
    """Read numbered records. A string is a name, and a Row is a record already refused."""
    records = (_parse_record(number, value) for number, value in numbered)
    first = list(islice(records, SAMPLE))
    # A record may leave keys out, but each key must mean the same field in all the records.
    keyed = [(keys, cells) for _, keys, cells, _ in first if keys != _NAME_ALONE]
    usual = tuple(dict.fromkeys(key for keys, _ in keyed for key in keys))
    sample = [_align_cells(usual, keys, cells) for keys, cells in keyed]
    if usual and source:
        note_unused(find_layout(usual, sample, options.columns, source), source, options)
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


def _parse_record(number: int, value: object) -> _Record:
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
    crowded = [
        key
        for key, item in zip(keys, value.values(), strict=True)
        if not isinstance(item, str) and _is_several(item) and _takes_one(key)
    ]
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
