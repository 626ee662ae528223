"""The person whom we look for: the forms to search under, and the names that count as theirs."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.dates import Lifespan
from lodnames.errors import RefusedNameError
from lodnames.limits import NAME_LENGTH
from lodnames.model import Row
from lodnames.names.name import Name
from lodnames.names.parser import Parser
from lodnames.names.units import Link
from lodnames.rdf.namespaces import RDFS
from lodnames.rdf.subjects import Description
from lodnames.remote.http import Client
from lodnames.text import letters, tidy

_ADDITIONS = re.compile(r" ?\(.*|,[^,]*\d.*")


class SearchQuery:
    def __init__(self, record: Record, parser: Parser) -> None:
        self.record = record
        self.life = Lifespan.of(record.name.dates)
        self._parser = parser
        variants = (_ADDITIONS.sub("", variant) for variant in record.variants)
        forms = [record.heading.preferred_name, record.direct_order, *variants]
        # The services search by the start of a name, so dates and brackets are left out.
        self.forms = list(dict.fromkeys(filter(letters, forms)))
        self._keys = {key for form in self.forms for key in self._keys_of(form)}

    def is_called(self, text: str) -> bool:
        """The same words in the same order, whatever their accents, inversion, titles and dates."""
        # What follows a whole name may be a title or a gloss, in a language that we do not read.
        head = text.partition(",")[0]
        is_whole = len(head.split()) > (2 if self.record.heading.entry == "surname" else 1)
        if is_whole and letters(head) == letters(self.record.direct_order):
            return True
        return not self._keys.isdisjoint(self._keys_of(text))

    def read(self, text: str) -> Name:
        """A name from outside, by the record's convention."""
        try:
            return self._parser.parse(tidy(text[:NAME_LENGTH]), Row(), screened=False)
        except RefusedNameError:
            return Name()

    def _keys_of(self, text: str) -> set[str]:
        name = self.read(text)
        # Files differ over the conjunction: Puig i Cadafalch, Puig y Cadafalch, Puig Cadafalch.
        surnames = (
            replace(unit, text=unit.key) if unit.link is Link.CONJUNCTION else unit
            for unit in name.surnames
        )
        plain = replace(name, surnames=tuple(surnames))
        return {letters(name.direct_order) or letters(text), letters(plain.direct_order)} - {""}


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

    def find(self, sought: SearchQuery) -> Found:
        searches = [self.search(form, sought) for form in sought.forms]
        candidates = _one_each(c for found in searches for c in found.candidates)
        return Found(candidates, all(found.is_complete for found in searches))

    @abstractmethod
    def search(self, form: str, sought: SearchQuery) -> Found:
        """The bearers of the name that one form of it brings up."""

    def linked(self, iris: Iterable[str], sought: SearchQuery) -> list[Candidate]:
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
