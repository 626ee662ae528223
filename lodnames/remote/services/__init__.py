"""The outside services, one module each. ontology/services.ttl has their addresses."""

from collections.abc import Collection, Mapping

from lodnames.conventions import load_conventions
from lodnames.errors import InputError
from lodnames.rdf.namespaces import SKOS
from lodnames.remote.http import checked_address
from lodnames.remote.services.cache import Cache
from lodnames.remote.services.client import Client, Manners
from lodnames.remote.services.loc import LibraryOfCongress
from lodnames.remote.services.service import Candidate, Service
from lodnames.remote.services.viaf import Viaf
from lodnames.remote.services.wikidata import Wikidata

__all__ = ["Candidate", "Service", "open_services"]

_KINDS: dict[str, type[Service]] = {"wikidata": Wikidata, "viaf": Viaf, "loc": LibraryOfCongress}


def open_services(
    chosen: Collection[str], addresses: Mapping[str, str], manners: Manners, cache: Cache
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
            client = Client(checked_address(address, f"--{name}-url"), manners, cache)
            services.append(_KINDS[name](described, client))
    return services
