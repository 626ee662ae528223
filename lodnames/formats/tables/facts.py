"""The columns that hold a record's facts, such as its sources. The crosswalk names them."""

import re
from collections.abc import Callable, Iterable

from lodnames.authority.cells import mapping_of_column
from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.record import Record
from lodnames.dates.edtf import month_and_day
from lodnames.formats.tables.columns import DATE_FIELDS, FACT_FIELDS, Cells, Places
from lodnames.model import Fact, Relation, Row

_SEPARATOR = re.compile(r"(?<!\\)\|")  # a backslash before a bar makes it part of the text


def join_values(values: Iterable[str]) -> str:
    return " | ".join(value.replace("|", "\\|") for value in values)


def split_values(cell: str) -> list[str]:
    values = (value.strip().replace("\\|", "|") for value in _SEPARATOR.split(cell))
    return list(filter(None, values))


def facts_reader(
    places: Places, kind: Callable[[Cells], str]
) -> Callable[[Cells], tuple[Fact, ...]]:
    """Return a function that gives a fact for each value in a line's columns of facts."""
    columns = [(field, at) for field in FACT_FIELDS for at in places.get(field, ())]
    return lambda cells: tuple(
        _fact(field, text, kind(cells)) for field, at in columns for text in split_values(cells[at])
    )


def _fact(column: str, text: str, kind: str) -> Fact:
    name = mapping_of_column(column, kind).name
    return Fact(name, "", target=Relation(text)) if column == "related" else Fact(name, text)


def cell_value(fact: Fact) -> str:
    """Return a fact as its column shows it. A related identity needs a record with an id."""
    if fact.mapping == "related":
        return fact.target.id if fact.target else ""
    return fact.text


def fits_in_cell(fact: Fact) -> bool:
    """Tell whether a table has a column for the fact, which shows all that it says."""
    has_column = crosswalk()[fact.mapping].column or fact.mapping in DATE_FIELDS
    return bool(has_column) and all(name == "found" for name, _ in fact.details)


def fact_columns(facts: Iterable[Fact]) -> dict[str, list[str]]:
    """Return the values of each column that would give these facts again."""
    columns: dict[str, list[str]] = {field: [] for field in FACT_FIELDS}
    for fact in facts:
        if (column := crosswalk()[fact.mapping].column) and (value := cell_value(fact)):
            columns[column].append(value)
    return {column: values for column, values in columns.items() if values}


def date_columns(facts: Iterable[Fact]) -> dict[str, str]:
    """Return the birth and the death, where they say more than their years do."""
    return {
        f.mapping: f.value for f in facts if f.mapping in DATE_FIELDS and month_and_day(f.value)
    }


def with_related_ids(row: Row, record: Record) -> Row:
    """MARC names a related record by its heading. Give the row the ids that these came to."""
    targets = {fact.value: fact.target for fact in record.facts if fact.target and fact.value}
    if not targets:
        return row
    facts = (
        f._replace(target=f.target or targets.get(f.value)) if f.mapping == "related" else f
        for f in row.facts
    )
    return row._replace(facts=tuple(facts))
