"""What a record is about, as ontology/kinds.ttl lists it: a person, a body, a place and so on."""

from collections.abc import Mapping, Set
from functools import cache
from typing import NamedTuple

from lodnames.conventions import load_conventions
from lodnames.rdf.namespaces import MADS, RDFS, SKOS
from lodnames.rdf.subjects import local_name

PERSON, FAMILY = "person", "family"
NAMES = (PERSON, FAMILY)  # the kinds that the conventions cover

RECORD_CLASSES = frozenset([SKOS + "Concept", MADS + "Authority", MADS + "DeprecatedAuthority"])
# These have labels too, but they are groups of records.
SCHEME_CLASSES = frozenset(
    [
        *(SKOS + name for name in ("ConceptScheme", "Collection", "OrderedCollection")),
        *(MADS + name for name in ("MADSScheme", "MADSCollection")),
    ]
)


class Kind(NamedTuple):
    name: str
    labels: Mapping[str, str]  # by language
    tag: str  # of the heading in MARC
    indicators: str
    record_class: str  # empty if records of this kind are never carried
    entity_class: str
    other_classes: frozenset[str]

    @property
    def classes(self) -> frozenset[str]:
        return (self.other_classes | {self.record_class, self.entity_class}) - {""}


@cache
def kinds() -> dict[str, Kind]:
    return {
        local_name(kind.iri): Kind(
            local_name(kind.iri),
            kind.by_language(RDFS + "label"),
            kind.value("headingTag"),
            kind.value("headingIndicators"),
            kind.value("recordClass"),
            kind.value("entityClass"),
            frozenset(kind.values("otherClass")),
        )
        for kind in load_conventions().graph.instances("RecordKind")
    }


@cache
def other_classes() -> frozenset[str]:
    """Return the classes which show that a record is not about a person or a family."""
    return frozenset().union(*(k.classes for k in kinds().values() if k.name not in NAMES))


def kind_of(classes: Set[str]) -> Kind:
    """Tell the kind from the classes of a record and its entity. Without a sign, it is a person."""
    fitting = [kind for kind in kinds().values() if not classes.isdisjoint(kind.classes)]
    stated = [kind for kind in fitting if kind.record_class in classes]
    return next(iter(stated + fitting), kinds()[PERSON])


def refusal_of(kind: Kind, all_kinds: bool, evidence: str) -> str:
    """Say why a record of this kind is refused, or return "" if it is read."""
    if kind.name in NAMES or (all_kinds and kind.record_class):
        return ""
    remedy = "; --all-kinds carries it" if kind.record_class else ""
    cause = f"its heading is a {kind.labels['en']} ({evidence})"
    return f"is not a personal or family name: {cause}{remedy}"
