"""Group triples into batches of whole records, and read what a report says about a record."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from pyoxigraph import Literal, Quad, RdfFormat, Triple, parse

from lodnames.authority.clashes import Labels
from lodnames.authority.kinds import (
    FAMILY,
    PERSON,
    RECORD_CLASSES,
    SCHEME_CLASSES,
    kinds,
    other_classes,
)
from lodnames.headings.keys import naco_key
from lodnames.rdf.grouping import StatementStore
from lodnames.rdf.namespaces import BF, FOAF, LN, MADS, OWL, SKOS, SKOSXL
from lodnames.rdf.subjects import TYPE, SubjectMap, Term

BATCH_SIZE = 500  # records

# Engines rename blank nodes, so each gets an IRI with this prefix while it is checked.
BLANK = "urn:lodnames:blank:"
# In N-Triples a blank node opens a line, or closes it with no quotation mark after it.
_BLANK_NODE = re.compile(r'_:(?:(?<=^_:)|(?<= _:)(?=[^ "]+ \.$))([^ ]+)', re.MULTILINE)

PREFERRED_LABEL = SKOS + "prefLabel"
_HEADINGS = (PREFERRED_LABEL, MADS + "authoritativeLabel")
_HEADING_NODE, _FOCUS, _CONVENTION = SKOSXL + "prefLabel", FOAF + "focus", LN + "convention"
_VARIANT_NODES = (SKOSXL + "altLabel", MADS + "hasVariant")
_LABEL_TEXTS = (SKOSXL + "literalForm", MADS + "variantLabel")
_RECORD_PROPERTIES = (*_HEADINGS, _HEADING_NODE, _FOCUS, _CONVENTION)
# These lead from a record to the other nodes that are part of it.
_PARTS = (
    *(_HEADING_NODE, _FOCUS, *_VARIANT_NODES, SKOSXL + "hiddenLabel"),
    *(MADS + "identifiesRWO", MADS + "hasSource", BF + "relation"),
)
_VARIANT, _DEPRECATED = SKOS + "altLabel", OWL + "deprecated"
_SCHEMES = (MADS + "isMemberOfMADSScheme", SKOS + "inScheme")
# A RecordGraph needs only these properties, and parsing the others would slow a validation.
_NEEDED = frozenset(
    f"<{iri}>"
    for iri in (
        TYPE,
        *_RECORD_PROPERTIES,
        *_PARTS,
        *_LABEL_TEXTS,
        _VARIANT,
        _DEPRECATED,
        *_SCHEMES,
    )
)
_RELATIONS = ("broader", "narrower", "broadMatch", "narrowMatch", "relatedMatch")
# A batch follows every property that a shape follows, so that no shape looks beyond it.
_FOLLOWED = frozenset(f"<{iri}>" for iri in (*_PARTS, *(SKOS + name for name in _RELATIONS)))

# What a statement suggests about its subject. The terms of a convention may be in the same file
# as the records, and they too have skos:prefLabel and ln:convention.
_LIKE_A_RECORD, _ONTOLOGY_TERM, _SURELY_A_RECORD = 1, 2, 4
_LINKED = 8  # a followed property leads to the subject
_PROPERTY_MARKS = {
    f"<{iri}>": _LIKE_A_RECORD if iri in (PREFERRED_LABEL, _CONVENTION) else _SURELY_A_RECORD
    for iri in _RECORD_PROPERTIES
}
_TYPE_TERM = f"<{TYPE}>"


def node_of(term: str) -> str:
    """Turn an N-Triples term into the key that a SubjectMap has for it."""
    return term[1:-1] if term.startswith("<") else term


def node_name(node: str) -> str:
    """Return the IRI of a node, or the label that a blank node had in its file."""
    return "_:" + node.removeprefix(BLANK) if node.startswith(BLANK) else node


def term_text(term: str) -> str:
    """Return the text, the IRI or the blank node's label that an N-Triples term holds."""
    if not term.startswith('"'):
        return node_name(node_of(term))
    string = term[: term.rindex('"') + 1]
    literal = next(parse(f"<a:> <a:> {string} .", RdfFormat.TURTLE)).object
    assert isinstance(literal, Literal)
    return literal.value


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class RecordGraph:
    """The records of one batch, in SKOS, SKOS-XL or MADS/RDF. Nodes are keys of a SubjectMap."""

    def __init__(self, turtle: str) -> None:
        self._graph = SubjectMap(parse(turtle, RdfFormat.TURTLE, lenient=True))

    def _terms(self, node: str, *properties: str) -> list[Term]:
        statements = self._graph[node].statements
        return [term for property in properties for term in statements.get(property, ())]

    def _nodes(self, node: str, *properties: str) -> list[str]:
        return [term for term in self._terms(node, *properties) if isinstance(term, str)]

    def _label_texts(self, record: str, *properties: str) -> list[Term]:
        labels = self._nodes(record, *properties)
        return [text for label in labels for text in self._terms(label, *_LABEL_TEXTS)]

    def _classes_with_focus(self, record: str) -> set[str]:
        nodes = (record, *self._nodes(record, _FOCUS))
        return {iri for node in nodes for iri in self._nodes(node, TYPE)}

    @cached_property
    def _owners(self) -> dict[str, str]:
        """A literal in the place of a part is listed too, under its N-Triples form."""
        nodes = (node.iri for node in self._graph)
        return {str(part): node for node in nodes for part in self._terms(node, *_PARTS)}

    def owner(self, node: str) -> str:
        """Return the record that the node is part of, or else the node itself."""
        return node if self.is_record(node) else self._owners.get(node, node)

    def is_record(self, node: str) -> bool:
        classes = self._nodes(node, TYPE)
        if not RECORD_CLASSES.isdisjoint(classes):
            return True
        return SCHEME_CLASSES.isdisjoint(classes) and bool(self._terms(node, *_RECORD_PROPERTIES))

    def is_only_mentioned(self, record: str) -> bool:
        """A MADS/RDF record also labels what it refers to, such as the same person elsewhere."""
        classes = self._nodes(record, TYPE)
        if MADS + "Authority" not in classes or self._terms(record, *_SCHEMES):
            return False
        return kinds()[FAMILY].classes.union([kinds()[PERSON].record_class]).isdisjoint(classes)

    def is_family(self, record: str) -> bool:
        return not kinds()[FAMILY].classes.isdisjoint(self._classes_with_focus(record))

    def lacks_convention(self, record: str) -> bool:
        """Tell whether the record names no convention, although it is of a kind that they cover."""
        if self.convention(record):
            return False
        return other_classes().isdisjoint(self._classes_with_focus(record))

    def convention(self, record: str) -> str:
        return self._graph[record].value(_CONVENTION)

    def headings(self, record: str) -> list[Term]:
        return self._terms(record, *_HEADINGS) or self._label_texts(record, _HEADING_NODE)

    def heading(self, record: str, language: str) -> str:
        """Return the record's heading. If it has several, prefer the one in that language."""
        headings = sorted(self.headings(record), key=str)
        preferred = [term for term in headings if language_of(term).startswith(language)]
        return next(map(label_text, preferred + headings), "")

    def labels(self, record: str) -> Iterator[Labels]:
        """Yield what the checks across records compare. They skip a deprecated record."""
        node = self._graph[record]
        flagged = not {"true", "1"}.isdisjoint(node.values(_DEPRECATED))
        if flagged or MADS + "DeprecatedAuthority" in node.values(TYPE):
            return
        terms = node.terms(_VARIANT) + self._label_texts(record, *_VARIANT_NODES)
        variants = tuple(dict.fromkeys(map(label_text, terms)))
        headings = {naco_key(text): text for text in map(label_text, self.headings(record))}
        for key, heading in headings.items():
            yield Labels(node_name(record), heading, key, variants, tuple(map(naco_key, variants)))
            variants = ()


def label_text(label: Term) -> str:
    """Return the text of a label. In a faulty record the label may be a node."""
    return label.value if isinstance(label, Literal) else node_name(label)


def language_of(label: Term) -> str:
    return (label.language or "") if isinstance(label, Literal) else ""


class Batch(NamedTuple):
    roots: list[str]  # the nodes that it checks; no other batch has them as roots
    ntriples: str
    records: RecordGraph


def record_batches(
    triples: Iterable[Quad | Triple], store: StatementStore, scope: str
) -> Iterator[Batch]:
    """Regroup triples into batches of whole records.

    `scope` keeps the blank nodes of one file apart from those of another.
    """
    as_iri = rf"<{BLANK}{scope}\1>"
    store.load(triples, _mark, _FOLLOWED)
    store.mark_linked(_LINKED)
    pending = (subject for subject, marks in store.subjects() if _is_root(marks))
    while roots := list(islice(pending, BATCH_SIZE)):
        ntriples = _BLANK_NODE.sub(as_iri, store.ntriples(roots))
        lines = ntriples.split("\n")[:-1]
        needed = "\n".join([line for line in lines if line.split(" ", 2)[1] in _NEEDED])
        nodes = [node_of(_BLANK_NODE.sub(as_iri, root)) for root in roots]
        yield Batch(nodes, ntriples, RecordGraph(needed))


def _mark(property: str, value: str) -> int:
    if property != _TYPE_TERM:
        return _PROPERTY_MARKS.get(property, 0)
    if value.startswith(f"<{LN}"):
        return _ONTOLOGY_TERM
    return _LIKE_A_RECORD if node_of(value) in RECORD_CLASSES else 0


def _is_root(marks: int) -> bool:
    """Each record is a root. So is a node that is part of no record, such as the scheme."""
    if marks & _SURELY_A_RECORD:
        return True
    if marks & _ONTOLOGY_TERM:
        return False
    return bool(marks & _LIKE_A_RECORD) or not marks & _LINKED
