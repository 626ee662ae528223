"""Describe a record's person or other entity in schema.org, as ontology/site/schema.ttl maps it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from msgspec import json

from lodnames.authority.record import Record
from lodnames.formats.rdf.description import agent_iri
from lodnames.model import Fact
from lodnames.rdf.namespaces import RDFS, SKOS
from lodnames.rdf.subjects import local_name
from lodnames.web.listings import variants_of
from lodnames.web.markup import is_web_address
from lodnames.web.terms import descriptions

_PLAIN_DATE = re.compile(r"[0-9]{4}(?:-[01][0-9]){0,1}(?:-[0-3][0-9])?")


class _Counterpart(NamedTuple):
    name: str  # of the class or the property in schema.org
    range: str  # the class of the property's values, if they are not text
    domains: frozenset[str]


@cache
def _counterparts(namespace: str) -> dict[str, _Counterpart]:
    return {
        local_name(term.iri): _Counterpart(
            _name(term.value(SKOS + "closeMatch")),
            _name(term.value(RDFS + "range")),
            frozenset(map(_name, term.values(RDFS + "domain"))),
        )
        for term in descriptions("schema.ttl")
        if term.iri.rpartition("#")[0].endswith(namespace)
    }


def _name(iri: str) -> str:
    return iri.rpartition("/")[2]


def schema_org(record: Record, facts: Sequence[Fact], iri: str) -> bytes:
    kind = _counterparts("kinds").get(record.kind)
    type, heading = kind.name if kind else "Thing", record.heading.text
    name = heading if record.other_kind else record.direct_order
    others = dict.fromkeys([heading, *variants_of(record, facts), record.real_name])
    values: dict[str, list[object]] = {
        "name": [name],
        "alternateName": [other for other in others if other and other != name],
        "identifier": [record.id],
        "mainEntityOfPage": [iri] if is_web_address(iri) else [],
        "sameAs": [link for link in (*record.identities, *record.matches) if is_web_address(link)],
    }
    if type == "Person":
        values["givenName"] = [record.name.forenames] if record.name.forenames else []
        values["familyName"] = [record.name.full_surname] if record.name.surnames else []
    properties = _counterparts("crosswalk")
    for fact in facts:
        property = properties.get(fact.mapping)
        if not property or (property.domains and type not in property.domains):
            continue
        if property.range in ("", "Date"):  # schema.org has no way to write an uncertain date
            if not property.range or _PLAIN_DATE.fullmatch(fact.value):
                values.setdefault(property.name, []).append(fact.value)
        else:
            values.setdefault(property.name, []).append(
                {"@type": property.range, "name": fact.value}
            )
    described = {key: found if found[1:] else found[0] for key, found in values.items() if found}
    node = {"@context": "https://schema.org", "@type": type, "@id": agent_iri(iri)}
    return json.encode(node | described)
