"""JSON-LD for programs that read it as plain JSON, with words as keys and IRIs as strings."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from msgspec import json

from lodnames.authority.crosswalk import crosswalk
from lodnames.conventions import load_conventions
from lodnames.formats.rdf.syntaxes import jsonld_writer, node_object
from lodnames.model import Node
from lodnames.rdf.namespaces import PREFIXES, XSD


class Term(NamedTuple):
    key: str
    holds: str = "text"  # what a plain string is: "text", a "label" with a language, or an "iri"
    is_set: bool = False


# Any other property of the crosswalk has the name of its mapping as its key.
_TERMS = {
    "skos:prefLabel": Term("prefLabel", "label"),
    "skos:altLabel": Term("altLabel", "label", True),
    "skos:hiddenLabel": Term("hiddenLabel", "label", True),
    "skos:notation": Term("notation"),
    "skos:inScheme": Term("inScheme", "iri", True),
    "skos:exactMatch": Term("exactMatch", "iri", True),
    "skos:related": Term("related", "iri", True),
    "skosxl:prefLabel": Term("heading", "iri"),
    "skosxl:altLabel": Term("variants", "iri", True),
    "skosxl:literalForm": Term("literalForm", "label"),
    "foaf:focus": Term("focus", "iri"),
    "rdfs:label": Term("label", "label"),
    "rdfs:seeAlso": Term("seeAlso", "iri", True),
    "owl:sameAs": Term("sameAs", "iri", True),
    "owl:deprecated": Term("deprecated"),
    "schema:name": Term("name"),
    "madsrdf:hasSource": Term("sources", "iri", True),
    "madsrdf:citationSource": Term("citation"),
    "madsrdf:citationStatus": Term("citationStatus"),
    "bf:relation": Term("relations", "iri", True),
    "bf:associatedResource": Term("relatedRecord", "iri"),
    "rdaao:P50428": Term("alternateIdentity", "iri", True),
    "rdaao:P50429": Term("realIdentity", "iri", True),
    "rdand:P80068": Term("nomenString", "label"),
    "rdaad:P50411": Term("accessPoint", "label"),
    "rdaad:P50412": Term("variantAccessPoint", "label", True),
    "rdaad:P50117": Term("preferredName", "label"),
    "rdaad:P50409": Term("familyAccessPoint", "label"),
    "rdaad:P50410": Term("variantFamilyAccessPoint", "label", True),
    "rdaad:P50065": Term("preferredFamilyName", "label"),
    "rdaad:P50292": Term("forenames"),
    "rdaad:P50291": Term("surnames"),
    "rdaad:P50429": Term("realName"),
    "rdaad:P50098": Term("period"),
    "rdaad:P50432": Term("familyPeriod"),
    "rdaad:P50110": Term("honours", "text", True),
    "dct:identifier": Term("systemNumber", "text", True),
    "dct:isReplacedBy": Term("isReplacedBy", "iri", True),
    "dct:title": Term("title", "label"),
    "dct:description": Term("description", "label"),
    "dct:license": Term("license", "iri"),
    "dct:publisher": Term("publisher"),
    "void:uriSpace": Term("uriSpace"),
    "vann:preferredNamespaceUri": Term("namespace"),
    "ln:convention": Term("convention", "iri"),
    "ln:conventionsVersion": Term("conventionsVersion"),
    "ln:rule": Term("rule", "iri"),
    "ln:entryElement": Term("entryElement"),
    "ln:filingKey": Term("filingKey"),
    "ln:confidence": Term("confidence"),
    "ln:reviewNote": Term("reviewNote", "text", True),
    "ln:formerHeading": Term("formerHeading", "label", True),
    "ln:privateNote": Term("privateNote", "text", True),
}


@cache
def _terms() -> dict[str, Term]:
    of_facts = {
        mapping.property: Term(name, "iri" if mapping.prefix else "text", not mapping.is_single)
        for name, mapping in crosswalk().items()
    }
    return of_facts | _TERMS


@cache
def _language() -> str:
    return load_conventions().get().language


def context() -> dict[str, object]:
    coercions = {"text": {}, "label": {"@language": _language()}, "iri": {"@type": "@id"}}
    definitions = {
        key: {"@id": property, **coercions[holds], **({"@container": "@set"} if is_set else {})}
        for property, (key, holds, is_set) in _terms().items()
    }
    return {**PREFIXES, "id": "@id", "type": "@type", **dict(sorted(definitions.items()))}


def _node_object(node: Node) -> dict[str, object]:
    readable: dict[str, object] = {}
    for property, stated in node_object(node).items():
        values = stated if isinstance(stated, list) else [stated]
        if property == "@id":
            readable["id"] = stated
        elif property == "@type":
            readable["type"] = values
        elif term := _terms().get(property):
            short = [_shortened(value, term) for value in values]
            readable[term.key] = short if term.is_set or len(short) > 1 else short[0]
        else:
            readable[property] = stated
    return readable


def _shortened(value: object, term: Term) -> object:
    """Give a value as a plain string if that is how the context reads one under this term."""
    if not isinstance(value, dict):
        return value if term.holds == "text" else {"@value": value}
    if term.holds == "iri" and "@id" in value:
        return value["@id"]
    if term.holds == "label" and value.get("@language") == _language() and len(value) == 2:
        return value["@value"]
    if (name := value.get("@type", "").removeprefix(XSD)).isalnum():
        return value | {"@type": f"xsd:{name}"}
    return value


def _serialise(nodes: Iterable[Node]) -> bytes:
    return b"".join([b",\n" + json.encode(_node_object(node)) for node in nodes])


WRITER = jsonld_writer(_serialise, context)
