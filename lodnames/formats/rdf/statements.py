"""The RDF of a record and of its file, ready for any syntax. docs/records.md describes it."""

from functools import cache
from json.encoder import encode_basestring as quoted

from lodnames.authority.dataset import Dataset
from lodnames.authority.identifiers import is_iri, record_iri
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.model import DEFAULT_DESCRIPTION, DEFAULT_TITLE
from lodnames.rdf.namespaces import PREFIXES, XSD

# A subject's IRI, and each prefixed property with its value as an N-Triples term.
# JSON's escapes are valid in N-Triples and Turtle, and its encoder is the fastest that we have.
Pairs = list[tuple[str, str]]
Node = tuple[str, Pairs]


def term(prefixed_name: str) -> str:
    prefix, _, local = prefixed_name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


_RECORD, _SCHEME, _DATASET = map(term, ("skos:Concept", "skos:ConceptScheme", "void:Dataset"))
_LABEL, _NOMEN, _FAMILY = map(term, ("skosxl:Label", "rdac:C10012", "rdac:C10008"))
_RDA_PERSON, _SCHEMA_PERSON = map(term, ("rdac:C10004", "schema:Person"))
CLASSES = (
    "skos:Concept",
    "skos:ConceptScheme",
    "void:Dataset",
    "skosxl:Label",
    "rdac:C10012",
    "rdac:C10008",
    "rdac:C10004",
    "schema:Person",
)


def describe(record: Record, base: str) -> list[Node]:
    iri = record_iri(base, record.id)
    language = "@" + record.convention.language
    heading = quoted(record.heading.text) + language
    variants = [quoted(variant) + language for variant in record.variants]
    agent = (_family if record.is_family else _person)(record, heading, variants, language)
    for identity in record.identities:
        agent.append(("owl:sameAs", f"<{identity}>"))
    return [
        (iri, _concept(record, iri, base, heading, variants, language)),
        (iri + "#heading", _nomen(record, heading)),
        (iri + "#agent", agent),
    ]


def _concept(
    record: Record, iri: str, base: str, heading: str, variants: list[str], language: str
) -> Pairs:
    pairs = [("rdf:type", _RECORD), ("skos:prefLabel", heading)]
    for variant in variants:
        pairs.append(("skos:altLabel", variant))
    for label in record.hidden_labels:
        pairs.append(("skos:hiddenLabel", quoted(label) + language))
    pairs += (
        ("skos:notation", quoted(record.id)),
        ("skos:inScheme", f"<{base}>"),
        ("skosxl:prefLabel", f"<{iri}#heading>"),
        ("foaf:focus", f"<{iri}#agent>"),
        ("ln:convention", f"<{record.convention.iri}>"),
    )
    if record.matches:
        pairs += [("skos:exactMatch", f"<{match}>") for match in record.matches if match != iri]
    for former in record.former_headings:
        pairs.append(("ln:formerHeading", quoted(former) + language))
    if record.deprecated:
        pairs.append(("owl:deprecated", f'"true"^^<{XSD}boolean>'))
        pairs += [("dct:isReplacedBy", f"<{record_iri(base, id)}>") for id in record.replaced_by]
    return pairs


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
    for doubt in record.flags:
        pairs.append(("ln:reviewNote", quoted(doubt.say()) + "@en"))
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
