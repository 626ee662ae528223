"""Look up every record in every service, and decide its links."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.kinds import PERSON
from lodnames.authority.links import Identifier
from lodnames.authority.record import Record
from lodnames.errors import RemoteError
from lodnames.remote.linking.decision import (
    Decision,
    Findings,
    Match,
    decide,
    identifiers,
)
from lodnames.remote.search import Candidate, SearchQuery, Service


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
