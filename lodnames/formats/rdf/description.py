"""New RDF for what a Record holds, and for its file. docs/records.md describes it."""

from functools import cache

from lodnames.authority.crosswalk import crosswalk, private_properties
from lodnames.authority.dataset import DEFAULT_DESCRIPTION, DEFAULT_TITLE, Dataset
from lodnames.authority.identifiers import is_iri
from lodnames.authority.kinds import PERSON, kinds
from lodnames.authority.record import Record
from lodnames.conventions import load_conventions
from lodnames.formats.rdf.facts import TARGET, Pairs, node_name, node_pairs, term_for
from lodnames.model import Fact, Node
from lodnames.rdf.namespaces import XSD
from lodnames.rdf.terms import expand, quoted

CLASSES = (
    *("skos:Concept", "skos:ConceptScheme", "void:Dataset", "skosxl:Label"),
    *("rdac:C10012", "rdac:C10008", "rdac:C10004", "schema:Person"),
    *("madsrdf:Source", "bf:Relation"),
)
_CLASS_TERMS = tuple(map(expand, CLASSES))
_RECORD, _SCHEME, _DATASET, _LABEL, _NOMEN, _FAMILY, _RDA_PERSON, _SCHEMA_PERSON = _CLASS_TERMS[:8]
_PROPERTIES = frozenset(
    [
        *("skos:prefLabel", "skos:altLabel", "skos:hiddenLabel", "skos:notation", "skos:inScheme"),
        *("skos:exactMatch", "skosxl:prefLabel", "skosxl:literalForm", "foaf:focus", "schema:name"),
        *("owl:sameAs", "owl:deprecated", "dct:isReplacedBy", "rdand:P80068"),
        *("rdfs:label", "dct:created", "dct:modified"),
        *("madsrdf:activityStartDate", "madsrdf:activityEndDate"),
        *(f"rdaad:P50{n}" for n in ("065", "098", "110", "115", "117", "120", "121", "291", "292")),
        *(f"rdaad:P50{n}" for n in ("409", "410", "411", "412", "429", "432")),
    ]
)


def is_our_statement(property: str, value: str) -> bool:
    """Tell whether `describe` writes statements like this one for a plain list of names."""
    if property == "rdf:type":
        return value in _CLASS_TERMS
    return property in _PROPERTIES or (
        property[:3] == "ln:" and property not in private_properties()
    )


def agent_iri(iri: str) -> str:
    return _part_iri(iri, "agent")


def _part_iri(iri: str, part: str) -> str:
    return f"{iri}-{part}" if "#" in iri else f"{iri}#{part}"


def describe(record: Record, dataset: Dataset) -> list[Node]:
    """Return the record's node, its heading's if it is a name, its agent's, and its facts'."""
    iri, facts = dataset.iri_of(record), record.dated_facts(dataset.date)
    language = "@" + record.convention.language
    heading = quoted(record.heading.text) + language
    tags = {f.value: "@" + tag for f in facts if (tag := f.detail("variantLanguage"))}
    variants = [quoted(variant) + tags.get(variant, language) for variant in record.variants]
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
    agent.append(("rdfs:label", heading))
    agent += [("owl:sameAs", f"<{identity}>") for identity in record.identities]
    subjects = {"record": concept, "heading": nodes[-1][1], "agent": agent}
    nodes.append((focus, agent))
    for fact in facts:
        nodes += _state(fact, iri, subjects, tags.get(fact.value, language), dataset)
    return nodes


def _state(
    fact: Fact, iri: str, subjects: dict[str, Pairs], language: str, dataset: Dataset
) -> list[Node]:
    """Add a fact to its subject, and return its own node if it needs one."""
    mapping = crosswalk()[fact.mapping]
    if not mapping.node_class:
        subjects[mapping.stated_of].append((mapping.property, term_for(mapping, fact.value)))
        return []
    if fact.target and not fact.value:  # a list named a record that the file lacks
        return []
    is_label = ("skos:altLabel", quoted(fact.value) + language) in subjects["record"]
    if is_label and fact.details == (("variantLanguage", language[1:]),):
        return []  # the label's language tag says it all
    node = _part_iri(iri, node_name(fact))
    subjects[mapping.stated_of].append((mapping.property, f"<{node}>"))
    pairs = node_pairs(fact, quoted(fact.value) + (language if fact.mapping == "variant" else ""))
    if fact.target:
        other = dataset.iri_of(fact.target)
        pairs.append((TARGET, f"<{other}>"))
        if (link := ("skos:related", f"<{other}>")) not in subjects["record"]:
            subjects["record"].append(link)
        coded = crosswalk()["relationship"].coded_values.get(fact.detail("relationship"))
        if coded and fact.detail("relatedKind") == PERSON and not dataset.keep_iris:
            subjects["agent"].append((coded.property, f"<{_part_iri(other, 'heading')}>"))
    return [(node, pairs)]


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
    if record.real_name:
        pairs.append(("rdaad:P50429", quoted(record.real_name)))
    if dates and dates.activity:
        pairs.append(("rdaad:P50098", quoted(dates.activity)))
    pairs.append(("schema:name", quoted(record.direct_order)))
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


def describe_dataset(dataset: Dataset) -> Node:
    def text(given: str, default: str) -> str:
        return f"{quoted(given)}@{dataset.language}" if given else f"{quoted(default)}@en"

    scheme = [
        ("rdf:type", _SCHEME),
        ("rdf:type", _DATASET),
        ("dct:title", text(dataset.title, DEFAULT_TITLE)),
        ("rdfs:label", text(dataset.title, DEFAULT_TITLE)),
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
