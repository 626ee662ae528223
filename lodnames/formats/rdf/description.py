"""New RDF for what a Record holds, and for its file. docs/records.md describes it."""

from functools import cache

from lodnames.authority.dataset import DEFAULT_DESCRIPTION, DEFAULT_TITLE, Dataset
from lodnames.authority.identifiers import is_iri
from lodnames.authority.kinds import kinds
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.model import Node
from lodnames.rdf.namespaces import XSD
from lodnames.rdf.terms import expand, quoted

Pairs = list[tuple[str, str]]

CLASSES = (
    *("skos:Concept", "skos:ConceptScheme", "void:Dataset", "skosxl:Label"),
    *("rdac:C10012", "rdac:C10008", "rdac:C10004", "schema:Person"),
)
_CLASS_TERMS = tuple(map(expand, CLASSES))
_RECORD, _SCHEME, _DATASET, _LABEL, _NOMEN, _FAMILY, _RDA_PERSON, _SCHEMA_PERSON = _CLASS_TERMS
_PROPERTIES = frozenset(
    [
        *("skos:prefLabel", "skos:altLabel", "skos:hiddenLabel", "skos:notation", "skos:inScheme"),
        *("skos:exactMatch", "skosxl:prefLabel", "skosxl:literalForm", "foaf:focus", "schema:name"),
        *("owl:sameAs", "owl:deprecated", "dct:isReplacedBy", "rdand:P80068"),
        *(f"rdaad:P50{n}" for n in ("065", "098", "110", "115", "117", "120", "121", "291", "292")),
        *(f"rdaad:P50{n}" for n in ("409", "410", "411", "412", "429", "432")),
    ]
)


def is_our_statement(property: str, value: str) -> bool:
    """Tell whether `describe` writes statements like this one."""
    if property == "rdf:type":
        return value in _CLASS_TERMS
    return property in _PROPERTIES or property.startswith("ln:")


def agent_iri(iri: str) -> str:
    return _part_iri(iri, "agent")


def _part_iri(iri: str, part: str) -> str:
    return f"{iri}-{part}" if "#" in iri else f"{iri}#{part}"


def describe(record: Record, dataset: Dataset) -> list[Node]:
    """Return the record's own node, that of its heading if it is a name, and that of its agent."""
    iri = dataset.iri_of(record)
    language = "@" + record.convention.language
    heading = quoted(record.heading.text) + language
    variants = [quoted(variant) + language for variant in record.variants]
    concept = [("rdf:type", _RECORD), ("skos:prefLabel", heading)]
    concept += [("skos:altLabel", variant) for variant in variants]
    concept += [("skos:hiddenLabel", quoted(label) + language) for label in record.hidden_labels]
    concept += ("skos:notation", quoted(record.id)), ("skos:inScheme", f"<{dataset.base}>")
    focus = agent_iri(iri)
    if record.other_kind:
        kind = kinds()[record.other_kind]
        concept.insert(1, ("rdf:type", f"<{kind.record_class}>"))
        concept.append(("foaf:focus", f"<{focus}>"))
        nodes, agent = [(iri, concept)], [("rdf:type", f"<{kind.entity_class}>")]
    else:
        nomen = _part_iri(iri, "heading")
        concept += ("skosxl:prefLabel", f"<{nomen}>"), ("foaf:focus", f"<{focus}>")
        concept.append(("ln:convention", f"<{record.convention.iri}>"))
        nodes = [(iri, concept), (nomen, _nomen(record, heading))]
        agent = (_family if record.is_family else _person)(record, heading, variants, language)
    concept += [("skos:exactMatch", f"<{match}>") for match in record.matches if match != iri]
    concept += [("ln:formerHeading", quoted(text) + language) for text in record.former_headings]
    if record.deprecated:
        concept.append(("owl:deprecated", f'"true"^^<{XSD}boolean>'))
        concept += [("dct:isReplacedBy", f"<{dataset.iri_of(s)}>") for s in record.successors]
    agent += [("owl:sameAs", f"<{identity}>") for identity in record.identities]
    return [*nodes, (focus, agent)]


def _nomen(record: Record, heading: str) -> Pairs:
    pairs = [
        ("rdf:type", _LABEL),
        ("rdf:type", _NOMEN),
        ("skosxl:literalForm", heading),
        ("rdand:P80068", heading),
        ("ln:entryElement", quoted(record.heading.entry_element)),
        ("ln:rule", f"<{record.heading.rule.iri}>"),
        ("ln:filingKey", quoted(record.filing_key)),
        ("ln:confidence", _decimal(record.shown_confidence)),
    ]
    for flag in record.flags:
        pairs.append(("ln:reviewNote", quoted(flag.say()) + "@en"))
    return pairs


@cache
def _decimal(number: float) -> str:
    return f'"{number}"^^<{XSD}decimal>'


def _person(record: Record, heading: str, variants: list[str], language: str) -> Pairs:
    name, dates = record.name, record.name.dates
    pairs = [("rdf:type", _RDA_PERSON), ("rdf:type", _SCHEMA_PERSON), ("rdaad:P50411", heading)]
    for variant in variants:
        pairs.append(("rdaad:P50412", variant))
    pairs.append(("rdaad:P50117", quoted(record.heading.preferred_name) + language))
    if name.forenames:
        pairs.append(("rdaad:P50292", quoted(name.forenames)))
    if name.surnames:
        pairs.append(("rdaad:P50291", quoted(name.full_surname)))
    if name.fuller or name.fuller_addition:
        pairs.append(("rdaad:P50115", quoted(record.fuller_form)))
    if record.real_name:
        pairs.append(("rdaad:P50429", quoted(record.real_name)))
    if name.titles:
        pairs += [("rdaad:P50110", quoted(honour)) for honour in name.honours]
    if dates and dates.activity:
        pairs.append(("rdaad:P50098", quoted(dates.activity)))
    pairs.append(("schema:name", quoted(record.direct_order)))
    if dates and dates.birth:
        pairs.append(("rdaad:P50121", _year(dates.birth)))
    if dates and dates.death:
        pairs.append(("rdaad:P50120", _year(dates.death)))
    return pairs


def _family(record: Record, heading: str, variants: list[str], language: str) -> Pairs:
    dates = record.name.dates
    return [
        ("rdf:type", _FAMILY),
        ("rdaad:P50409", heading),
        *[("rdaad:P50410", variant) for variant in variants],
        ("rdaad:P50065", quoted(record.heading.preferred_name) + language),
        *([("rdaad:P50432", quoted(dates.text))] if dates else []),
    ]


def _year(edtf: str) -> str:
    certain = edtf.isdigit() and int(edtf)
    return f'"{edtf}"^^<{XSD}gYear>' if certain else f'"{edtf}"'


def describe_dataset(dataset: Dataset) -> Node:
    def text(given: str, default: str) -> str:
        return f"{quoted(given)}@{dataset.language}" if given else f"{quoted(default)}@en"

    scheme = [
        ("rdf:type", _SCHEME),
        ("rdf:type", _DATASET),
        ("dct:title", text(dataset.title, DEFAULT_TITLE)),
        ("dct:description", text(dataset.description, DEFAULT_DESCRIPTION)),
        ("void:uriSpace", quoted(dataset.base)),
        ("vann:preferredNamespaceUri", quoted(dataset.base)),
        ("ln:conventionsVersion", quoted(load_conventions().version)),
    ]
    if dataset.licence:
        scheme.append(("dct:license", f"<{dataset.licence}>"))
    if publisher := dataset.publisher:
        scheme.append(
            ("dct:publisher", f"<{publisher}>" if is_iri(publisher) else quoted(publisher))
        )
    return dataset.base, scheme
