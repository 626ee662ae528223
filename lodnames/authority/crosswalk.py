"""The kinds of fact that ontology/crosswalk.ttl lists, each with its place in MARC and in RDF."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.model import Fact
from lodnames.rdf.namespaces import RDFS, SKOS
from lodnames.rdf.subjects import Description, SubjectMap, local_name
from lodnames.rdf.terms import compact


class CodedValue(NamedTuple):
    code: str  # empty if MARC has it in words
    labels: dict[str, str]  # by language; the English one is the fact's value
    property: str  # one that it implies between the two agents


class Mapping(NamedTuple):
    """The terms of the same names in the ontology explain these fields."""

    name: str
    rank: int  # its place in the file
    labels: dict[str, str]
    tags: tuple[str, ...]
    indicators: str
    subfields: str
    position: int | None
    form: str
    coded_values: dict[str, CodedValue]  # by value
    prefix: str
    stated_of: str
    property: str  # a prefixed name
    node_class: str
    value_property: str
    citation_status: str
    details: tuple["Mapping", ...]
    kinds: frozenset[str]
    group: str
    column: str
    is_single: bool
    is_private: bool

    def applies_to(self, kind: str) -> bool:
        return not self.kinds or kind in self.kinds

    def shown(self, value: str, language: str) -> str:
        """Translate a coded value. Any other is returned as it is."""
        coded = self.coded_values.get(value)
        return coded.labels.get(language, value) if coded else value


@cache
def crosswalk() -> dict[str, Mapping]:
    """Return every mapping by its name, in the order of the file. Details are among them."""
    graph = load_conventions().graph
    return {local_name(term.iri): _mapping(term, graph) for term in graph.instances("Mapping")}


def _mapping(term: Description, graph: SubjectMap) -> Mapping:
    details = (d for d in graph.instances("Mapping") if term.iri in d.values("detailOf"))
    coded = (
        CodedValue(c.value(SKOS + "notation"), c.by_language(RDFS + "label"), _property(c))
        for c in map(graph.__getitem__, term.values("codedValue"))
    )
    return Mapping(
        name=local_name(term.iri),
        rank=graph.instances("Mapping").index(term),
        labels=term.by_language(RDFS + "label"),
        tags=tuple(term.values("marcTag")),
        indicators=term.value("marcIndicators", "  "),
        subfields=term.value("marcSubfields"),
        position=int(term.value("marcPosition")) if term.terms("marcPosition") else None,
        form=term.value("valueForm"),
        coded_values={value.labels["en"]: value for value in coded},
        prefix=term.value("valuePrefix"),
        stated_of=term.value("statedOf"),
        property=_property(term),
        node_class=term.value("nodeClass"),
        value_property=_property(term, "valueProperty"),
        citation_status=term.value("citationStatus"),
        details=tuple(_mapping(detail, graph) for detail in details),
        kinds=term.names("forKind"),
        group=term.value("factGroup"),
        column=term.value("tableColumn"),
        is_single=term.flag("isSingle"),
        is_private=term.flag("isPrivate"),
    )


def _property(term: Description, name: str = "rdfProperty") -> str:
    return compact(f"<{term.value(name)}>") if term.terms(name) else ""


@lru_cache(maxsize=1024)
def mappings_of(tag: str) -> tuple[Mapping, ...]:
    """Return the mappings that read this MARC field, for any kind of record."""
    return tuple(
        mapping
        for mapping in crosswalk().values()
        if any(re.fullmatch(pattern.replace("X", "[0-9]"), tag) for pattern in mapping.tags)
    )


def distinct(facts: Iterable[Fact]) -> tuple[Fact, ...]:
    """Drop repeated facts, and each but the first where a record can have only one. Sort them."""
    known, kept = crosswalk(), dict[object, Fact]()
    for fact in facts:
        kept.setdefault(fact.mapping if known[fact.mapping].is_single else fact, fact)
    return tuple(sorted(kept.values(), key=lambda fact: known[fact.mapping].rank))


def public_facts(facts: Iterable[Fact]) -> tuple[Fact, ...]:
    known = crosswalk()
    public = (
        fact._replace(details=tuple(d for d in fact.details if not known[d[0]].is_private))
        for fact in facts
        if not known[fact.mapping].is_private
    )
    return tuple(fact for fact in public if fact.value or fact.details or fact.target)


@cache
def private_properties() -> frozenset[str]:
    return frozenset(mapping.property for mapping in crosswalk().values() if mapping.is_private)


@cache
def single_mappings() -> frozenset[str]:
    return frozenset(name for name, mapping in crosswalk().items() if mapping.is_single)
