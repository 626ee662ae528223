"""The ids and IRIs of our records, and the identifiers that other registries give to a person."""

import re
from collections.abc import Iterable
from functools import cache
from hashlib import blake2b
from typing import NamedTuple
from urllib.parse import quote

from lodnames.conventions import load_conventions
from lodnames.errors import InputError, RefusedNameError
from lodnames.model import Row
from lodnames.rdf.namespaces import RDFS

DEFAULT_BASE = "https://example.org/authorities/"

_UNRESERVED = re.compile(r"[A-Za-z0-9_~-][A-Za-z0-9._~-]*")


def derived_id(row: Row) -> str:
    """Derive an id from a normalised row. Published IRIs depend on this, so it never changes."""
    name = row.name or ", ".join(filter(None, [row.surnames, row.forenames])) or row.heading
    if row.place.lower() not in name.lower():
        name += f" {row.place}"
    identity = f"{name.rstrip('.')}|{row.dates}|{row.fuller_form}|{row.real_name}"
    return "n" + blake2b(identity.lower().encode(), digest_size=10).hexdigest()


def is_derived_id(id: str) -> bool:
    return re.fullmatch(r"n[0-9a-f]{20}(-[0-9a-f]{8})?", id) is not None


def record_iri(base: str, id: str) -> str:
    plain = (id.isalnum() and id.isascii()) or _UNRESERVED.fullmatch(id)
    return base + (id if plain else quote(id, safe=""))


def is_iri(text: str) -> bool:
    from pyoxigraph import NamedNode

    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def checked_base(base: str) -> str:
    """Check the base, and add a closing slash if it ends in a letter or a digit."""
    if "#" in base or not is_iri(base + "id"):
        raise InputError(
            f'--base "{base}" must be an absolute IRI with no #, such as {DEFAULT_BASE}'
        )
    return base + "/" if base[-1].isalnum() else base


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
    """Return the IRIs of records, and those of the person. Unknown IRIs count as records."""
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
