"""The RDF of a record and of its file, ready for any syntax. docs/records.md describes it."""

from json.encoder import encode_basestring as quoted

from lodnames.authority.identifiers import is_iri, record_iri
from lodnames.authority.record import Authority
from lodnames.conventions import load_conventions
from lodnames.namespaces import PREFIXES, XSD
from lodnames.rows import DEFAULT_DESCRIPTION, DEFAULT_TITLE
from lodnames.writers.dataset import Dataset

# A subject's IRI, and each prefixed property with its value as an N-Triples term.
# JSON's escapes are valid in N-Triples and Turtle, and its encoder is the fastest that we have.
Node = tuple[str, list[tuple[str, str]]]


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


def describe(record: Authority, base: str) -> list[Node]:
    iri = record_iri(base, record.id)
    language = "@" + record.convention.language
    heading = quoted(record.heading.text) + language
    variants = [quoted(variant) + language for variant in record.variants]
    concept = [
        ("rdf:type", _RECORD),
        ("skos:prefLabel", heading),
        *[("skos:altLabel", variant) for variant in variants],
        *[("skos:hiddenLabel", quoted(label) + language) for label in record.hidden_labels],
        ("skos:notation", quoted(record.id)),
        ("skos:inScheme", f"<{base}>"),
        ("skosxl:prefLabel", f"<{iri}#heading>"),
        ("foaf:focus", f"<{iri}#agent>"),
        ("ln:convention", f"<{record.convention.iri}>"),
    ]
    concept += [("skos:exactMatch", f"<{match}>") for match in record.matches if match != iri]
    concept += [("ln:formerHeading", quoted(old) + language) for old in record.former_headings]
    if record.deprecated:
        concept.append(("owl:deprecated", f'"true"^^<{XSD}boolean>'))
        concept += [("dct:isReplacedBy", f"<{record_iri(base, id)}>") for id in record.replaced_by]
    nomen = [
        ("rdf:type", _LABEL),
        ("rdf:type", _NOMEN),
        ("skosxl:literalForm", heading),
        ("rdand:P80068", heading),
        ("ln:entryElement", quoted(record.heading.entry_element)),
        ("ln:rule", f"<{record.heading.rule.iri}>"),
        ("ln:filingKey", quoted(record.filing_key)),
        ("ln:confidence", f'"{round(record.confidence, 3)}"^^<{XSD}decimal>'),
        *[("ln:reviewNote", quoted(doubt.say()) + "@en") for doubt in record.doubts],
    ]
    agent = (_family if record.is_family else _person)(record, heading, variants, language)
    agent += [("owl:sameAs", f"<{identity}>") for identity in record.identities]
    return [(iri, concept), (iri + "#heading", nomen), (iri + "#agent", agent)]


def _person(
    record: Authority, heading: str, variants: list[str], language: str
) -> list[tuple[str, str]]:
    name = record.name
    agent = [
        ("rdf:type", _RDA_PERSON),
        ("rdf:type", _SCHEMA_PERSON),
        ("rdaad:P50411", heading),
        *[("rdaad:P50412", variant) for variant in variants],
        ("rdaad:P50117", quoted(record.heading.preferred_name) + language),
    ]
    texts = [
        ("rdaad:P50292", name.forenames),
        ("rdaad:P50291", name.full_surname),
        ("rdaad:P50115", record.fuller_form),
        ("rdaad:P50429", record.real_name),
        *[("rdaad:P50110", honour) for honour in name.honours],
        ("rdaad:P50098", name.dates.activity if name.dates else ""),
        ("schema:name", record.direct_order),
    ]
    agent += [(property, quoted(text)) for property, text in texts if text]
    if name.dates:
        years = (("rdaad:P50121", name.dates.birth), ("rdaad:P50120", name.dates.death))
        agent += [(property, _year(year)) for property, year in years if year]
    return agent


def _family(
    record: Authority, heading: str, variants: list[str], language: str
) -> list[tuple[str, str]]:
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
