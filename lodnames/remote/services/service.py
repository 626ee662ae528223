"""What the services have in common."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.rdf.namespaces import RDFS
from lodnames.rdf.subjects import Description
from lodnames.remote.services.client import Client
from lodnames.remote.services.lifespans import Lifespan
from lodnames.remote.services.sought import Sought

PAGE = 50  # hits
MOST_HITS = 250  # for one form of a name


class Candidate(NamedTuple):
    """Someone outside who bears the name that was sought."""

    iri: str
    service: str
    name: str  # the form that agrees with ours
    life: Lifespan
    description: str = ""
    identifiers: tuple[str, ...] = ()  # their IRIs in other registries, to link with this one
    mentions: tuple[str, ...] = ()  # more such IRIs, only fit to check other services against
    caveat: str = ""  # why it must not be linked unseen, whatever its dates


class Found(NamedTuple):
    candidates: list[Candidate]
    is_complete: bool = True  # else namesakes may lie on pages that were not read


class Service(ABC):
    """Its methods raise RemoteError where it cannot be asked."""

    def __init__(self, described: Description, client: Client) -> None:
        self.described, self.client = described, client
        self.label = described.value(RDFS + "label")
        self.registry = load_conventions().graph[described.value("searches")]

    def find(self, sought: Sought) -> Found:
        searches = [self.search(form, sought) for form in sought.forms]
        candidates = _one_each(c for found in searches for c in found.candidates)
        return Found(candidates, all(found.is_complete for found in searches))

    @abstractmethod
    def search(self, form: str, sought: Sought) -> Found:
        """The bearers of the name that one form of it brings up."""

    def linked(self, iris: Iterable[str], sought: Sought) -> list[Candidate]:
        """Those of a record's links that lead on to other registries."""
        return []


def _one_each(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Someone who is found under several forms has the dates of them all."""
    found: dict[str, Candidate] = {}
    for candidate in candidates:
        first = found.get(candidate.iri, candidate)
        found[candidate.iri] = first._replace(
            life=Lifespan.covering([first.life, candidate.life]),
            mentions=tuple(dict.fromkeys(first.mentions + candidate.mentions)),
        )
    return list(found.values())


def all_pages(page_at: Callable[[int], tuple[list[Candidate], int]]) -> Found:
    """`page_at` gives the candidates from an offset on, and the next offset or 0."""
    candidates: list[Candidate] = []
    offset = 0
    while True:
        page, following = page_at(offset)
        candidates += page
        if not following:
            return Found(candidates)
        if not offset < following < MOST_HITS:
            # Exact matches come first: once a page has none, the rest are longer names.
            return Found(candidates, is_complete=not page)
        offset = following


def iri_in(registry: Description, identifier: str) -> str:
    """Empty if the registry has no such identifiers. Some sources change their case and spacing."""
    compact = identifier.replace(" ", "")
    for spelling in (compact, compact.upper()):
        if re.fullmatch(registry.value("identifierPattern"), spelling):
            return registry.value("iriPrefix") + spelling
    return ""


def registries_by(property: str) -> Iterator[tuple[str, Description]]:
    """The registries for which a service has a key of its own, each with that key."""
    for registry in load_conventions().graph.instances("Registry"):
        if key := registry.value(property):
            yield key, registry
