"""With --full-dates, the days and months in a table's date cells become facts."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator

from lodnames.conventions import load_conventions
from lodnames.dates import read_full_dates
from lodnames.dates.days import split_days
from lodnames.formats.tables.years import names_a_day
from lodnames.inputs.streams import ReadOptions
from lodnames.model import Fact, Row, batches
from lodnames.text import tidy

EVENTS = ("birth", "death")
_SPANS = {"birth": "{}-", "death": "-{}", "dates": "{}"}  # how each column's cell gives a life


def with_full_dates(rows: Iterable[Row], source: str, options: ReadOptions) -> Iterator[Row]:
    """Turn the date cells that the rows hold as facts into dates in EDTF.

    The rows wait on disk, because only the last may show whether days come before months.
    """
    proofs: dict[str, str] = {}  # for each order, the first cell that can have no other
    is_needed, count = False, 0
    with tempfile.TemporaryFile() as spool:
        for batch in batches(rows):
            for cell in (f.value for row in batch for f in row.facts if f.mapping in _SPANS):
                for day in split_days(tidy(cell))[1].values():
                    is_needed |= day.is_ambiguous
                    if day.order and day.exists:
                        proofs.setdefault(day.order, cell)
            pickle.dump(batch, spool)
            count += 1
        order = next(iter(proofs)) if len(proofs) == 1 else ""
        if order and is_needed:
            options.notify(f"{source}: dates are read with the {order}, as in {proofs[order]}")
        spool.seek(0)
        for _ in range(count):
            yield from (_dated(row, order) for row in pickle.load(spool))


def _dated(row: Row, order: str) -> Row:
    cells = {fact.mapping: tidy(fact.value) for fact in row.facts if fact.mapping in _SPANS}
    dates: dict[str, str] = {}
    for column, cell in cells.items():
        dates |= _full_dates(column, cell, order)
    others = (fact for fact in row.facts if fact.mapping not in _SPANS)
    return row._replace(facts=(*others, *(Fact(e, dates[e]) for e in EVENTS if e in dates)))


def _full_dates(column: str, cell: str, order: str) -> dict[str, str]:
    """Return the events that have a month. A day that cannot be read is given as it was typed."""
    span = _SPANS[column].format(cell.strip("-") if column in EVENTS else cell)
    years, dates = (
        read_full_dates(text, load_conventions().get(), order)
        for text in (split_days(span)[0], span)
    )
    if not (years and dates):
        return {column: cell} if column in EVENTS and names_a_day(cell) else {}
    return {e: getattr(dates, e) for e in EVENTS if getattr(dates, e) != getattr(years, e)}
