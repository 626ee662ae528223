"""Reads the lines of a table, whichever format they came from, by what its header shows."""

import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from lodnames.authority.identifiers import registry_named
from lodnames.errors import InputError
from lodnames.formats.tables.cells import SAMPLE, Line
from lodnames.formats.tables.columns import (
    Cells,
    Layout,
    find_layout,
    is_link_sheet,
    is_our_output,
    parse_choices,
    quote_cells,
)
from lodnames.formats.tables.dspace import rows_from_dspace
from lodnames.formats.tables.former_ids import settle_ids, with_settled_ids
from lodnames.formats.tables.full_dates import with_full_dates
from lodnames.formats.tables.headers import count_filled, find_header, join_header_rows
from lodnames.formats.tables.placeholders import Placeholders
from lodnames.formats.tables.rows import row_maker
from lodnames.formats.tables.vocabulary import export_of, is_dspace
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row, batches

_DIGIT = re.compile(r"\d")
_MOST_NAMED = 100  # columns in a note


class Table(NamedTuple):
    titles: list[Line]  # the lines above the header
    header: Cells
    sample: list[list[str]]  # the cells of the first lines below the header
    lines: Iterator[Line]  # all the lines below the header
    layout: Layout | None = None  # set if the file has no header, and we made one
    header_lines: Sequence[Line] = ()  # set if it has two: first the one that would serve alone


def find_table(lines: Iterable[Line], source: str, options: ReadOptions) -> Table | None:
    """Split the lines into titles, header and body. Return None if there are no lines."""
    lines = iter(lines)
    first = list(islice(lines, SAMPLE))
    if not first:
        return None
    sample = [cells for _, cells, _ in first]
    if found := find_header(sample, options.columns):
        if joined := join_header_rows(found, sample):
            at, header = joined
            both = sorted(first[at : at + 2], key=lambda line: line is not first[found.at])
            body = chain(first[at + 2 :], lines)
            return Table(first[:at], header, sample[at + 2 :], body, None, both)
        body = chain(first[found.at + 1 :], lines)
        return Table(first[: found.at], sample[found.at], sample[found.at + 1 :], body)
    layout = _layout_without_header(sample, source, options)
    return Table([], layout.header, sample, chain(first, lines), layout)


def rows_from_table(lines: Iterable[Line], source: str, options: ReadOptions) -> Iterator[Row]:
    """Read the rows of a table. `lines` must leave out the empty lines."""
    rows = chain.from_iterable(_read_when_asked(lines, source, options))
    return with_full_dates(rows, source, options) if options.full_dates else rows


def _read_when_asked(
    lines: Iterable[Line], source: str, options: ReadOptions
) -> Iterator[Iterator[Row]]:
    if not (table := find_table(lines, source, options)):
        return
    titles, header, sample, body, layout, header_lines = table
    for number, cells, _ in titles:
        title = quote_cells([cell for cell in cells if cell.strip()])
        options.notify(f"{source}, row {number}: skipped {title}, above the header")
    if rows := _rows_of_publications(table, source, options):
        yield rows
        return
    if layout is None:
        layout = find_layout(header, sample, options.columns, source)
        note_columns(layout, sample, source, options)
    if header_lines:
        numbers = " and ".join(map(str, sorted(number for number, _, _ in header_lines)))
        options.notify(f"{source}: rows {numbers} are read as one header: {quote_cells(header)}")
        with suppress(InputError):
            alone = find_layout(header_lines[0][1], sample, options.columns, source)
            layout = layout._replace(former=alone.former or alone.places)
    if is_dspace(header):
        options = options._replace(split=options.split or "||")
    make_rows = row_maker(layout, sample, source, options, Placeholders(source, options))
    yield with_settled_ids(chain.from_iterable(map(make_rows, batches(body))))


def _rows_of_publications(table: Table, source: str, options: ReadOptions) -> Iterator[Row] | None:
    """Read an export that we know, unless --column asks for more than its names."""
    header, fields = table.header, {field for field, _ in parse_choices(options.columns)}
    if table.layout or (fields - {"name"} and options.format != "dspace") or is_our_output(header):
        return None
    if options.format == "dspace" or is_dspace(header):
        return with_settled_ids(
            rows_from_dspace(header, table.sample, table.lines, source, options)
        )
    if export := export_of(header):
        from lodnames.formats.bibliographies.exports import rows_from_export

        return settle_ids(
            rows_from_export(export, header, table.lines, source, options), shares=True
        )
    return None


def note_columns(
    layout: Layout, sample: Sequence[Cells], source: str, options: ReadOptions
) -> None:
    """Name the columns that are left out, and those that are used although they have no header."""
    if is_our_output(layout.header) or is_link_sheet(layout.header):
        return
    for field, columns in layout.places.items() if layout.former else ():
        for at in (at for at in columns if not layout.header[at].strip()):
            choice = f"name={columns[0] + 1}" if field == "name" else f"{field}="
            options.notify(
                f"{source}: column {at + 1} has no header, and is read as more of the column "
                f"before it; --column {choice} leaves it out"
            )
    if layout.former and "place" in layout.former.keys() - layout.places.keys():
        at = layout.former["place"][0]
        options.notify(
            f'{source}: "{layout.header[at]}" is taken as a place of publication; if it is a part '
            f"of the names, add --column place={at + 1}"
        )
    if unused := layout.unused(sample):
        links = (f"same_as={shlex.quote(text)}" for text in unused if registry_named(text))
        options.notify(
            f"{source}: columns not used: {quote_cells(unused, _MOST_NAMED)}; "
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
