"""Records in MADS/RDF, as id.loc.gov models them, written in Turtle.

A fact that MADS/RDF cannot state exactly is also stated as the crosswalk says, so that it reads
back. Here a value may be a blank node or a list in Turtle's own notation.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import BinaryIO

from msgspec.structs import replace

from lodnames.authority.crosswalk import crosswalk
from lodnames.authority.dataset import Dataset
from lodnames.authority.kinds import FAMILY, NAMES, PERSON, kinds
from lodnames.authority.record import Record
from lodnames.formats.marc.facts import from_key
from lodnames.formats.marc.names import display, kind_in, name_field, shown_subfields, tracing
from lodnames.formats.marc.writing import with_marc_keys
from lodnames.formats.rdf.description import agent_iri
from lodnames.formats.rdf.facts import TARGET, Pairs, node_pairs, term_for
from lodnames.formats.rdf.syntaxes import TURTLE_HEADER, turtle
from lodnames.formats.rdf.vocabularies import Reading, vocabularies
from lodnames.formats.rdf.writing import dataset_nodes, moved_nodes
from lodnames.formats.writing import Writer
from lodnames.model import Fact, Field, Node, RdfSource, Row
from lodnames.rdf.namespaces import XSD
from lodnames.rdf.terms import compact, expand, quoted
from lodnames.text import printable, tidy

_NAME_ELEMENTS = {"a": "FullName", "q": "FullName", "d": "DateName"}  # by subfield
_OTHER_ELEMENTS = {"body": "Name", "meeting": "Name", "place": "Geographic", "title": "Title"}
_AGENT_CLASSES = {
    PERSON: ("bf:Person", "foaf:Person"),
    FAMILY: ("bf:Family",),
    "body": ("bf:Organization", "foaf:Organization"),
    "meeting": ("bf:Meeting",),
    "place": ("bf:Place",),
}
_HEADINGS = ("madsrdf:authoritativeLabel", "madsrdf:deprecatedLabel", "madsrdf:variantLabel")
_MEMBERSHIP = ("madsrdf:isMemberOfMADSScheme", "madsrdf:hasExactExternalAuthority")
_OF_CHANGE = ("dct:modified", "madsrdf:adminMetadata")
_VOCABULARIES = "http://id.loc.gov/vocabulary/"
_OF_A_LIST = frozenset(
    [
        *(*_HEADINGS, *_MEMBERSHIP, "madsrdf:identifiesRWO", "madsrdf:isIdentifiedByAuthority"),
        *("madsrdf:hasVariant", "madsrdf:hasEarlierEstablishedForm", "madsrdf:useInstead"),
        *("madsrdf:elementList", "madsrdf:elementValue", "rdf:first", "rdf:rest"),
        *("madsrdf:birthDate", "madsrdf:deathDate", "madsrdf:honoraryTitle", "madsrdf:fullerName"),
        *("madsrdf:adminMetadata", "ri:recordChangeDate", "foaf:givenName", "foaf:familyName"),
    ]
)


def is_our_mads(property: str, value: str) -> bool:
    """Tell whether `describe` writes statements like this one for a plain list of names."""
    if property == "rdf:type":
        name = compact(value)
        return name.startswith(("madsrdf:", "ri:", "bf:Family")) or name in _AGENT_CLASSES[PERSON]
    if property == "ri:recordStatus":
        return value in ('"new"', '"revised"')
    is_convention = property == "dct:conformsTo" and not value.startswith(f"<{_VOCABULARIES}")
    return is_convention or property in _OF_A_LIST


def describe(record: Record, dataset: Dataset) -> list[Node]:
    """Return the authority and its real-world object."""
    iri, facts = dataset.iri_of(record), record.dated_facts(dataset.date)
    tag, text = "@" + record.convention.language, record.heading.text
    keys = (from_key(fact.value) for fact in facts if fact.mapping == "marcKey")
    fields = {(f.tag[0], tidy(display(f))): f for f in keys if f.tag[:1] in ("1", "4")}
    heading = fields.get(("1", text)) or (
        tracing("1", text, record.kind, record.convention)
        if record.other_kind
        else name_field("100", text, record.heading.parts, record.is_family)
    )
    role = "madsrdf:DeprecatedAuthority" if record.deprecated else "madsrdf:Authority"
    authority = [
        *_types(role, _class(record.kind)),
        (_HEADINGS[record.deprecated], quoted(text) + tag),
        *_elements(heading, record.kind, tag),
        *_variants(record, facts, fields),
        ("skos:notation", quoted(record.id)),
        ("madsrdf:isMemberOfMADSScheme", f"<{dataset.base}>"),
        *(("madsrdf:identifiesRWO", f"<{a}>") for a in (agent_iri(iri), *record.identities)),
        *(("madsrdf:hasExactExternalAuthority", f"<{m}>") for m in record.matches if m != iri),
    ]
    if record.deprecated:
        authority += [("madsrdf:useInstead", f"<{dataset.iri_of(s)}>") for s in record.successors]
    agent = [
        *_types("madsrdf:RWO", *_AGENT_CLASSES.get(record.kind, ())),
        ("rdfs:label", quoted(text) + tag),
        ("madsrdf:isIdentifiedByAuthority", f"<{iri}>"),
        *_name_parts(record),
    ]
    for fact in facts:
        for subject, pair in _state(fact, record, dataset):
            (agent if subject == "agent" else authority).append(pair)
    authority += [("madsrdf:adminMetadata", _blank(p)) for p in _administration(record, facts)]
    return [(iri, list(dict.fromkeys(authority))), (agent_iri(iri), list(dict.fromkeys(agent)))]


def _types(*classes: str) -> Pairs:
    return [("rdf:type", name) for name in classes]


def _class(kind: str) -> str:
    return compact(f"<{kinds()[kind].record_class}>")


def _blank(pairs: Pairs, separator: str = " ;\n            ") -> str:
    types = ", ".join(compact(v) if v[0] == "<" else v for p, v in pairs if p == "rdf:type")
    others = (f"{p} {_with_prefix(value)}" for p, value in pairs if p != "rdf:type")
    return f"[ {separator.join([f'a {types}', *others])} ]"


def _with_prefix(value: str) -> str:
    return re.sub(rf'"\^\^<{XSD}(\w+)>$', r'"^^xsd:\1', value) if value[-1] == ">" else value


def _elements(field: Field, kind: str, tag: str) -> Pairs:
    """List the subfields of a name. A name with a title has no such list in MADS/RDF."""
    elements = []
    for code, text in shown_subfields(field):
        name = _NAME_ELEMENTS.get(code, "TermsOfAddressName")
        if element := name if kind in NAMES else _OTHER_ELEMENTS.get(kind):
            value = ("madsrdf:elementValue", quoted(printable(text)) + tag)
            elements.append(_blank([*_types(f"madsrdf:{element}Element"), value], " ; "))
    listed = "".join(f"\n                {element}" for element in elements)
    return [("madsrdf:elementList", f"({listed} )")] if elements else []


def _variants(record: Record, facts: Sequence[Fact], fields: dict[tuple[str, str], Field]) -> Pairs:
    own_tag, known = "@" + record.convention.language, crosswalk()
    described = [fact for fact in facts if fact.mapping == "variant"]
    texts = dict.fromkeys([*record.variants, *(fact.value for fact in described)])
    variants, earlier = [], dict.fromkeys(record.former_headings, own_tag)
    for text in texts:
        field = fields.get(("4", text)) or tracing("4", text, record.kind, record.convention)
        kind = found.name if (found := kind_in(field)) and found.record_class else record.kind
        for fact in [fact for fact in described if fact.value == text] or [Fact("variant", text)]:
            tag = "@" + (fact.detail("variantLanguage") or record.convention.language)
            pairs = [*_variant(text, kind, tag), *_elements(field, kind, tag)]
            pairs += [(known[name].property, term_for(known[name], v)) for name, v in fact.details]
            variants.append(("madsrdf:hasVariant", _blank(pairs)))
            earlier |= {text: tag} if fact.detail("earlierForm") else {}
    for text, tag in earlier.items():
        variants.append(
            ("madsrdf:hasEarlierEstablishedForm", _blank(_variant(text, record.kind, tag)))
        )
    return variants + [
        ("ln:formerHeading", quoted(text) + own_tag) for text in record.former_headings
    ]


def _variant(text: str, kind: str, tag: str) -> Pairs:
    return [*_types("madsrdf:Variant", _class(kind)), ("madsrdf:variantLabel", quoted(text) + tag)]


def _name_parts(record: Record) -> Pairs:
    name, dates = record.name, record.name.dates
    if record.is_family:
        parts = {"rdaad:P50432": dates.text if dates else ""}
    else:
        parts = {
            "foaf:givenName": name.forenames,
            "foaf:familyName": name.full_surname if name.surnames else "",
            "rdaad:P50429": record.real_name,
            "rdaad:P50098": dates.activity if dates else "",
        }
    return [(property, quoted(text)) for property, text in parts.items() if text]


def _state(fact: Fact, record: Record, dataset: Dataset) -> Iterator[tuple[str, tuple[str, str]]]:
    """Yield each statement of a fact, with its subject as ln:statedOf names it."""
    mapping = crosswalk()[fact.mapping]
    if fact.mapping == "variant" or (fact.target and not fact.value):
        return
    if mapping.node_class:
        pairs = node_pairs(fact, quoted(fact.value))
        if fact.target:
            pairs.append((TARGET, other := f"<{dataset.iri_of(fact.target)}>"))
        elif fact.mapping == "related":
            other = _blank([*_types("madsrdf:Authority"), (_HEADINGS[0], quoted(fact.value))])
        yield "record", (mapping.property, _blank(pairs))
        if fact.mapping == "related":
            yield "record", ("madsrdf:see", other)
        return
    value, reading = term_for(mapping, fact.value), _written_readings().get(fact.mapping)
    if reading and not mapping.prefix and not re.search(reading.ignored_text, fact.value):
        yield reading.stated_of, _along(reading, value)
        if sum(other.applies_to(record.kind) for other in reading.mappings) == 1:
            return
    yield mapping.stated_of, (mapping.property, value)


@cache
def _written_readings() -> dict[str, Reading]:
    written = (reading for reading in vocabularies().readings if reading.stated_of)
    return {mapping.name: reading for reading in written for mapping in reading.mappings}


def _along(reading: Reading, value: str) -> tuple[str, str]:
    """Put the value at the end of the reading's path, as the label of its last node, if any."""
    properties = [*(compact(f"<{iri}>") for iri in reading.path), "rdfs:label"]
    for at, node_class in reversed(list(enumerate(reading.node_classes, 1))):
        value = _blank([("rdf:type", f"<{node_class}>"), (properties[at], value)], " ; ")
    return properties[0], value


def _administration(record: Record, facts: Sequence[Fact]) -> Iterator[Pairs]:
    """Yield a node for the record's creation, one for its last change, and one for its heading."""
    last = {fact.mapping: fact.value for fact in facts}
    for status, date, agency in (("new", "created", "agency"), ("revised", "modified", "modifier")):
        if moment := last.get(date):
            moment += "" if "T" in moment else "T00:00:00"
            codes = {
                "ri:recordContentSource": ("organizations", last.get(agency, "").replace("-", "")),
                "ri:languageOfCataloging": ("iso639-2", last.get("cataloguingLanguage", "")),
            }
            yield [
                *_types("ri:RecordInfo"),
                ("ri:recordChangeDate", f'"{moment}"^^<{XSD}dateTime>'),
                ("ri:recordStatus", quoted(status)),
                *(
                    (property, f"<{_VOCABULARIES}{name}/{code.lower()}>")
                    for property, (name, code) in codes.items()
                    if code.isascii() and code.isalnum()
                ),
            ]
    if not record.other_kind:
        yield [
            *_types("ri:RecordInfo"),
            ("dct:conformsTo", f"<{record.convention.iri}>"),
            ("ln:rule", f"<{record.heading.rule.iri}>"),
            ("ln:confidence", f'"{record.shown_confidence}"^^<{XSD}decimal>'),
            *(("ln:reviewNote", quoted(reason) + "@en") for reason in record.review),
        ]


def kept_source(record: Record, dataset: Dataset) -> list[Node]:
    """Return a record that was read in MADS/RDF, with what was added to it since.

    Any other record gives nothing, and so does one that has lost or changed something.
    """
    if len(record.as_read) != 1:
        return []
    ((original, source),) = record.as_read
    if not isinstance(content := source.content, RdfSource):
        return []
    iri = dataset.iri_of(record)
    graph = dict(moved_nodes(source, content, iri, dataset))
    if all(property not in _HEADINGS for property, _ in graph.get(iri, ())):
        return []
    (_, now), agent = describe(record, dataset)
    added = [pair for pair in now if pair[0] in _MEMBERSHIP and iri != source.iri]
    gone: Pairs = []
    if record.originals or record.previous:
        (_, before), old_agent = describe(replace(original, previous=None), dataset)
        gone = [pair for pair in before if pair not in now]
        new = [pair for pair in now if pair not in before]
        is_reassessed = source.is_ours and record.flags != original.flags
        if agent != old_agent or is_reassessed or any(p not in _OF_CHANGE for p, _ in gone):
            return []
        added += (pair for pair in new if pair[0] != _OF_CHANGE[1] or "ri:recordStatus" in pair[1])
    kept = (pair for pair in graph[iri] if pair not in gone)
    return list(map(_with_prefixed_classes, (graph | {iri: [*kept, *added]}).items()))


def _with_prefixed_classes(node: Node) -> Node:
    subject, pairs = node
    named = ((p, compact(v) if p == "rdf:type" and v[0] == "<" else v) for p, v in pairs)
    return subject, list(dict.fromkeys(named))


def _render(record: Record, row: Row, dataset: Dataset) -> bytes:
    return turtle(
        kept_source(record, dataset) or describe(with_marc_keys(record, dataset), dataset)
    )


def _write(pieces: Iterable[bytes], stream: BinaryIO, dataset: Dataset) -> None:
    nodes = dataset_nodes(dataset)
    if dataset.is_described:
        nodes[0][1].insert(0, ("rdf:type", expand("madsrdf:MADSScheme")))
    stream.write(TURTLE_HEADER + turtle(map(_with_prefixed_classes, nodes)))
    stream.writelines(pieces)


WRITER = Writer(_render, _write, keeps_source=lambda *arguments: bool(kept_source(*arguments)))
