"""The vocabularies that ontology/vocabularies.ttl describes, as tables for the reader."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from lodnames.authority.crosswalk import Mapping, crosswalk
from lodnames.conventions import load_conventions
from lodnames.rdf.subjects import Description, SubjectMap, is_blank, local_name, text_of
from lodnames.rdf.terms import expand


class Reading(NamedTuple):
    """One way in which a vocabulary states a fact. The ontology's terms explain the fields."""

    vocabulary: str
    mappings: tuple[Mapping, ...]
    path: tuple[str, ...]
    only_where: tuple[str, ...] = ()
    details: tuple[tuple[str, str], ...] = ()
    prefix: str = ""
    stated_of: str = ""
    node_classes: tuple[str, ...] = ()
    ignored_text: str = ""
    date_in_iri: str = ""


class Sign(NamedTuple):
    """What a class, a property or a scheme shows of a resource."""

    kind: str
    serves_other_records: bool


class Vocabularies:
    def __init__(self, graph: SubjectMap) -> None:
        self._graph = graph
        self.parts: dict[str, list[str]] = {}  # the properties that give each part of a record
        self.readings: list[Reading] = []
        self.signs: dict[str, Sign] = {}
        for vocabulary in graph.instances("InputVocabulary"):
            self._add(vocabulary)
        self.by_property: dict[str, list[tuple[int, Reading]]] = {}
        for rank, reading in enumerate(self.readings):
            self.by_property.setdefault(reading.path[0], []).append((rank, reading))

    def properties(self, *parts: str) -> list[str]:
        return [property for part in parts for property in self.parts[part]]

    def _add(self, vocabulary: Description) -> None:
        for entry in map(self._graph.__getitem__, vocabulary.values("entityKind")):
            sign = Sign(entry.name("forKind"), vocabulary.flag("servesOtherRecords"))
            self.signs |= dict.fromkeys(self._spellings(entry.values("shownBy"), vocabulary), sign)
        common = Reading(
            local_name(vocabulary.iri),
            (),
            (),
            ignored_text=vocabulary.value("ignoredText"),
            date_in_iri=vocabulary.value("dateInIri"),
        )
        for entry in map(self._graph.__getitem__, vocabulary.values("reads")):
            if part := entry.value("givesPart"):
                properties = self._spellings(entry.values("readFrom"), vocabulary)
                self.parts.setdefault(part, []).extend(properties)
            else:
                self.readings += self._readings(entry, vocabulary, common)
        for mapping in crosswalk().values():
            spellings = self._spellings([expand(mapping.property)[1:-1]], vocabulary)
            if mapping.stated_of == "agent" and len(spellings) > 1:
                self.readings += (
                    common._replace(mappings=(mapping,), path=(s,)) for s in spellings
                )

    def _readings(
        self, entry: Description, vocabulary: Description, common: Reading
    ) -> Iterator[Reading]:
        reading = common._replace(
            mappings=tuple(crosswalk()[local_name(iri)] for iri in entry.values("givesFact")),
            only_where=self._list(entry.value("onlyWhere")),
            details=tuple(
                (local_name(m), v) for m, v in map(self._list, entry.values("withDetail"))
            ),
            prefix=entry.value("valuePrefix"),
            stated_of=entry.value("statedOf"),
            node_classes=self._list(entry.value("nodeClass")),
        )
        for first, *rest in map(self._list, entry.values("readFrom")):
            for spelling in self._spellings([first], vocabulary):
                yield reading._replace(path=(spelling, *rest))

    def _list(self, node: str) -> tuple[str, ...]:
        """Return the members of a list. A single IRI is a list of one."""
        if is_blank(node):
            return tuple(map(text_of, self._graph.members(node)))
        return (node,) if node else ()

    def _spellings(self, iris: Iterable[str], vocabulary: Description) -> list[str]:
        """Return each IRI in all the namespaces that are equivalent to its own."""
        groups = [self._list(node) for node in vocabulary.values("sameNamespaces")]
        spellings = []
        for iri in iris:
            name = local_name(iri)
            own = iri.removesuffix(name)
            spellings += [space + name for space in next((g for g in groups if own in g), [own])]
        return spellings


@cache
def vocabularies() -> Vocabularies:
    return Vocabularies(load_conventions().graph)
