"""Records whose keys are read as a table's header: JSON objects, or a caller's dictionaries."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, groupby, islice
from operator import itemgetter

import orjson

from lodnames import limits
from lodnames.errors import InputError
from lodnames.formats.tables.cells import cell_text
from lodnames.formats.tables.columns import NAME_FIELDS, find_layout, listed
from lodnames.formats.tables.lines import SAMPLE, TOO_LONG, Line
from lodnames.formats.tables.row_maker import MakeRows, Placeholders, row_maker
from lodnames.formats.tables.tables import note_unused
from lodnames.formats.tables.vocabulary import header_fields
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row, batches

_Record = tuple[int, tuple[str, ...], list[str], str]  # number, keys, cells, refusal
_MOST_LAYOUTS = 1000
_NAME_ALONE = ("name",)  # it is the whole name, whatever the other records hold


def rows_from_mappings(
    numbered: Iterable[tuple[int, object]], source: str, options: ReadOptions
) -> Iterator[Row]:
    """A string counts as a name. A record that could not be parsed comes as its refused Row."""
    records = (_record(number, value) for number, value in numbered)
    first = list(islice(records, SAMPLE))
    # Records leave out what they do not know, but a key means the same in all of them.
    keyed = [(keys, cells) for _, keys, cells, _ in first if keys != _NAME_ALONE]
    usual = tuple(dict.fromkeys(key for keys, _ in keyed for key in keys))
    sample = [_under(usual, keys, cells) for keys, cells in keyed]
    if usual and source:
        note_unused(find_layout(usual, sample, options.columns, source), source, options)
    lines = _lines(chain(first, records), usual, sample, source, options)
    for make_rows, alike in groupby(lines, itemgetter(0)):
        for batch in batches(line for _, line in alike):
            yield from make_rows(batch)


def _lines(
    records: Iterable[_Record],
    usual: tuple[str, ...],
    sample: list[list[str]],
    source: str,
    options: ReadOptions,
) -> Iterator[tuple[MakeRows, Line]]:
    """Each record as a line under a header, with what makes Rows of such lines."""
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
                makers[header] = header, _maker(header, seen, source, options, placeholders)
            makers[keys] = makers[header]
        header, make_rows = makers[keys]
        yield make_rows, (number, cells if keys == header else _under(header, keys, cells), refusal)


def _maker(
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


def _under(header: tuple[str, ...], keys: tuple[str, ...], cells: list[str]) -> list[str]:
    values = dict(zip(keys, cells, strict=True))
    return [values.get(key, "") for key in header]


def _record(number: int, value: object) -> _Record:
    if isinstance(value, Row):
        return number, (), [], value.refusal
    if isinstance(value, str):
        return number, _NAME_ALONE, [cell_text(value)], ""
    if not isinstance(value, Mapping):
        return number, (), [], "" if value is None else "is neither a name nor an object of columns"
    keys = tuple(map(cell_text, value))
    cells = [_flat(item) for item in value.values()]
    if sum(map(len, cells)) > limits.ROW_LENGTH:
        return number, keys, [cell[: limits.NAME_LENGTH] for cell in cells], TOO_LONG
    crowded = [
        key
        for key, item in zip(keys, value.values(), strict=True)
        if not isinstance(item, str) and _is_several(item) and _takes_one(key)
    ]
    return number, keys, cells, f"{listed(crowded)} should be one value" if crowded else ""


def _flat(value: object) -> str:
    if isinstance(value, str | int | float | None):
        return cell_text(value)
    if isinstance(value, list | tuple | set | frozenset):
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return "|".join(
            [_as_json(i) if isinstance(i, Mapping | list) else cell_text(i) for i in items]
        )
    return _as_json(value) if isinstance(value, Mapping) else cell_text(value)


def _as_json(value: object) -> str:
    try:
        return orjson.dumps(value, default=str, option=orjson.OPT_NON_STR_KEYS).decode()
    except orjson.JSONEncodeError:
        return "\ufffd"


def _is_several(value: object) -> bool:
    if isinstance(value, list | tuple | set | frozenset):
        return len(value) > 1 or any(isinstance(item, Mapping | list) for item in value)
    return isinstance(value, Mapping)


def _takes_one(key: str) -> bool:
    return bool(header_fields(key) & (NAME_FIELDS | {"id"}))
