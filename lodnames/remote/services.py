"""Wikidata: a search finds items by name, and each item gives dates and other identifiers."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import Any

from lodnames.authority.links import registry_of
from lodnames.conventions import load_conventions
from lodnames.dates import CIRCA_MARGIN, Lifespan, Year
from lodnames.errors import InputError
from lodnames.rdf.namespaces import SKOS
from lodnames.remote.http import Cache, Client, RequestPolicy, TransientError, checked_address
from lodnames.remote.search import (
    PAGE,
    Candidate,
    Found,
    SearchQuery,
    Service,
    all_pages,
    iri_in,
    registries_by,
)

_COMMON = {"format": "json", "maxlag": "5"}
_INSTANCE_OF, _HUMAN, _BIRTH, _DEATH = "P31", "Q5", "P569", "P570"
_HEDGES = frozenset(["P1480", "P5102", "P1319", "P1326"])  # circa, disputed, earliest, latest
_TO_THE_YEAR = 9  # a precision: 8 is to the decade, 7 to the century


class Wikidata(Service):
    def search(self, form: str, sought: SearchQuery) -> Found:
        return all_pages(partial(self._page, form, sought))

    def linked(self, iris: Iterable[str], sought: SearchQuery) -> list[Candidate]:
        prefix = self.registry.value("iriPrefix")
        own = (iri for iri in iris if (registry := registry_of(iri)) and registry.prefix == prefix)
        ids = (iri.rpartition("/")[2] for iri in own)
        return self._people({id: id for id in ids if iri_in(self.registry, id)}, sought)

    def _page(self, form: str, sought: SearchQuery, offset: int) -> tuple[list[Candidate], int]:
        language = sought.record.convention.language
        search = {"action": "wbsearchentities", "search": form, "language": language}
        names, following = self.client.get(
            {**search, "type": "item", "limit": PAGE, "continue": offset, **_COMMON},
            partial(_hits, sought),
        )
        return self._people(names, sought), following

    def _people(self, names: Mapping[str, str], sought: SearchQuery) -> list[Candidate]:
        """The human beings among the items, which are given with the names they were found by."""
        if not names:
            return []
        others = self.described.values("descriptionLanguage")
        languages = list(dict.fromkeys([sought.record.convention.language, *others]))

        def read(reply: Any) -> list[Candidate]:
            entities = _without_error(reply)["entities"]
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
        return [c for c in self.client.get(parameters | _COMMON, read) if c.iri]

    def _candidate(self, entity: Any, name: str, languages: list[str]) -> Candidate:
        descriptions = entity.get("descriptions") or {}
        life = (Year.covering(map(_year, _statements(entity, p))) for p in (_BIRTH, _DEATH))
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


def _without_error(reply: Any) -> Any:
    """The API's errors come with status 200."""
    if error := reply.get("error"):
        lag = float(error.get("lag", 0))
        raise TransientError(f"it reports the error {str(error.get('code'))[:60]}", min(lag, 60))
    return reply


def _hits(sought: SearchQuery, reply: Any) -> tuple[dict[str, str], int]:
    """The items that bear the name, with the form that does; and where the next page starts."""
    names = {}
    for hit in _without_error(reply)["search"] or ():
        forms = [hit.get("label"), hit.get("match", {}).get("text"), *hit.get("aliases", ())]
        if name := next(filter(sought.is_called, filter(None, forms)), ""):
            names[str(hit["id"])] = name
    return names, int(reply.get("search-continue") or 0)


def _statements(entity: Any, property: str) -> list[Any]:
    """Those of the best rank, if they have a value. A deprecated one is known to be wrong."""
    statements = (entity.get("claims") or {}).get(property, [])
    preferred = [s for s in statements if s.get("rank") == "preferred"]
    best = preferred or [s for s in statements if s.get("rank") != "deprecated"]
    return [statement for statement in best if "datavalue" in statement["mainsnak"]]


def _value(statement: Any) -> Any:
    return statement["mainsnak"]["datavalue"]["value"]


def _is_human(entity: Any) -> bool:
    return any(_value(s).get("id") == _HUMAN for s in _statements(entity, _INSTANCE_OF))


def _year(statement: Any) -> Year:
    value = _value(statement)
    year = int(value["time"][: value["time"].index("-", 1)])
    vagueness = _TO_THE_YEAR - max(0, int(value.get("precision", _TO_THE_YEAR)))
    margin = 10**vagueness - 1 if vagueness > 0 else 0
    if not _HEDGES.isdisjoint(statement.get("qualifiers") or ()):
        margin = max(margin, CIRCA_MARGIN)
    return Year.around(year + (year < 0), margin)  # its JSON has no year 0


_FULL_LIST = 10  # suggestions; there is no second page


class Viaf(Service):
    def search(self, form: str, sought: SearchQuery) -> Found:
        read = partial(self._suggestions, sought)
        candidates, listed = self.client.get({"query": form}, read)
        birth = sought.life.birth
        if listed >= _FULL_LIST and birth and birth.is_certain:
            # Ours, or a namesake of the same age, may have been crowded out.
            candidates += self.client.get({"query": f"{form}, {birth}"}, read)[0]
        return Found(candidates)

    def _suggestions(self, sought: SearchQuery, reply: Any) -> tuple[list[Candidate], int]:
        suggestions = reply["result"] or []  # null when nothing matches
        candidates = [
            self._candidate(suggestion, sought)
            for suggestion in suggestions
            if suggestion["nametype"].lower() == "personal" and sought.is_called(suggestion["term"])
        ]
        return [candidate for candidate in candidates if candidate.iri], len(suggestions)

    def _candidate(self, suggestion: Any, sought: SearchQuery) -> Candidate:
        mentions = (iri_in(r, suggestion.get(key) or "") for key, r in registries_by("viafKey"))
        return Candidate(
            iri_in(self.registry, str(suggestion["viafid"])),
            self.label,
            suggestion["term"],
            Lifespan.of(sought.read(suggestion["term"]).dates),
            mentions=tuple(filter(None, mentions)),
        )


_UNDIFFERENTIATED = "http://id.loc.gov/authorities/names/collection_NamesUndifferentiated"


class LibraryOfCongress(Service):
    def search(self, form: str, sought: SearchQuery) -> Found:
        found = all_pages(partial(self._page, {"q": form}, sought))
        if found.candidates or form.isascii():
            return found
        # Some accented names are found only with this flag.
        return all_pages(partial(self._page, {"q": form, "keepdiacritics": "true"}, sought))

    def _page(
        self, question: dict[str, str], sought: SearchQuery, offset: int
    ) -> tuple[list[Candidate], int]:
        def read(reply: Any) -> tuple[list[Candidate], int]:
            hits = reply["hits"] or []
            candidates = [c for hit in hits if (c := self._candidate(hit, sought))]
            following = offset + len(hits)
            # The count is taken before repeats are dropped, so the hits may run out sooner.
            return candidates, following if hits and following < int(reply["count"]) else 0

        scope = {"rdftype": "PersonalName", "searchtype": "left"}
        return self.client.get({**question, **scope, "count": PAGE, "offset": offset}, read)

    def _candidate(self, hit: Any, sought: SearchQuery) -> Candidate | None:
        heading, more = hit["aLabel"], hit.get("more") or {}
        forms = [heading, hit.get("vLabel"), *(more.get("variantLabels") or ())]
        name = next(filter(sought.is_called, filter(None, forms)), "")
        iri = iri_in(self.registry, hit["uri"].rpartition("/")[2])
        if not (name and iri and "PersonalName" in (more.get("rdftypes") or ["PersonalName"])):
            return None
        coded = (more.get(key) or () for key in ("birthdates", "deathdates"))
        lives = (
            Lifespan.of(sought.read(heading).dates),
            Lifespan(*(Year.covering(map(Year.from_edtf, dates)) for dates in coded)),
        )
        notes = [heading] * (name != heading) + (more.get("occupations") or [])
        shared = _UNDIFFERENTIATED in (more.get("collections") or ())
        return Candidate(
            iri,
            self.label,
            name,
            Lifespan.covering(lives),
            "; ".join(notes),
            caveat="the record stands for several people" if shared else "",
        )


_KINDS: dict[str, type[Service]] = {"wikidata": Wikidata, "viaf": Viaf, "loc": LibraryOfCongress}


def open_services(
    chosen: Collection[str], addresses: Mapping[str, str], policy: RequestPolicy, cache: Cache
) -> list[Service]:
    """Those chosen, or all. One with no address given is asked at its usual one."""
    chosen = {name.strip().lower() for names in chosen for name in names.split(",")}
    if unknown := chosen - _KINDS.keys():
        raise InputError(f'"{min(unknown)}" is no service: choose from {", ".join(_KINDS)}')
    services = []
    for described in load_conventions().graph.instances("Service"):
        name = described.value(SKOS + "notation")
        if name in chosen or not chosen:
            address = addresses.get(name) or described.value("address")
            client = Client(checked_address(address, f"--{name}-url"), policy, cache)
            services.append(_KINDS[name](described, client))
    return services
