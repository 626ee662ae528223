"""Makes Rows from the lines of a table, whichever format they came from."""

import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

from lodnames.authority.identifiers import canonical_iri, registry_named
from lodnames.errors import InputError
from lodnames.formats.tables.cells import SAMPLE, Line
from lodnames.formats.tables.columns import (
    DATE_FIELDS,
    FACT_FIELDS,
    JOINED_FIELDS,
    LIST_FIELDS,
    Cells,
    Layout,
    count_filled,
    find_header,
    find_layout,
    is_link_sheet,
    is_our_output,
    parse_choices,
    quote_cells,
)
from lodnames.formats.tables.dspace import is_dspace, rows_from_dspace
from lodnames.formats.tables.facts import facts_reader
from lodnames.formats.tables.full_dates import with_full_dates
from lodnames.formats.tables.placeholders import Fields, Placeholders
from lodnames.formats.tables.vocabulary import known_value, placeholders
from lodnames.formats.tables.years import DateColumns
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Fact, Row, batches

MakeRows = Callable[[Sequence[Line]], Iterator[Row]]

_NAMING = ("name", "forenames", "surnames", "heading")
_DIGIT = re.compile(r"\d")


class Table(NamedTuple):
    titles: list[Line]  # the lines above the header
    header: Cells
    sample: list[list[str]]  # the cells of the first lines below the header
    lines: Iterator[Line]  # all the lines below the header
    layout: Layout | None = None  # set if the file has no header, and we made one


def find_table(lines: Iterable[Line], source: str, options: ReadOptions) -> Table | None:
    """Split the lines into titles, header and body. Return None if there are no lines."""
    lines = iter(lines)
    first = list(islice(lines, SAMPLE))
    if not first:
        return None
    sample = [cells for _, cells, _ in first]
    if found := find_header(sample, options.columns):
        body = chain(first[found.at + 1 :], lines)
        return Table(first[: found.at], sample[found.at], sample[found.at + 1 :], body)
    layout = _layout_without_header(sample, source, options)
    return Table([], layout.header, sample, chain(first, lines), layout)


def rows_from_table(lines: Iterable[Line], source: str, options: ReadOptions) -> Iterator[Row]:
    """Read the rows of a table. `lines` must leave out the empty lines."""
    rows = chain.from_iterable(_row_batches(lines, source, options))
    return with_full_dates(rows, source, options) if options.full_dates else rows


def _row_batches(
    lines: Iterable[Line], source: str, options: ReadOptions
) -> Iterator[Iterator[Row]]:
    if not (table := find_table(lines, source, options)):
        return
    titles, header, sample, body, layout = table
    for number, cells, _ in titles:
        title = quote_cells([cell for cell in cells if cell.strip()])
        options.notify(f"{source}, row {number}: skipped {title}, above the header")
    if layout is None:
        if options.format == "dspace" or (is_dspace(header) and not options.columns):
            yield rows_from_dspace(header, body, source, options)
            return
        layout = find_layout(header, sample, options.columns, source)
        note_unused(layout, source, options)
    make_rows = row_maker(layout, sample, source, options, Placeholders(source, options))
    yield from map(make_rows, batches(body))


def note_unused(layout: Layout, source: str, options: ReadOptions) -> None:
    if layout.unused and not (is_our_output(layout.header) or is_link_sheet(layout.header)):
        links = (f"same_as={shlex.quote(text)}" for text in layout.unused if registry_named(text))
        options.notify(
            f"{source}: columns not used: {quote_cells(layout.unused)}; "
            f"--column {next(links, 'FIELD=HEADER')} uses one"
        )


def _layout_without_header(sample: Sequence[Cells], source: str, options: ReadOptions) -> Layout:
    width = max(map(len, sample))
    choices = options.columns or [str(_name_column(sample, source) + 1)]
    if not all(column.isdecimal() or not column for _, column in parse_choices(choices)):
        find_layout(sample[0], (), choices, source)  # raises an error that names the header
    header = [f"column {at + 1}" for at in range(width)]
    layout = find_layout(header, sample, choices, source)
    for field, columns in layout.places.items():
        header[columns[0]] = field
    if max(map(count_filled, sample)) > 1 and not options.columns:
        options.notify(
            f"{source}: has no header, so only column {choices[0]} is used, as the name; "
            "--column FIELD=NUMBER uses others"
        )
    return layout._replace(header=tuple(header))


def _name_column(sample: Sequence[Cells], source: str) -> int:
    """Find the only column of words in a table whose other columns hold figures."""
    texts = [(at, cell) for cells in sample for at, cell in enumerate(cells) if cell.strip()]
    candidates = {at for at, _ in texts}
    if len(candidates) > 1:
        candidates = {at for at, cell in texts if not _DIGIT.search(cell)}
    if len(candidates) != 1:
        raise InputError(
            f"{source}: has no header that we know; its first row is {quote_cells(sample[0])}. "
            "Choose the names with --column, by header or number (as in --column 2, or "
            "--column surnames=1 --column forenames=2), or use --from text for one name a line"
        )
    return candidates.pop()


def row_maker(
    layout: Layout,
    sample: Sequence[Cells],
    source: str,
    options: ReadOptions,
    missing: Placeholders,
) -> MakeRows:
    """Return a function that makes the Rows of a batch of lines.

    It works column by column, which is twice as fast as working row by row.
    """
    header, places, stale, review = layout
    width = len(header)
    blank = Row(source=source, columns=header, links_only=is_link_sheet(header))._asdict()
    derived = _derived_fields(layout, sample, source, options)
    copied = {f: at[0] for f, at in places.items() if f in blank and f not in derived}

    def make_rows(lines: Sequence[Line]) -> Iterator[Row]:
        numbers, grid, refusals = zip(*lines, strict=True)
        if set(map(len, grid)) != {width}:
            numbers, grid, refusals = zip(*map(_fit_to_header, lines, repeat(width)), strict=True)
        columns = list(zip(*grid, strict=True))
        fields: Fields = {"number": numbers, "cells": list(map(tuple, grid))}
        fields |= {field: list(map(str.strip, columns[at])) for field, at in copied.items()}
        fields |= {field: list(map(derive, grid)) for field, derive in derived.items()}
        missing.remove(fields)
        if review is not None:
            fields["pending"] = list(map(str.strip, columns[review]))
            fields |= _without_stale(fields, stale)
        fields["refusal"] = _refusals(refusals, fields, header)
        values = (fields.get(field, repeat(default)) for field, default in blank.items())
        return map(tuple.__new__, repeat(Row), zip(*values, strict=False))

    return make_rows


def _fit_to_header(line: Line, width: int) -> Line:
    """Give the line as many cells as the header. Extra cells go in the last, to stay visible."""
    number, cells, refusal = line
    if len(cells) <= width:
        return number, cells + [""] * (width - len(cells)), refusal
    if not "".join(cells[width:]).strip():
        return number, cells[:width], refusal
    cause = f"has {len(cells)} cells, but the header has {width}; is a separator unquoted?"
    return number, [*cells[: width - 1], ",".join(cells[width - 1 :])], refusal or cause


def _without_stale(fields: Fields, stale: Sequence[str]) -> Fields:
    """Empty the stale fields in each line that has both a name and a heading."""
    if "name" not in fields or "heading" not in fields:
        return {}
    whole = list(map(all, zip(fields["name"], fields["heading"], strict=True)))
    return {
        field: ["" if both else cell for both, cell in zip(whole, fields[field], strict=True)]
        for field in fields.keys() & stale
    }


def _refusals(given: Sequence[str], fields: Fields, header: tuple[str, ...]) -> Sequence[str]:
    columns = [fields[field] for field in _NAMING if field in fields]
    # Bad rows are rare, so check the whole batch before checking each row.
    if header not in fields["cells"] and not garbling(" ".join(map(" ".join, columns))):
        return given
    names = map(" ".join, zip(*columns, strict=True))
    return [
        "repeats the header" if cells == header else refusal or garbling(name)
        for refusal, name, cells in zip(given, names, fields["cells"], strict=True)
    ]


def _derived_fields(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> dict[str, Callable[[Cells], object]]:
    """Return a function for each field that is not simply a copy of one cell."""
    places = layout.places
    derived: dict[str, Callable[[Cells], Any]] = {}
    for field in JOINED_FIELDS:
        if len(places.get(field, ())) > 1:
            derived[field] = _join_cells(places[field])
    if "forename2" in places:
        derived["forenames"] = _join_cells(places.get("forenames", []) + places["forename2"])
    if "surname1" in places or "surname2" in places:
        first = places.get("surname1") or places.get("surnames", [])
        parts = _join_cells(first + places.get("surname2", []))
        whole = _join_cells(places.get("surnames", []) if "surname1" in places else [])
        derived["surnames"] = lambda cells: whole(cells) or parts(cells)
    for field in places.keys() & LIST_FIELDS:
        derived[field] = _split_items(places[field])
    for field in places.keys() & {"same_as", "identities"}:
        derived[field] = _links(places[field], layout.header)
    for field in places.keys() & {"entry", "kind"}:
        derived[field] = _known_value(field, places[field][0])
    if places.keys() & FACT_FIELDS:
        derived["facts"] = facts_reader(places, derived.get("kind", lambda cells: ""))
    if places.keys() & DATE_FIELDS:
        dates = DateColumns(layout, sample, source, options)
        derived["dates"] = dates.years
        if options.full_dates:
            facts: Callable[[Cells], tuple[Fact, ...]] = derived.get("facts", lambda cells: ())
            derived["facts"] = lambda cells: facts(cells) + dates.as_typed(cells)
    if layout.review is not None and (shown := _shown_columns(layout.header)):
        derived["sheet_record"] = _sheet_record(shown)
    return derived


def _shown_columns(header: Cells) -> list[int]:
    return [header.index(result) for result in ("uri", "variants") if result in header]


def _sheet_record(columns: list[int]) -> Callable[[Cells], str]:
    """A row that was refused, or typed in later, has no results. It shows a record of its own."""
    results = _split_items(columns)
    return lambda cells: "|".join(results(cells) or cells)


def _join_cells(columns: list[int]) -> Callable[[Cells], str]:
    return lambda cells: " ".join(filter(None, [cells[at].strip() for at in columns]))


def _split_items(columns: list[int]) -> Callable[[Cells], tuple[str, ...]]:
    return lambda cells: tuple(
        [text for at in columns for item in cells[at].split("|") if (text := item.strip())]
    )


def _links(columns: list[int], header: Cells) -> Callable[[Cells], tuple[str, ...]]:
    """A header such as "ORCID" says whose the bare identifiers below it are."""
    readers = [(_split_items([at]), registry_named(header[at])) for at in columns]
    return lambda cells: tuple(
        text if text.lower() in placeholders() else canonical_iri(text, registry)
        for items, registry in readers
        for text in items(cells)
    )


def _known_value(field: str, at: int) -> Callable[[Cells], str]:
    return lambda cells: known_value(field, cells[at]) or cells[at].strip()
