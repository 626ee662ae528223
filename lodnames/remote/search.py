"""Search an outside service for one person: the query, its candidates and the base class."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from lodnames.authority.matching import compact_key, exact_keys, without_additions
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.dates import Lifespan
from lodnames.errors import RefusedNameError
from lodnames.limits import NAME_LENGTH
from lodnames.model import Row
from lodnames.names.context import ParseContext
from lodnames.names.name import Name
from lodnames.names.pipeline import read_name
from lodnames.rdf.namespaces import RDFS
from lodnames.rdf.subjects import Description
from lodnames.remote.http import Client
from lodnames.text import tidy

PAGE_SIZE = 50  # hits
MOST_HITS = 250  # for one form of a name


class SearchQuery:
    """The forms of one record's name to search for, and the names that count as the same."""

    def __init__(self, record: Record, context: ParseContext) -> None:
        self.record = record
        self.life = Lifespan.of(record.name.dates)
        self._context = context
        # The services search by the start of a name, so dates and brackets are left out.
        variants = map(without_additions, record.variants)
        forms = [record.heading.preferred_name, record.direct_order, *variants]
        self.forms = list(dict.fromkeys(filter(compact_key, forms)))
        self._keys = {key for form in self.forms for key in self._keys_of(form)}

    def has_name(self, text: str) -> bool:
        """Tell whether a name has our words in order, ignoring inversion, titles and dates."""
        # What follows a whole name may be a title or a gloss, in a language that we do not read.
        head = text.partition(",")[0]
        is_whole = len(head.split()) > (2 if self.record.heading.entry == "surname" else 1)
        if is_whole and compact_key(head) == compact_key(self.record.direct_order):
            return True
        return not self._keys.isdisjoint(self._keys_of(text))

    def read(self, text: str) -> Name:
        """Parse a service's name by the record's convention. A refused name is empty."""
        try:
            return read_name(Row(tidy(text[:NAME_LENGTH])), self._context, screened=False)
        except RefusedNameError:
            return Name()

    def _keys_of(self, text: str) -> set[str]:
        return exact_keys(self.read(text)) or {compact_key(text)} - {""}


class Candidate(NamedTuple):
    """A person in an outside service who has the name that we searched for."""

    iri: str
    service: str
    name: str  # the form that agrees with ours
    life: Lifespan
    description: str = ""
    identifiers: tuple[str, ...] = ()  # IRIs in other registries, which are linked with this one
    mentions: tuple[str, ...] = ()  # more such IRIs, used only to check the other services
    caveat: str = ""  # why it needs review even if its dates agree


class SearchResult(NamedTuple):
    candidates: list[Candidate]
    is_complete: bool = True  # If not, there may be namesakes on pages that were not read.


class Service(ABC):
    """An outside service. Its methods raise RemoteError if it is unavailable."""

    def __init__(self, description: Description, client: Client) -> None:
        self.description, self.client = description, client
        self.label = description.value(RDFS + "label")
        self.registry = load_conventions().graph[description.value("searches")]

    def find(self, query: SearchQuery) -> SearchResult:
        searches = [self.search(form, query) for form in query.forms]
        candidates = _merge_repeats(c for found in searches for c in found.candidates)
        return SearchResult(candidates, all(found.is_complete for found in searches))

    @abstractmethod
    def search(self, form: str, query: SearchQuery) -> SearchResult:
        """Search for one form of the name, and return the people who have that name."""

    def linked(self, iris: Iterable[str], query: SearchQuery) -> list[Candidate]:
        """Follow a record's existing links to the people's identifiers in other registries."""
        return []


def _merge_repeats(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Give one candidate for each IRI, with the dates of all the forms that found it."""
    found: dict[str, Candidate] = {}
    for candidate in candidates:
        first = found.get(candidate.iri, candidate)
        found[candidate.iri] = first._replace(
            life=Lifespan.covering([first.life, candidate.life]),
            mentions=tuple(dict.fromkeys(first.mentions + candidate.mentions)),
        )
    return list(found.values())


def read_pages(page_at: Callable[[int], tuple[list[Candidate], int]]) -> SearchResult:
    """Read every page. `page_at` returns the candidates at an offset, and the next offset or 0."""
    candidates: list[Candidate] = []
    offset = 0
    while True:
        page, following = page_at(offset)
        candidates += page
        if not following:
            return SearchResult(candidates)
        if not offset < following < MOST_HITS:
            # Exact matches come first: once a page has none, the rest are longer names.
            return SearchResult(candidates, is_complete=not page)
        offset = following


def iri_in(registry: Description, identifier: str) -> str:
    """Return the IRI of an identifier, or "" if it is not valid. Case and spaces may vary."""
    compact = identifier.replace(" ", "")
    for spelling in (compact, compact.upper()):
        if re.fullmatch(registry.value("identifierPattern"), spelling):
            return registry.value("iriPrefix") + spelling
    return ""


def registries_by(property: str) -> Iterator[tuple[str, Description]]:
    """Yield a service's key for each registry that has one, such as P214, with the registry."""
    for registry in load_conventions().graph.instances("Registry"):
        if key := registry.value(property):
            yield key, registry
