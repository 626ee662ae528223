"""Every record looked up in every service."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.record import Record
from lodnames.errors import RemoteError
from lodnames.remote.linking.decision import (
    Decision,
    Findings,
    Identifier,
    Match,
    decide,
    identifiers,
)
from lodnames.remote.search import Candidate, SearchQuery, Service


@dataclass
class Linking:
    """Records go by their ids."""

    decisions: dict[str, Decision] = field(default_factory=dict)
    # For each service that failed, the records that it could not be asked about, and why.
    failures: dict[Service, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    unmatched: int = 0  # records with no link, whose name every service said it does not know


def link_records(
    records: Sequence[Record],
    services: Sequence[Service],
    cataloguer: Cataloguer,
    advance: Callable[[int], None] = lambda records: None,
) -> Linking:
    linking, findings = Linking(), {}
    current = [record for record in records if not record.deprecated]
    for record in records:
        if not (record.deprecated or record.is_family):
            sought = SearchQuery(record, cataloguer.parser(record.convention.tag))
            found = findings[record.id] = _look_up(sought, services, linking)
            linking.unmatched += not (found.unavailable or found.matches or found.links)
            linking.decisions[record.id] = decide(found)
        advance(1)
    claims = Counter(i for r in current for i in _claimed(r, linking.decisions.get(r.id)))
    for id, decision in linking.decisions.items():
        if any(claims[Identifier.of(iri)] > 1 for iri in decision.links):
            wary = decide(findings[id], "another of our records matches the same person")
            own = (iri for iri in wary.links if claims[Identifier.of(iri)] == 1)
            linking.decisions[id] = wary._replace(links=tuple(own))
    return linking


def _look_up(sought: SearchQuery, services: Sequence[Service], linking: Linking) -> Findings:
    links = (*sought.record.identities, *sought.record.matches)
    accepted: list[Candidate] = []
    matches: list[Match] = []
    unavailable: list[str] = []
    is_complete = True
    for service in services:
        try:
            found = service.find(sought)
            accepted += service.linked(links, sought)
        except RemoteError as error:
            # Half an answer is none: the half that is missing may hold a namesake.
            linking.failures[service][sought.record.id] = str(error)
            unavailable.append(service.label)
            continue
        matches += (Match.of(candidate, sought) for candidate in found.candidates)
        is_complete &= found.is_complete
    return Findings(links, accepted, matches, is_complete, unavailable)


def _claimed(record: Record, decision: Decision | None) -> set[Identifier]:
    return identifiers([*record.identities, *record.matches, *(decision.links if decision else ())])
