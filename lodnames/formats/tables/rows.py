"""Makes Rows from the lines of a table whose columns are known."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, repeat
from typing import Any

from lodnames.authority.countries import find_convention
from lodnames.authority.identifiers import canonical_iri, registry_named
from lodnames.conventions import load_conventions
from lodnames.errors import ConventionError
from lodnames.formats.tables.cells import Line
from lodnames.formats.tables.coauthors import plan_split
from lodnames.formats.tables.columns import (
    DATE_FIELDS,
    FACT_FIELDS,
    JOINED_FIELDS,
    LIST_FIELDS,
    NAME_PARTS,
    Cells,
    Layout,
    is_link_sheet,
    quote_cells,
)
from lodnames.formats.tables.facts import facts_reader
from lodnames.formats.tables.odd_dates import date_repairs
from lodnames.formats.tables.placeholders import Fields, Placeholders
from lodnames.formats.tables.repairs import MakeRows, name_repairs, with_repairs
from lodnames.formats.tables.vocabulary import header_order, known_value, placeholders
from lodnames.formats.tables.years import DateColumns
from lodnames.inputs.encodings import garbling
from lodnames.inputs.streams import ReadOptions, ignore
from lodnames.model import Fact, Row, batches

_NAMING = ("name", "forenames", "surnames", "heading")


def row_maker(
    layout: Layout,
    sample: Sequence[Cells],
    source: str,
    options: ReadOptions,
    missing: Placeholders,
) -> MakeRows:
    """Return a function that makes the Rows of a batch of lines, with one for each co-author."""
    layout, split = plan_split(layout, sample, source, options)
    options = options._replace(order=_order(layout, sample, source, options))
    repairs = [
        *name_repairs(layout, sample, missing.note_in_name),
        *date_repairs(layout, sample, source, options),
    ]
    make_former = None
    if layout.former:
        former, quiet = layout._replace(places=layout.former), options._replace(notify=ignore)
        make_former = _plain_maker(former, sample, source, quiet, Placeholders(source, quiet))
    make_plain = _plain_maker(layout, sample, source, options, missing)
    make_rows = with_repairs(make_plain, make_former, repairs)
    if not split:
        return make_rows
    return lambda lines: chain.from_iterable(
        map(make_rows, batches(chain.from_iterable(map(split, lines))))
    )


def _order(layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions) -> str:
    """Return the order of the whole names: as the user says, or else as their header does."""
    if "name" not in layout.places:
        return ""
    at = layout.places["name"][0]
    order = options.order or header_order(layout.header[at])
    cells = ("".join(row[at : at + 1]).strip() for row in sample)
    if order and not options.order and any(cell and "," not in cell for cell in cells):
        options.notify(
            f"{source}: names without a comma are read with the {order.replace('-', ' ')}, "
            f"as the header {quote_cells([layout.header[at]])} says; --order names the other order"
        )
    return order


def _plain_maker(
    layout: Layout,
    sample: Sequence[Cells],
    source: str,
    options: ReadOptions,
    missing: Placeholders,
) -> MakeRows:
    """The function works column by column, which is twice as fast as working row by row."""
    header, places, stale, review, _ = layout
    width = len(header)
    order, is_links = options.order, is_link_sheet(header)
    blank = Row(source=source, columns=header, links_only=is_links, order=order)._asdict()
    has_parts = order and not places.keys().isdisjoint(NAME_PARTS)
    note_countries = _country_notes(source, options)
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
        if "convention" in fields:
            note_countries(fields)
        if has_parts:  # where the name is empty, its parts are joined in direct order
            fields["order"] = [name and order for name in fields["name"]]
        if review is not None:
            fields["pending"] = list(map(str.strip, columns[review]))
            fields |= _without_stale(fields, stale)
        fields["refusal"] = _refusals(refusals, fields, header)
        values = (fields.get(field, repeat(default)) for field, default in blank.items())
        return map(tuple.__new__, repeat(Row), zip(*values, strict=False))

    return make_rows


def _country_notes(source: str, options: ReadOptions) -> Callable[[Fields], None]:
    seen = {""}

    def note(fields: Fields) -> None:
        countries = []
        for cell in sorted(set(fields["convention"]) - seen):
            with suppress(ConventionError):  # that row is refused later
                countries += [] if find_convention(load_conventions(), cell) else [cell]
                seen.add(cell)
        if countries:
            options.notify(
                f"{source}: lodnames has no convention for {quote_cells(countries, len(countries))}"
                "; those rows follow -c or the default, unless they name a language or "
                "--conventions adds one"
            )

    return note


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
