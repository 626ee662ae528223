"""Wikidata: a search finds items by name, and each item gives dates and other identifiers."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from lodnames.authority.links import registry_of
from lodnames.remote.services.client import TransientError
from lodnames.remote.services.lifespans import CIRCA, Lifespan, Year
from lodnames.remote.services.service import (
    PAGE,
    Candidate,
    Found,
    Service,
    all_pages,
    iri_in,
    registries_by,
)
from lodnames.remote.services.sought import Sought

_COMMON = {"format": "json", "maxlag": "5"}
_INSTANCE_OF, _HUMAN, _BIRTH, _DEATH = "P31", "Q5", "P569", "P570"
_HEDGES = frozenset(["P1480", "P5102", "P1319", "P1326"])  # circa, disputed, earliest, latest
_TO_THE_YEAR = 9  # a precision: 8 is to the decade, 7 to the century


class Wikidata(Service):
    def search(self, form: str, sought: Sought) -> Found:
        return all_pages(partial(self._page, form, sought))

    def linked(self, iris: Iterable[str], sought: Sought) -> list[Candidate]:
        prefix = self.registry.value("iriPrefix")
        own = (iri for iri in iris if (registry := registry_of(iri)) and registry.prefix == prefix)
        ids = (iri.rpartition("/")[2] for iri in own)
        return self._people({id: id for id in ids if iri_in(self.registry, id)}, sought)

    def _page(self, form: str, sought: Sought, offset: int) -> tuple[list[Candidate], int]:
        language = sought.record.convention.language
        search = {"action": "wbsearchentities", "search": form, "language": language}
        names, following = self.client.get(
            {**search, "type": "item", "limit": PAGE, "continue": offset, **_COMMON},
            partial(_hits, sought),
        )
        return self._people(names, sought), following

    def _people(self, names: Mapping[str, str], sought: Sought) -> list[Candidate]:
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


def _hits(sought: Sought, reply: Any) -> tuple[dict[str, str], int]:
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
        margin = max(margin, CIRCA)
    return Year.around(year + (year < 0), margin)  # its JSON has no year 0
