"""Look up every record in every service, and keep the doubtful links for review.

The review sheet has a row for each candidate. Those that the cataloguer accepts become links.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.file import Compilation
from lodnames.authority.identifiers import Identifier
from lodnames.authority.kinds import PERSON
from lodnames.authority.record import Record
from lodnames.errors import RemoteError
from lodnames.formats.reading import read_file
from lodnames.model import Input, Row, as_row
from lodnames.remote.decision import Decision, Findings, Match, decide, identifiers
from lodnames.remote.search import Candidate, SearchQuery, Service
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


@dataclass
class Linking:
    """The result of a run. Records are given by their ids."""

    decisions: dict[str, Decision] = field(default_factory=dict)
    # For each service that failed, this holds the cause for each record.
    failures: dict[Service, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    unmatched: int = 0  # records that have no link, and whose name no service knows


def link_records(
    records: Sequence[Record],
    services: Sequence[Service],
    cataloguer: Cataloguer,
    advance: Callable[[int], None] = lambda records: None,
) -> Linking:
    linking, findings = Linking(), {}
    current = [record for record in records if not record.deprecated]
    for record in records:
        if record.kind == PERSON and not record.deprecated:
            query = SearchQuery(record, cataloguer.context(record.convention.tag))
            found = findings[record.id] = _look_up(query, services, linking)
            if not (found.unavailable or found.matches or found.links):
                linking.unmatched += 1
            linking.decisions[record.id] = decide(found)
        advance(1)
    _withdraw_shared_links(linking, findings, current)
    return linking


def _withdraw_shared_links(
    linking: Linking, findings: Mapping[str, Findings], current: Sequence[Record]
) -> None:
    """Send a new link to review if another of our records has it, or would get it too."""
    claims = Counter(i for r in current for i in _claimed(r, linking.decisions.get(r.id)))
    for id, decision in linking.decisions.items():
        if any(claims[Identifier.of(iri)] > 1 for iri in decision.links):
            revised = decide(findings[id], "another of our records matches the same person")
            own = (iri for iri in revised.links if claims[Identifier.of(iri)] == 1)
            linking.decisions[id] = revised._replace(links=tuple(own))


def _look_up(query: SearchQuery, services: Sequence[Service], linking: Linking) -> Findings:
    links = (*query.record.identities, *query.record.matches)
    accepted: list[Candidate] = []
    matches: list[Match] = []
    unavailable: list[str] = []
    is_complete = True
    for service in services:
        try:
            found = service.find(query)
            accepted += service.linked(links, query)
        except RemoteError as error:
            # A partial answer is discarded, because the missing part may hold a namesake.
            linking.failures[service][query.record.id] = str(error)
            unavailable.append(service.label)
            continue
        matches += (Match.of(candidate, query) for candidate in found.candidates)
        is_complete &= found.is_complete
    return Findings(links, accepted, matches, is_complete, unavailable)


def _claimed(record: Record, decision: Decision | None) -> set[Identifier]:
    return identifiers([*record.identities, *record.matches, *(decision.links if decision else ())])


def is_accepted(row: Row) -> bool:
    """Tell whether the cataloguer has written a link in this row of a review sheet."""
    return row.links_only and bool(row.same_as)


def rows_in(sheet: Path) -> list[Row]:
    """Return the rows of the file that a new sheet would replace."""
    if not sheet.is_file() or sheet.read_bytes().strip() in (b"", ",".join(HEADER).encode()):
        return []
    return list(map(as_row, read_file(sheet)))


def review_table(
    records: Iterable[Record], decisions: Mapping[str, Decision], earlier: Iterable[Row]
) -> Iterator[Sequence[str]]:
    """Yield the rows of the new sheet. It keeps the accepted rows of the sheet that it replaces."""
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
