"""Outside IRIs: some stand for another authority record, and some for the person."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from lodnames.authority.identifiers import is_iri
from lodnames.conventions import load_conventions
from lodnames.errors import RefusedNameError
from lodnames.rdf.namespaces import RDFS


class Registry(NamedTuple):
    label: str
    prefix: str
    identifies_agent: bool
    marc_code: str


@cache
def registries() -> tuple[Registry, ...]:
    return tuple(
        Registry(
            entry.value(RDFS + "label"),
            entry.value("iriPrefix"),
            entry.flag("identifiesAgent"),
            entry.value("marcCode"),
        )
        for entry in load_conventions().graph.instances("Registry")
    )


def registry_of(iri: str) -> Registry | None:
    address = _without_scheme(iri)
    return next((r for r in registries() if address.startswith(_without_scheme(r.prefix))), None)


def _without_scheme(iri: str) -> str:
    return iri.partition("://")[2].removeprefix("www.")


def sort_links(
    same_as: Iterable[str], identities: Iterable[str]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The IRIs of records, and those of the person. One from an unknown file counts as a record."""
    records: set[str] = set()
    agents = set(identities)
    for iri in set(same_as) - agents:
        registry = registry_of(iri)
        (agents if registry and registry.identifies_agent else records).add(iri)
    for iri in sorted(records | agents):
        if not is_iri(iri):
            raise RefusedNameError(f'the link "{iri}" is not a full IRI, such as https://…')
    return tuple(sorted(records)), tuple(sorted(agents))
