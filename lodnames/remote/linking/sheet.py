"""The review sheet, a row for each candidate; and the way from it back into the records."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.record import Record
from lodnames.errors import RefusedNameError
from lodnames.formats.reading import read_rows
from lodnames.model import Row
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
    """Of the file that a new sheet would replace."""
    if not sheet.is_file() or sheet.read_bytes().strip() in (b"", ",".join(HEADER).encode()):
        return []
    return list(read_rows(sheet))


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


def with_links(
    rows: Sequence[Row], decisions: Mapping[str, Decision], cataloguer: Cataloguer
) -> Iterator[Row]:
    """The rows with their new links. A sheet's rows go into their record's own, if it has any."""
    ids = [_id_of(row, cataloguer) for row in rows]
    described = {id for id, row in zip(ids, rows, strict=True) if id and not row.links_only}
    links = defaultdict(list, {id: list(decision.links) for id, decision in decisions.items()})
    for id, row in zip(ids, rows, strict=True):
        if row.links_only and id in described:
            links[id] += row.same_as
    for id, row in zip(ids, rows, strict=True):
        if not (row.links_only and id in described):
            yield _linked(row, links[id])


def _id_of(row: Row, cataloguer: Cataloguer) -> str:
    with suppress(RefusedNameError):
        return cataloguer.catalogue(row).id
    return ""


def _linked(row: Row, iris: Sequence[str]) -> Row:
    """A table's cells are changed too, since the outputs that are tables repeat them."""
    if not iris:
        return row
    row = row._replace(same_as=tuple(dict.fromkeys([*row.same_as, *iris])))
    if not row.columns:
        return row
    columns = row.columns if "same_as" in row.columns else (*row.columns, "same_as")
    cells = [*row.cells, *[""] * (len(columns) - len(row.cells))]
    cells[columns.index("same_as")] = " | ".join(row.same_as)
    return row._replace(columns=columns, cells=tuple(cells))
