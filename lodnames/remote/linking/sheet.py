"""The review sheet of `link` has a row for each candidate. Accepted ones become links."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.file import Compilation
from lodnames.authority.record import Record
from lodnames.formats.reading import read_file
from lodnames.model import Input, Row, as_row
from lodnames.remote.linking.decision import Decision
from lodnames.text import printable

HEADER = (
    "id",
    "convention",
    "heading",
    "same_as",
    "candidate",
    "service",
    "candidate_name",
    "candidate_dates",
    "description",
    "evidence",
)


def is_accepted(row: Row) -> bool:
    """Whether it is a row of a review sheet in which the cataloguer has written a link."""
    return row.links_only and bool(row.same_as)


def rows_in(sheet: Path) -> list[Row]:
    """Return the rows of the file that a new sheet would replace."""
    if not sheet.is_file() or sheet.read_bytes().strip() in (b"", ",".join(HEADER).encode()):
        return []
    return list(map(as_row, read_file(sheet)))


def review_table(
    records: Iterable[Record], decisions: Mapping[str, Decision], earlier: Iterable[Row]
) -> Iterator[Sequence[str]]:
    """What was accepted in the sheet that this one replaces stays in it."""
    yield HEADER
    for row in filter(is_accepted, earlier):
        cells = dict(zip(row.columns, row.cells, strict=False))
        yield [cells.get(header, "") for header in HEADER]
    for record in records:
        ours = (record.id, record.convention.tag, record.heading.text, "")
        for match in decisions[record.id].for_review if record.id in decisions else ():
            c = match.candidate
            theirs = (c.iri, c.service, c.name, str(c.life), c.description, match.evidence)
            yield (*ours, *map(printable, theirs))


def apply_accepted(
    items: Sequence[Input], cataloguer: Cataloguer
) -> tuple[list[Input], list[Record], dict[str, list[str]]]:
    """Return the inputs, their records, and by id the links that a review sheet has accepted.

    A sheet's row is left out of the inputs if its record is among them.
    """
    file = Compilation(items, cataloguer)
    ids = [result.id if isinstance(result, Record) else "" for result in file.results]
    rows = list(map(as_row, items))
    described = {id for id, row in zip(ids, rows, strict=True) if id and not row.links_only}
    kept: list[Input] = []
    links: dict[str, list[str]] = {}
    for item, row, id in zip(items, rows, ids, strict=True):
        if not (row.links_only and id in described):
            kept.append(item)
        elif row.same_as:
            links.setdefault(id, []).extend(row.same_as)
    return kept, file.records, links
