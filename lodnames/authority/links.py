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


class Identifier(NamedTuple):
    """A person's identifier in one registry or local system, however it was spelled."""

    registry: str  # a known registry's prefix, the code of a local system, or empty
    value: str

    @classmethod
    def of(cls, iri: str) -> "Identifier":
        """The choice of http or https, www and a closing slash make no difference."""
        if not (registry := registry_of(iri)):
            return cls("", iri)
        last = iri.rstrip("/").replace("=", "/").rpartition("/")[2]
        return cls(registry.prefix, last.removesuffix(".html"))

    @classmethod
    def of_key(cls, key: str) -> "Identifier":
        """Read a key such as "(DLC)n  79000003"."""
        system, _, value = key.removeprefix("(").partition(")")
        prefixes = (r.prefix for r in registries() if r.marc_code and r.marc_code == system.lower())
        return cls(next(prefixes, f"({system.lower()})"), value.replace(" ", ""))
