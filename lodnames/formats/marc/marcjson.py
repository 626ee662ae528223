"""MARC-in-JSON, as pymarc, Koha and FOLIO write it: one record, an array, or one on each line."""

import re
from collections.abc import Iterator
from typing import IO

from lodnames.formats.marc.reading import damaged, read_records, whole_record
from lodnames.formats.tables.cells import cell_text
from lodnames.formats.tables.json_stream import json_values
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Field, Input, MarcSource, Row

_DELIMITERS = re.compile("[\x1d-\x1f]")


def read_marcjson(text: IO[str], file: str, options: ReadOptions) -> Iterator[Input]:
    values = json_values(text, file, lambda key, before, of_objects: of_objects and key != "fields")
    return read_records((_record(value) for _, value in values), file, options)


def _record(value: object) -> MarcSource | Row:
    if isinstance(value, Row):
        return value
    if not isinstance(value, dict) or not isinstance(value.get("fields"), list):
        return damaged("", [], 'it is not an object with a "leader" and a list of "fields"')
    leader, fields = "", []
    try:
        leader = _text(value.get("leader", ""), "its leader")
        for item in value["fields"]:
            if not isinstance(item, dict):
                raise ValueError("a field is not an object")
            fields += [_field(cell_text(tag), content) for tag, content in item.items()]
    except ValueError as error:
        return damaged(leader, fields, str(error))
    return whole_record(leader, fields)


def _field(tag: str, content: object) -> Field:
    if len(tag) != 3:
        raise ValueError(f'"{tag[:20]}" is not the tag of a field')
    if not isinstance(content, dict):
        return Field(tag, _text(content, f"field {tag}"))
    listed = content.get("subfields")
    if not isinstance(listed, list) or not all(isinstance(item, dict) for item in listed):
        raise ValueError(f"field {tag} has no list of subfields")
    indicators = (_character(content.get(name) or " ", tag) for name in ("ind1", "ind2"))
    subfields = (
        (_character(code, tag), _text(text, f"a subfield of {tag}"))
        for item in listed
        for code, text in item.items()
    )
    return Field.of(tag, "".join(indicators), *subfields)


def _character(value: object, tag: str) -> str:
    what = f"an indicator or a code of {tag}"
    if len(text := _text(value, what)) != 1:
        raise ValueError(f"{what} is not one character")
    return text


def _text(value: object, what: str) -> str:
    if not isinstance(value, str) or _DELIMITERS.search(value):
        raise ValueError(f"{what} is not plain text")
    return cell_text(value)
