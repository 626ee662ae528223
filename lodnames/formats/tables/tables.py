"""Rows from a grid of cells, whichever file it came from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from lodnames.errors import InputError
from lodnames.formats.tables.columns import (
    Cells,
    Layout,
    find_layout,
    is_link_sheet,
    is_our_output,
    listed,
    parse_choices,
)
from lodnames.formats.tables.dspace import is_dspace, rows_from_dspace
from lodnames.formats.tables.headers import filled, find_header
from lodnames.formats.tables.lines import SAMPLE, Line
from lodnames.formats.tables.row_maker import Placeholders, row_maker
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Row, batches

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
    layout = _without_header(sample, source, options)
    return Table([], layout.header, sample, chain(first, lines), layout)


def rows_from_table(lines: Iterable[Line], source: str, options: ReadOptions) -> Iterator[Row]:
    """Read the rows of a table. `lines` must leave out the empty lines."""
    if not (table := find_table(lines, source, options)):
        return
    titles, header, sample, body, layout = table
    for number, cells, _ in titles:
        title = listed([cell for cell in cells if cell.strip()])
        options.notify(f"{source}, row {number}: skipped {title}, above the header")
    if layout is None:
        if options.format == "dspace" or (is_dspace(header) and not options.columns):
            yield from rows_from_dspace(header, body, source, options)
            return
        layout = find_layout(header, sample, options.columns, source)
        note_unused(layout, source, options)
    make_rows = row_maker(layout, sample, source, options, Placeholders(source, options))
    yield from chain.from_iterable(map(make_rows, batches(body)))


def note_unused(layout: Layout, source: str, options: ReadOptions) -> None:
    if layout.unused and not (is_our_output(layout.header) or is_link_sheet(layout.header)):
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
    if max(map(filled, sample)) > 1 and not options.columns:
        options.notify(
            f"{source}: has no header, so only column {choices[0]} is used, as the name; "
            "--column FIELD=NUMBER uses others"
        )
    return layout._replace(header=tuple(header))


def _name_column(sample: Sequence[Cells], source: str) -> int:
    """The one column of words, where all the others hold figures."""
    texts = [(at, cell) for cells in sample for at, cell in enumerate(cells) if cell.strip()]
    candidates = {at for at, _ in texts}
    if len(candidates) > 1:
        candidates = {at for at, cell in texts if not _DIGIT.search(cell)}
    if len(candidates) != 1:
        raise InputError(
            f"{source}: has no header that we know; its first row is {listed(sample[0])}. "
            "Choose the names with --column, by header or number (as in --column 2, or "
            "--column surnames=1 --column forenames=2), or use --from text for one name a line"
        )
    return candidates.pop()
