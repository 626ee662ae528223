"""Rows from a grid of cells, whichever file it came from."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from lodnames.errors import InputError
from lodnames.readers import years
from lodnames.readers.columns import (
    LIST_FIELDS,
    Cells,
    Layout,
    find_layout,
    is_our_output,
    listed,
    parse_choices,
)
from lodnames.readers.dspace import is_dspace, rows_from_dspace
from lodnames.readers.options import ReadOptions
from lodnames.readers.plausibility import is_garbled
from lodnames.readers.vocabulary import header_fields, known_value, word_key
from lodnames.rows import Row

# A line of a table: its number, its cells, and the reason if they could not be told apart.
Line = tuple[int, list[str], str]

SAMPLE = 200  # lines that are looked at before the first is read
_TITLE_LINES = 20
_SLOT = {field: at for at, field in enumerate(Row._fields)}
_NAME, _FORENAMES, _SURNAMES, _HEADING, _DATES, _NUMBER, _CELLS, _REFUSAL, _PENDING = (
    _SLOT[field]
    for field in (
        *("name", "forenames", "surnames", "heading", "dates"),
        *("number", "cells", "refusal", "pending"),
    )
)
_DIGIT = re.compile(r"\d")


class Header(NamedTuple):
    at: int  # among the lines that are not empty
    known: int  # how many of its cells are header words


def find_header(sample: Sequence[Cells], choices: Sequence[str]) -> Header | None:
    """The line with most header words, if what stands above it can be a title."""
    named = {word_key(c) for _, c in parse_choices(choices) if not c.isdecimal()} - {""}
    best = None
    for at, cells in enumerate(sample[:_TITLE_LINES]):
        known = [cell for cell in cells if header_fields(cell) or word_key(cell) in named]
        if is_dspace(cells):
            return Header(at, len(cells))
        if len(known) == 1 and not _heads_alone(known[0], at, sample):
            continue
        if len(known) > (best.known if best else 0):
            best = Header(at, len(known))
        elif known and best and _filled(sample[best.at]) == 1 < _filled(cells):
            best = Header(at, len(known))  # the one above was a title, such as Autores
    return best


def _heads_alone(word: str, at: int, sample: Sequence[Cells]) -> bool:
    """One header word may be data: Autor is also a role."""
    width, column = _filled(sample[at]), sample[at].index(word)
    if width == 1:
        return at < 3 and all(_filled(cells) == 1 for cells in sample[:at])
    repeated = any(c != sample[at] and word in c[column : column + 1] for c in sample[at + 1 :])
    return not repeated and all(_filled(cells) < width for cells in sample[:at])


def _filled(cells: Cells) -> int:
    return sum(1 for cell in cells if cell.strip())


def rows_from_table(lines: Iterable[Line], source: str, options: ReadOptions) -> Iterator[Row]:
    """`lines` leaves out the empty ones."""
    lines = iter(lines)
    first = list(islice(lines, SAMPLE))
    if not first:
        return
    sample = [cells for _, cells, _ in first]
    if found := find_header(sample, options.columns):
        for number, cells, _ in first[: found.at]:
            title = listed([cell for cell in cells if cell.strip()])
            options.notify(f"{source}, row {number}: skipped {title}, above the header")
        header, sample, first = sample[found.at], sample[found.at + 1 :], first[found.at + 1 :]
        if options.format == "dspace" or (is_dspace(header) and not options.columns):
            yield from rows_from_dspace(header, chain(first, lines), source, options)
            return
        layout = find_layout(header, sample, options.columns, source)
        note_unused(layout, source, options)
    else:
        layout = _without_header(sample, source, options)
    make_row = row_maker(layout, sample, source, options)
    for number, cells, refusal in chain(first, lines):
        yield make_row(number, cells, refusal)


def note_unused(layout: Layout, source: str, options: ReadOptions) -> None:
    if layout.unused and not is_our_output(layout.header):
        options.notify(
            f"{source}: columns not used: {listed(layout.unused)}; --column FIELD=HEADER uses one"
        )


def _without_header(sample: Sequence[Cells], source: str, options: ReadOptions) -> Layout:
    width = max(map(len, sample))
    choices = options.columns or [str(_name_column(sample, source) + 1)]
    if not all(column.isdecimal() or not column for _, column in parse_choices(choices)):
        find_layout(sample[0], (), choices, source)  # names the header that is missing
    header = [f"column {at + 1}" for at in range(width)]
    layout = find_layout(header, sample, choices, source)
    for field, columns in layout.places.items():
        header[columns[0]] = field
    if max(map(_filled, sample)) > 1 and not options.columns:
        options.notify(
            f"{source}: has no header, so only column {choices[0]} is used, as the name; "
            "--column FIELD=NUMBER uses others"
        )
    return layout._replace(header=tuple(header))


def _name_column(sample: Sequence[Cells], source: str) -> int:
    """The one column of words, where all the others hold figures."""
    filled = [(at, cell) for cells in sample for at, cell in enumerate(cells) if cell.strip()]
    candidates = {at for at, _ in filled}
    if len(candidates) > 1:
        candidates = {at for at, cell in filled if not _DIGIT.search(cell)}
    if len(candidates) != 1:
        raise InputError(
            f"{source}: has no header that we know; its first row is {listed(sample[0])}. "
            "Choose the names with --column, by header or number (as in --column 2, or "
            "--column surnames=1 --column forenames=2), or use --from text for one name a line"
        )
    return candidates.pop()


def row_maker(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> Callable[[int, list[str], str], Row]:
    """The function from a line to its Row. It runs for every line, so it does only what is due."""
    header, places, stale, review = layout
    width, repeated_header = len(header), list(header)
    blank: list[Any] = list(Row(source=source, columns=header))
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
        if is_garbled(values[_NAME] + values[_FORENAMES] + values[_SURNAMES] + values[_HEADING]):
            refusal = refusal or GARBLED
        elif cells == repeated_header:
            refusal = "repeats the header"
        values[_NUMBER], values[_CELLS], values[_REFUSAL] = number, tuple(cells), refusal
        return Row._make(values)

    return make_row


GARBLED = "the name has garbled accents (UTF-8 that was once read as a code page); retype it"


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
    for field in ("name", "forenames", "surnames"):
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

    def dates(cells: Cells) -> str:
        span, birth, death = [years.plain_year(cells[a], serial) if a >= 0 else "" for a in columns]
        return span or years.life_span(birth, death)

    return dates
