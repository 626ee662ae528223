"""Facts as the statements that the crosswalk gives them, and statements as facts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from hashlib import blake2b
from urllib.parse import quote, unquote

from pyoxigraph import Literal

from lodnames.authority.crosswalk import Mapping, crosswalk
from lodnames.authority.identifiers import is_iri
from lodnames.dates.edtf import full_edtf
from lodnames.formats.rdf.resources import Graph
from lodnames.model import Fact, Relation
from lodnames.rdf.namespaces import BF, MADS, XSD
from lodnames.rdf.subjects import Description, Term, is_blank, text_of
from lodnames.rdf.terms import expand, quoted
from lodnames.text import printable, tidy

Pairs = list[tuple[str, str]]

TARGET = "bf:associatedResource"  # leads from a relation's node to the other record
_DATATYPES = {
    re.compile(r"(?!0000)[0-9]{4}"): "gYear",
    re.compile(r"(?!0000)[0-9]{4}-[0-9]{2}"): "gYearMonth",
    re.compile(r"(?!0000)[0-9]{4}-[0-9]{2}-[0-9]{2}"): "date",
    re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9:.]{8,}(Z|[+-][0-9:]{5})?"): "dateTime",
}
_WEB_ADDRESS = re.compile("https?://")


def term_for(mapping: Mapping, value: str) -> str:
    if mapping.prefix:
        return f"<{mapping.prefix}{quote(value, safe='')}>"
    if mapping.form == "link" and _WEB_ADDRESS.match(value) and is_iri(value):
        return f"<{value}>"
    if mapping.form in ("edtf", "date", "timestamp"):
        for pattern, datatype in _DATATYPES.items():
            if pattern.fullmatch(value):
                return f'"{value}"^^<{XSD}{datatype}>'
    return quoted(value)


def node_name(fact: Fact) -> str:
    """Name a fact's node by what it says, so that it keeps its IRI when other facts change."""
    details = [detail for detail in fact.details if not crosswalk()[detail[0]].is_private]
    said = repr((fact.value, sorted(details))).encode()
    return f"{fact.mapping}-{blake2b(said, digest_size=4).hexdigest()}"


def node_pairs(fact: Fact, value: str) -> Pairs:
    """Describe the node of a fact that has details. `value` is its own text, as a term."""
    known = crosswalk()
    mapping = known[fact.mapping]
    pairs = [("rdf:type", f"<{mapping.node_class}>")]
    pairs += [("madsrdf:citationStatus", quoted(s)) for s in [mapping.citation_status] if s]
    pairs += [(mapping.value_property, value)] if fact.value else []
    return pairs + [(known[name].property, term_for(known[name], v)) for name, v in fact.details]


def read_facts(
    graph: Graph, subjects: dict[str, Sequence[Description]], kind: str
) -> Iterator[Fact]:
    """`subjects` has the nodes of the record, of its heading and of its agent."""
    for mapping in crosswalk().values():
        if mapping.stated_of and mapping.applies_to(kind):
            for term in _objects(subjects[mapping.stated_of], mapping.property):
                if not mapping.node_class:
                    yield from (Fact(mapping.name, value) for value in _values(mapping, [term]))
                elif isinstance(term, str):
                    yield from _node_facts(mapping, graph[term])


def _node_facts(mapping: Mapping, node: Description) -> Iterator[Fact]:
    status = node.value(MADS + "citationStatus", "found")
    if mapping.citation_status not in ("", status):
        return
    terms = _objects([node], mapping.value_property)
    details = details_of(mapping, node)
    targets = [term for term in node.terms(BF + "associatedResource") if isinstance(term, str)]
    value = next(_values(mapping, terms), "")
    if value or (mapping.form != "name" and details) or targets:
        yield Fact(mapping.name, value, details, Relation("", targets[0]) if targets else None)


def details_of(mapping: Mapping, node: Description) -> tuple[tuple[str, str], ...]:
    return tuple(
        (detail.name, value)
        for detail in mapping.details
        for value in _values(detail, _objects([node], detail.property))
    )


def _objects(nodes: Iterable[Description], property: str) -> list[Term]:
    iri = expand(property)[1:-1]
    return [term for node in nodes for term in node.statements.get(iri, ())]


def _values(mapping: Mapping, terms: Iterable[Term]) -> Iterator[str]:
    for term in terms:
        text = printable(text_of(term))
        if not isinstance(term, Literal):
            if mapping.prefix and text.startswith(mapping.prefix):
                yield printable(unquote(text.removeprefix(mapping.prefix)))
            elif mapping.form == "link" and not is_blank(text):
                yield text
        elif value := read_value(mapping, text):
            yield value


def read_value(mapping: Mapping, text: str) -> str:
    """Return the text as the value of a fact, or "" if the mapping cannot hold it."""
    match mapping.form:
        case "field":
            return text
        case "name":
            return tidy(text)
        case "edtf":
            return full_edtf(text)
        case "date" | "timestamp":
            is_day = re.fullmatch("[0-9-]{10}", full_edtf(text))
            return (
                text[: 19 if mapping.form == "timestamp" and "T" in text else 10] if is_day else ""
            )
        case "language":
            return text.lower() if re.fullmatch("[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})*", text) else ""
    is_unknown_code = mapping.position is not None and text not in mapping.coded_values
    return "" if is_unknown_code else text.strip()
