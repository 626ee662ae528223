"""From the cells of one line to its Row."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from lodnames.errors import InputError
from lodnames.readers import years
from lodnames.readers.columns import JOINED_FIELDS, LIST_FIELDS, Cells, Layout, is_link_sheet
from lodnames.readers.options import ReadOptions
from lodnames.readers.plausibility import garbling
from lodnames.readers.vocabulary import known_value
from lodnames.rows import Row

MakeRow = Callable[[int, list[str], str], Row]  # from a line's number, cells and refusal

_SLOT = {field: at for at, field in enumerate(Row._fields)}
_NAME, _FORENAMES, _SURNAMES = _SLOT["name"], _SLOT["forenames"], _SLOT["surnames"]
_HEADING, _NUMBER, _CELLS = _SLOT["heading"], _SLOT["number"], _SLOT["cells"]
_SPAN = re.compile(r"[0-9]{4}-(?:[0-9]{4})?").fullmatch  # needs no repair
_REFUSAL, _PENDING = _SLOT["refusal"], _SLOT["pending"]


def row_maker(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> MakeRow:
    """The function from a line to its Row. It runs for every line, so it does only what is due."""
    header, places, stale, review = layout
    width, repeated_header = len(header), list(header)
    blank: list[Any] = list(Row(source=source, columns=header, links_only=is_link_sheet(header)))
    derived = _derived_fields(layout, sample, source, options)
    plain = [(_SLOT[f], at[0]) for f, at in places.items() if f in _SLOT and f not in derived]
    derivations = [(_SLOT[field], derive) for field, derive in derived.items()]

    def make_row(number: int, cells: list[str], refusal: str) -> Row:
        if len(cells) != width:
            cells, refusal = _fitted(cells, width, refusal)
        values = blank.copy()
        for slot, column in plain:
            values[slot] = cells[column].strip()
        for slot, derive in derivations:
            values[slot] = derive(cells)
        if review is not None:
            values[_PENDING] = bool(cells[review].strip())
            if values[_HEADING] and values[_NAME]:
                for field in stale:
                    values[_SLOT[field]] = ""
        name = f"{values[_NAME]}{values[_FORENAMES]}{values[_SURNAMES]}{values[_HEADING]}"
        if not name.isascii():
            refusal = refusal or garbling(name)
        if cells == repeated_header:
            refusal = "repeats the header"
        values[_NUMBER], values[_CELLS], values[_REFUSAL] = number, tuple(cells), refusal
        return tuple.__new__(Row, values)

    return make_row


def _fitted(cells: list[str], width: int, refusal: str) -> tuple[list[str], str]:
    """As many cells as the header has. What is left over stays in the last, for the user to see."""
    if len(cells) < width:
        return cells + [""] * (width - len(cells)), refusal
    if not "".join(cells[width:]).strip():
        return cells[:width], refusal
    cause = f"has {len(cells)} cells, but the header has {width}; is a separator unquoted?"
    return [*cells[: width - 1], ",".join(cells[width - 1 :])], refusal or cause


def _derived_fields(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> dict[str, Callable[[Cells], object]]:
    """How to get each field that is more than a copy of one cell."""
    places = layout.places
    derived: dict[str, Callable[[Cells], object]] = {}
    for field in JOINED_FIELDS:
        if len(places.get(field, ())) > 1:
            derived[field] = _joined(places[field])
    if "forename2" in places:
        derived["forenames"] = _joined(places.get("forenames", []) + places["forename2"])
    if "surname1" in places or "surname2" in places:
        first = places.get("surname1") or places.get("surnames", [])
        parts = _joined(first + places.get("surname2", []))
        whole = _joined(places.get("surnames", []) if "surname1" in places else [])
        derived["surnames"] = lambda cells: whole(cells) or parts(cells)
    for field in places.keys() & LIST_FIELDS:
        derived[field] = _items(places[field])
    for field in places.keys() & {"entry", "kind"}:
        derived[field] = _value(field, places[field][0])
    if places.keys() & {"dates", "birth", "death"}:
        derived["dates"] = _dates(layout, sample, source, options)
    return derived


def _joined(columns: list[int]) -> Callable[[Cells], str]:
    return lambda cells: " ".join(filter(None, [cells[at].strip() for at in columns]))


def _items(columns: list[int]) -> Callable[[Cells], tuple[str, ...]]:
    return lambda cells: tuple(
        [text for at in columns for item in cells[at].split("|") if (text := item.strip())]
    )


def _value(field: str, at: int) -> Callable[[Cells], str]:
    return lambda cells: known_value(field, cells[at]) or cells[at].strip()


def _dates(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> Callable[[Cells], str]:
    columns = [layout.places.get(field, [-1])[0] for field in ("dates", "birth", "death")]
    seen = years.full_dates(row[at] for row in sample for at in columns if 0 <= at < len(row))
    doubtful = bool(seen) and all(map(years.may_be_serial, seen))
    serial = doubtful and len(seen) > 2
    if serial and not all(map(years.serial_year, seen)):
        raise InputError(
            f"{source}: dates such as {seen[0]} seem to be years that a spreadsheet showed as "
            "days; format the column as numbers, or write the years"
        )
    if doubtful:
        options.notify(
            f"{source}: {seen[0]} is read as the year {years.plain_year(seen[0], serial)}; a year "
            "in a cell formatted as a date shows as a day in 1902-1905, so check such cells"
        )

    only_span = columns[1:] == [-1, -1]

    def dates(cells: Cells) -> str:
        if only_span and (not (span := cells[columns[0]]) or _SPAN(span)):
            return span
        span, birth, death = [years.plain_year(cells[a], serial) if a >= 0 else "" for a in columns]
        return span or years.life_span(birth, death)

    return dates
