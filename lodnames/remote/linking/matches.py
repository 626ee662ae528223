"""The evidence for one candidate, and whether two candidates can be one person."""

from collections.abc import Iterable
from typing import NamedTuple

from lodnames.authority.links import registry_of
from lodnames.remote.services import Candidate
from lodnames.remote.services.lifespans import Agreement
from lodnames.remote.services.sought import Sought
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
    def of(cls, candidate: Candidate, sought: Sought) -> "Match":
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


def _weakness(candidate: Candidate, agreement: Agreement, sought: Sought) -> str:
    if agreement is not Agreement.ONE_YEAR:
        return ""
    name = sought.read(candidate.name)
    if sum(len(letters(word)) > 1 for word in name.direct_order.replace(".", " ").split()) < 2:
        return "one year is too little for so short a name"
    ours, theirs = letters(sought.record.fuller_form), letters(name.fuller_addition)
    if ours and theirs and ours not in theirs and theirs not in ours:
        return "the fuller forms of the name differ"
    return ""
