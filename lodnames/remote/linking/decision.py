"""Which of one record's matches are linked, and which are left to the cataloguer."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from lodnames.authority.links import registry_of
from lodnames.dates import Agreement, Lifespan
from lodnames.remote.search import Candidate, SearchQuery
from lodnames.text import letters

_DATES = {
    Agreement.BOTH_YEARS: "the name and both years agree",
    Agreement.ONE_YEAR: "the name and one year agree",
    Agreement.UNCERTAIN: "the name agrees, and the dates are too uncertain to tell",
    Agreement.UNDATED: "the name agrees, and there are no dates to compare",
    Agreement.PARTIAL: "the name agrees, and the dates differ in part",
    Agreement.DIFFERENT: "the name agrees, but the dates differ",
}


class Identifier(NamedTuple):
    """An IRI, apart from the ways to spell it: with http or https, www or a closing slash."""

    registry: str  # its prefix, or empty if it is none that we know
    value: str

    @classmethod
    def of(cls, iri: str) -> "Identifier":
        if not (registry := registry_of(iri)):
            return cls("", iri)
        last = iri.rstrip("/").replace("=", "/").rpartition("/")[2]
        return cls(registry.prefix, last.removesuffix(".html"))


def identifiers(iris: Iterable[str]) -> set[Identifier]:
    return set(map(Identifier.of, iris))


def at_odds(one: set[Identifier], other: set[Identifier]) -> bool:
    """Whether some registry knows both, and as different people."""
    known = {i.registry for i in one} & {i.registry for i in other}
    return bool(known - {i.registry for i in one & other} - {""})


class Match(NamedTuple):
    candidate: Candidate
    agreement: Agreement
    obstacle: str = ""  # why it is not linked although its name and dates agree

    @classmethod
    def of(cls, candidate: Candidate, sought: SearchQuery) -> "Match":
        agreement = sought.life.agreement(candidate.life)
        return cls(
            candidate, agreement, candidate.caveat or _weakness(candidate, agreement, sought)
        )

    @property
    def agrees(self) -> bool:
        return self.agreement <= Agreement.ONE_YEAR

    @property
    def identifier(self) -> Identifier:
        return Identifier.of(self.candidate.iri)

    @property
    def identity(self) -> set[Identifier]:
        """Who the service says this is, in every registry."""
        candidate = self.candidate
        return identifiers([candidate.iri, *candidate.identifiers, *candidate.mentions])

    @property
    def evidence(self) -> str:
        return "; ".join(filter(None, [_DATES[self.agreement], self.obstacle]))

    def held_back(self, obstacle: str) -> "Match":
        return self._replace(obstacle=self.obstacle or obstacle)


def _weakness(candidate: Candidate, agreement: Agreement, sought: SearchQuery) -> str:
    if agreement is not Agreement.ONE_YEAR:
        return ""
    name = sought.read(candidate.name)
    if sum(len(letters(word)) > 1 for word in name.direct_order.replace(".", " ").split()) < 2:
        return "one year is too little for so short a name"
    ours, theirs = letters(sought.record.fuller_form), letters(name.fuller_addition)
    if ours and theirs and ours not in theirs and theirs not in ours:
        return "the fuller forms of the name differ"
    return ""


class Findings(NamedTuple):
    """All that is known of one record."""

    links: tuple[str, ...]  # that it has already
    accepted: Sequence[Candidate]  # whom those stand for, where a service can tell
    matches: Sequence[Match]
    is_complete: bool = True
    unavailable: Sequence[str] = ()  # the services that failed


class Decision(NamedTuple):
    links: tuple[str, ...]  # the new ones
    for_review: tuple[Match, ...]


def decide(findings: Findings, objection: str = "") -> Decision:
    """With an objection, nothing is linked on the evidence of name and dates."""
    matches = sorted(findings.matches, key=lambda match: match.agreement)
    refuted = {i for m in matches if m.agreement is Agreement.DIFFERENT for i in m.identity}
    unfit = {match.identifier for match in matches if match.candidate.caveat}
    inherited = _passed_on(findings.accepted, identifiers(findings.links), unfit)
    held = identifiers([*findings.links, *inherited])
    objection = objection or _ambiguity(matches, findings.is_complete)
    matches = [
        match.held_back(
            objection
            or _obstacle(match, matches, held, refuted)
            or _unchecked(match, findings.unavailable)
        )
        if match.agrees
        else match
        for match in matches
    ]
    sure = [m.candidate for m in matches if m.agrees and not m.obstacle]
    new = [c.iri for c in sure if Identifier.of(c.iri) not in held]
    new += _passed_on(sure, held | identifiers(new), refuted | unfit)
    links = (*inherited, *new)
    matches += _alternatives([*findings.accepted, *sure], matches)
    return Decision(links, _still_open(matches, held | identifiers(links)))


def _ambiguity(matches: Sequence[Match], is_complete: bool) -> str:
    """A namesake with our dates in one service casts doubt on the only match in another."""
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
    """One person can have two entries in a registry, as a third service may know."""
    for third in rivals:
        if third not in (one, other) and {one.identifier, other.identifier} <= third.identity:
            return False
    return at_odds(one.identity, other.identity)


def _obstacle(
    match: Match, matches: Sequence[Match], held: set[Identifier], refuted: set[Identifier]
) -> str:
    if match.identifier not in held and at_odds(match.identity, held):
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
    """One year is enough only for a name with no rival, and a silent service may know one."""
    if unavailable and match.agreement is not Agreement.BOTH_YEARS:
        return f"{' and '.join(unavailable)} could not be asked for namesakes"
    return ""


def _passed_on(
    people: Iterable[Candidate], held: set[Identifier], barred: set[Identifier]
) -> list[str]:
    """The people's IRIs in the registries that the record has no link to, if there is but one."""
    given = {Identifier.of(iri): iri for person in people for iri in person.identifiers}
    counts = Counter(i.registry for i in (*given, *held))
    return [iri for i, iri in given.items() if counts[i.registry] == 1 and i not in barred]


def _alternatives(people: Iterable[Candidate], matches: Sequence[Match]) -> list[Match]:
    """Their identifiers as candidates: of two in one registry, one may be a pseudonym's."""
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


def _still_open(matches: Sequence[Match], held: set[Identifier]) -> tuple[Match, ...]:
    """A link to one bearer of the name answers for the others."""
    confirmed = {m.identifier.registry for m in matches if m.identifier in held}

    def is_open(match: Match) -> bool:
        if match.identifier.registry in confirmed:
            return False
        if match.agrees:
            return True  # even against a link, if the search did not find that one
        return not (held and match.agreement is Agreement.DIFFERENT) and not at_odds(
            match.identity, held
        )

    return tuple(filter(is_open, matches))
