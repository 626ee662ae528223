"""Decide which of a record's matches are linked, and which are left to the cataloguer."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from lodnames.authority.identifiers import Identifier
from lodnames.authority.matching import compact_key
from lodnames.dates import Agreement, Lifespan
from lodnames.remote.search import Candidate, SearchQuery

_EVIDENCE = {
    Agreement.BOTH_YEARS: "the name and both years agree",
    Agreement.ONE_YEAR: "the name and one year agree",
    Agreement.UNCERTAIN: "the name agrees, and the dates are too uncertain to tell",
    Agreement.UNDATED: "the name agrees, and there are no dates to compare",
    Agreement.PARTIAL: "the name agrees, and the dates differ in part",
    Agreement.DIFFERENT: "the name agrees, but the dates differ",
}


def identifiers(iris: Iterable[str]) -> set[Identifier]:
    return set(map(Identifier.of, iris))


def identifiers_conflict(one: set[Identifier], other: set[Identifier]) -> bool:
    """Tell whether some registry has both, under different identifiers."""
    known = {i.registry for i in one} & {i.registry for i in other}
    return bool(known - {i.registry for i in one & other} - {""})


class Match(NamedTuple):
    """A candidate, with the evidence that it is our person."""

    candidate: Candidate
    agreement: Agreement
    obstacle: str = ""  # why it is not linked although its name and dates agree

    @classmethod
    def of(cls, candidate: Candidate, query: SearchQuery) -> "Match":
        agreement = query.life.agreement(candidate.life)
        return cls(
            candidate, agreement, candidate.caveat or _weak_name(candidate, agreement, query)
        )

    @property
    def agrees(self) -> bool:
        return self.agreement <= Agreement.ONE_YEAR

    @property
    def identifier(self) -> Identifier:
        return Identifier.of(self.candidate.iri)

    @property
    def identity(self) -> set[Identifier]:
        """Return all the identifiers that the service gives for this person."""
        candidate = self.candidate
        return identifiers([candidate.iri, *candidate.identifiers, *candidate.mentions])

    @property
    def evidence(self) -> str:
        return "; ".join(filter(None, [_EVIDENCE[self.agreement], self.obstacle]))


def _weak_name(candidate: Candidate, agreement: Agreement, query: SearchQuery) -> str:
    """Say why one equal year is not enough for this name, or return an empty text."""
    if agreement is not Agreement.ONE_YEAR:
        return ""
    name = query.read(candidate.name)
    if sum(len(compact_key(word)) > 1 for word in name.direct_order.replace(".", " ").split()) < 2:
        return "one year is too little for so short a name"
    ours, theirs = compact_key(query.record.fuller_form), compact_key(name.fuller_addition)
    if ours and theirs and ours not in theirs and theirs not in ours:
        return "the fuller forms of the name differ"
    return ""


class Findings(NamedTuple):
    """What the services say about one record."""

    links: tuple[str, ...]  # the links that it has already
    accepted: Sequence[Candidate]  # the people behind those links, if a service knows them
    matches: Sequence[Match]
    is_complete: bool = True
    unavailable: Sequence[str] = ()  # the services that failed


class Decision(NamedTuple):
    links: tuple[str, ...]  # the new ones
    for_review: tuple[Match, ...]


def decide(findings: Findings, objection: str = "") -> Decision:
    """Choose the new links. If there is an `objection`, no match by name and dates is linked."""
    matches = sorted(findings.matches, key=lambda match: match.agreement)
    refuted = {i for m in matches if m.agreement is Agreement.DIFFERENT for i in m.identity}
    unfit = {match.identifier for match in matches if match.candidate.caveat}
    inherited = _further_links(findings.accepted, identifiers(findings.links), unfit)
    held = identifiers([*findings.links, *inherited])
    objection = objection or _ambiguity(matches, findings.is_complete)

    def check(match: Match) -> Match:
        obstacle = (
            objection
            or _obstacle(match, matches, held, refuted)
            or _unchecked(match, findings.unavailable)
        )
        return match._replace(obstacle=match.obstacle or obstacle)

    matches = [check(match) if match.agrees else match for match in matches]
    sure = [m.candidate for m in matches if m.agrees and not m.obstacle]
    new = [c.iri for c in sure if Identifier.of(c.iri) not in held]
    new += _further_links(sure, held | identifiers(new), refuted | unfit)
    links = (*inherited, *new)
    matches += _alternatives([*findings.accepted, *sure], matches)
    return Decision(links, _for_review(matches, held | identifiers(links)))


def _ambiguity(matches: Sequence[Match], is_complete: bool) -> str:
    """Say why no match is sure. A namesake in one service affects the matches in all of them."""
    if not is_complete:
        return "the name has more bearers than could be read"
    both_years = any(match.agreement is Agreement.BOTH_YEARS for match in matches)
    weakest = Agreement.ONE_YEAR if both_years else Agreement.UNCERTAIN
    rivals = [match for match in matches if match.agreement <= weakest]
    for one, other in combinations(rivals, 2):
        united = any({one.identifier, other.identifier} <= r.identity for r in rivals)
        same_service = one.candidate.service == other.candidate.service
        if same_service and not united:
            return f"several people in {one.candidate.service} match"
        if not same_service and _contradict(one, other, rivals):
            return f"{one.candidate.service} and {other.candidate.service} name different people"
    return ""


def _contradict(one: Match, other: Match, rivals: Sequence[Match]) -> bool:
    """Tell whether they are different people. A third service may show that they are one."""
    for third in rivals:
        if third not in (one, other) and {one.identifier, other.identifier} <= third.identity:
            return False
    return identifiers_conflict(one.identity, other.identity)


def _obstacle(
    match: Match, matches: Sequence[Match], held: set[Identifier], refuted: set[Identifier]
) -> str:
    if match.identifier not in held and identifiers_conflict(match.identity, held):
        return "it contradicts a link that the record has"
    if match.identity & refuted:
        return "another service gives this person other dates"
    if match.agreement is Agreement.ONE_YEAR and any(
        other.agreement is Agreement.PARTIAL
        and match.candidate.life.agreement(other.candidate.life) <= Agreement.ONE_YEAR
        for other in matches
    ):
        return "it fits a namesake just as well"
    return ""


def _unchecked(match: Match, unavailable: Sequence[str]) -> str:
    """Object to a match by one year if a service that might know a namesake has failed."""
    if unavailable and match.agreement is not Agreement.BOTH_YEARS:
        return f"{' and '.join(unavailable)} could not be asked for namesakes"
    return ""


def _further_links(
    people: Iterable[Candidate], held: set[Identifier], barred: set[Identifier]
) -> list[str]:
    """Return the people's IRIs in the registries where they have one and the record has none."""
    given = {Identifier.of(iri): iri for person in people for iri in person.identifiers}
    counts = Counter(i.registry for i in (*given, *held))
    return [iri for i, iri in given.items() if counts[i.registry] == 1 and i not in barred]


def _alternatives(people: Iterable[Candidate], matches: Sequence[Match]) -> list[Match]:
    """Offer their identifiers for review. Of two in one registry, one may be a pseudonym's."""
    listed = {match.identifier for match in matches}
    return list(
        {
            iri: Match(
                Candidate(iri, person.service, person.name, Lifespan()),
                Agreement.UNDATED,
                f"it is one of the identifiers given for {person.iri}",
            )
            for person in people
            for iri in person.identifiers
            if Identifier.of(iri) not in listed
        }.values()
    )


def _for_review(matches: Sequence[Match], held: set[Identifier]) -> tuple[Match, ...]:
    """Return the matches to review. A link to one person rules out the namesakes."""
    confirmed = {m.identifier.registry for m in matches if m.identifier in held}

    def is_open(match: Match) -> bool:
        if match.identifier.registry in confirmed:
            return False
        if match.agrees:
            return True  # It is reviewed even if it contradicts a link that was not found.
        if held and match.agreement is Agreement.DIFFERENT:
            return False
        return not identifiers_conflict(match.identity, held)

    return tuple(filter(is_open, matches))
