"""The outside services: Wikidata, VIAF and id.loc.gov. Their addresses are in services.ttl."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import Any

from lodnames.authority.identifiers import registry_of
from lodnames.conventions import load_conventions
from lodnames.dates import CIRCA_MARGIN, Lifespan, Year
from lodnames.errors import InputError
from lodnames.rdf.namespaces import SKOS
from lodnames.remote.http import Cache, Client, RequestPolicy, TransientError, check_address
from lodnames.remote.search import (
    PAGE_SIZE,
    Candidate,
    SearchQuery,
    SearchResult,
    Service,
    iri_in,
    read_pages,
    registries_by,
)

_API_PARAMETERS = {"format": "json", "maxlag": "5"}
_INSTANCE_OF, _HUMAN, _BIRTH, _DEATH = "P31", "Q5", "P569", "P570"
_DOUBT_QUALIFIERS = frozenset(
    ["P1480", "P5102", "P1319", "P1326"]
)  # circa, disputed, earliest, latest
_YEAR_PRECISION = 9  # In Wikidata, 8 means a decade and 7 a century.


class Wikidata(Service):
    """A search finds items by name, and each item gives dates and other identifiers."""

    def search(self, form: str, query: SearchQuery) -> SearchResult:
        return read_pages(partial(self._page, form, query))

    def linked(self, iris: Iterable[str], query: SearchQuery) -> list[Candidate]:
        prefix = self.registry.value("iriPrefix")
        own = (iri for iri in iris if (registry := registry_of(iri)) and registry.prefix == prefix)
        ids = (iri.rpartition("/")[2] for iri in own)
        return self._people({id: id for id in ids if iri_in(self.registry, id)}, query)

    def _page(self, form: str, query: SearchQuery, offset: int) -> tuple[list[Candidate], int]:
        language = query.record.convention.language
        search = {"action": "wbsearchentities", "search": form, "language": language}
        names, following = self.client.get(
            {**search, "type": "item", "limit": PAGE_SIZE, "continue": offset, **_API_PARAMETERS},
            partial(_read_hits, query),
        )
        return self._people(names, query), following

    def _people(self, names: Mapping[str, str], query: SearchQuery) -> list[Candidate]:
        """Fetch items and keep the human beings. `names` has the name that found each item."""
        if not names:
            return []
        others = self.description.values("descriptionLanguage")
        languages = list(dict.fromkeys([query.record.convention.language, *others]))

        def read(reply: Any) -> list[Candidate]:
            entities = _check_reply(reply)["entities"]
            asked = {e.get("redirects", {}).get("from", id): e for id, e in entities.items()}
            return [
                self._candidate(asked[id], name, languages)
                for id, name in names.items()
                if id in asked and _is_human(asked[id])
            ]

        parameters = {
            "action": "wbgetentities",
            "ids": "|".join(sorted(names)),
            "props": "claims|descriptions",
            "languages": "|".join(languages),
        }
        return [c for c in self.client.get(parameters | _API_PARAMETERS, read) if c.iri]

    def _candidate(self, entity: Any, name: str, languages: list[str]) -> Candidate:
        descriptions = entity.get("descriptions") or {}
        life = (Year.covering(map(_read_year, _statements(entity, p))) for p in (_BIRTH, _DEATH))
        identifiers = (
            iri_in(registry, _value(statement))
            for property, registry in registries_by("wikidataProperty")
            for statement in _statements(entity, property)
        )
        return Candidate(
            iri_in(self.registry, entity["id"]),
            self.label,
            name,
            Lifespan(*life),
            next((str(descriptions[tag]["value"]) for tag in languages if tag in descriptions), ""),
            tuple(dict.fromkeys(filter(None, identifiers))),
        )


def _check_reply(reply: Any) -> Any:
    """Raise the error that a reply holds, since the API sends errors with status 200."""
    if error := reply.get("error"):
        lag = float(error.get("lag", 0))
        raise TransientError(f"it reports the error {str(error.get('code'))[:60]}", min(lag, 60))
    return reply


def _read_hits(query: SearchQuery, reply: Any) -> tuple[dict[str, str], int]:
    """Return the matching form of each item that has the name, and the offset of the next page."""
    names = {}
    for hit in _check_reply(reply)["search"] or ():
        forms = [hit.get("label"), hit.get("match", {}).get("text"), *hit.get("aliases", ())]
        if name := next(filter(query.has_name, filter(None, forms)), ""):
            names[str(hit["id"])] = name
    return names, int(reply.get("search-continue") or 0)


def _statements(entity: Any, property: str) -> list[Any]:
    """Return the statements of the best rank that have a value. Deprecated ones are ignored."""
    statements = (entity.get("claims") or {}).get(property, [])
    preferred = [s for s in statements if s.get("rank") == "preferred"]
    best = preferred or [s for s in statements if s.get("rank") != "deprecated"]
    return [statement for statement in best if "datavalue" in statement["mainsnak"]]


def _value(statement: Any) -> Any:
    return statement["mainsnak"]["datavalue"]["value"]


def _is_human(entity: Any) -> bool:
    return any(_value(s).get("id") == _HUMAN for s in _statements(entity, _INSTANCE_OF))


def _read_year(statement: Any) -> Year:
    value = _value(statement)
    year = int(value["time"][: value["time"].index("-", 1)])
    vagueness = _YEAR_PRECISION - max(0, int(value.get("precision", _YEAR_PRECISION)))
    margin = 10**vagueness - 1 if vagueness > 0 else 0
    if not _DOUBT_QUALIFIERS.isdisjoint(statement.get("qualifiers") or ()):
        margin = max(margin, CIRCA_MARGIN)
    return Year.around(year + 1 if year < 0 else year, margin)  # Wikidata's JSON has no year 0.


_FULL_LIST = 10  # VIAF gives this many suggestions, and no second page.


class Viaf(Service):
    """AutoSuggest gives a short list of the headings that begin with a text."""

    def search(self, form: str, query: SearchQuery) -> SearchResult:
        read = partial(self._suggestions, query)
        candidates, listed = self.client.get({"query": form}, read)
        birth = query.life.birth
        if listed >= _FULL_LIST and birth and birth.is_certain:
            # The full list may leave out our person, or a namesake of the same age.
            candidates += self.client.get({"query": f"{form}, {birth}"}, read)[0]
        return SearchResult(candidates)

    def _suggestions(self, query: SearchQuery, reply: Any) -> tuple[list[Candidate], int]:
        suggestions = reply["result"] or []  # It is null when nothing matches.
        candidates = [
            self._candidate(suggestion, query)
            for suggestion in suggestions
            if suggestion["nametype"].lower() == "personal" and query.has_name(suggestion["term"])
        ]
        return [candidate for candidate in candidates if candidate.iri], len(suggestions)

    def _candidate(self, suggestion: Any, query: SearchQuery) -> Candidate:
        mentions = (iri_in(r, suggestion.get(key) or "") for key, r in registries_by("viafKey"))
        return Candidate(
            iri_in(self.registry, str(suggestion["viafid"])),
            self.label,
            suggestion["term"],
            Lifespan.of(query.read(suggestion["term"]).dates),
            mentions=tuple(filter(None, mentions)),
        )


_UNDIFFERENTIATED = "http://id.loc.gov/authorities/names/collection_NamesUndifferentiated"


class LibraryOfCongress(Service):
    """The suggest2 service searches the headings and variants of the name authority file."""

    def search(self, form: str, query: SearchQuery) -> SearchResult:
        found = read_pages(partial(self._page, {"q": form}, query))
        if found.candidates or form.isascii():
            return found
        # Some accented names are found only with this flag.
        return read_pages(partial(self._page, {"q": form, "keepdiacritics": "true"}, query))

    def _page(
        self, parameters: dict[str, str], query: SearchQuery, offset: int
    ) -> tuple[list[Candidate], int]:
        def read(reply: Any) -> tuple[list[Candidate], int]:
            hits = reply["hits"] or []
            candidates = [c for hit in hits if (c := self._candidate(hit, query))]
            following = offset + len(hits)
            # The count is taken before repeats are dropped, so the hits may run out sooner.
            return candidates, following if hits and following < int(reply["count"]) else 0

        scope = {"rdftype": "PersonalName", "searchtype": "left"}
        return self.client.get({**parameters, **scope, "count": PAGE_SIZE, "offset": offset}, read)

    def _candidate(self, hit: Any, query: SearchQuery) -> Candidate | None:
        heading, more = hit["aLabel"], hit.get("more") or {}
        forms = [heading, hit.get("vLabel"), *(more.get("variantLabels") or ())]
        name = next(filter(query.has_name, filter(None, forms)), "")
        iri = iri_in(self.registry, hit["uri"].rpartition("/")[2])
        if not (name and iri and "PersonalName" in (more.get("rdftypes") or ["PersonalName"])):
            return None
        coded = (more.get(key) or () for key in ("birthdates", "deathdates"))
        lives = (
            Lifespan.of(query.read(heading).dates),
            Lifespan(*(Year.covering(map(Year.from_edtf, dates)) for dates in coded)),
        )
        notes = ([] if name == heading else [heading]) + (more.get("occupations") or [])
        shared = _UNDIFFERENTIATED in (more.get("collections") or ())
        return Candidate(
            iri,
            self.label,
            name,
            Lifespan.covering(lives),
            "; ".join(notes),
            caveat="the record stands for several people" if shared else "",
        )


_SERVICES: dict[str, type[Service]] = {"wikidata": Wikidata, "viaf": Viaf, "loc": LibraryOfCongress}


def open_services(
    chosen: Collection[str], addresses: Mapping[str, str], policy: RequestPolicy, cache: Cache
) -> list[Service]:
    """Open the chosen services, or all if none is chosen. `addresses` override the usual ones."""
    chosen = {name.strip().lower() for names in chosen for name in names.split(",")}
    if unknown := chosen - _SERVICES.keys():
        raise InputError(f'Unknown service "{min(unknown)}". Choose one of {", ".join(_SERVICES)}')
    services = []
    for description in load_conventions().graph.instances("Service"):
        name = description.value(SKOS + "notation")
        if name in chosen or not chosen:
            address = addresses.get(name) or description.value("address")
            client = Client(check_address(address, f"--{name}-url"), policy, cache)
            services.append(_SERVICES[name](description, client))
    return services
