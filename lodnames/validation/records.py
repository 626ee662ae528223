"""What reports need to know of the records in some N-Triples. Terms stay in that syntax."""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from pyoxigraph import Literal, RdfFormat, parse

from lodnames.authority.clashes import Labels
from lodnames.headings.keys import naco_key
from lodnames.rdf.namespaces import FOAF, LN, MADS, OWL, RDAC, RDF, SCHEMA, SKOS, SKOSXL

# Engines rename blank nodes, so these go under an IRI while they are checked.
BLANK = "urn:lodnames:blank:"


def _terms(namespace: str, names: str) -> set[str]:
    return {f"<{namespace}{name}>" for name in names.split()}


TYPE = f"<{RDF}type>"
PREFERRED_LABEL = f"<{SKOS}prefLabel>"
_HEADINGS = (PREFERRED_LABEL, f"<{MADS}authoritativeLabel>")
_HEADING_NODE, _FOCUS, _CONVENTION = f"<{SKOSXL}prefLabel>", f"<{FOAF}focus>", f"<{LN}convention>"
_VARIANT, _VARIANT_NODES = f"<{SKOS}altLabel>", (f"<{SKOSXL}altLabel>", f"<{MADS}hasVariant>")
_FORMS = (f"<{SKOSXL}literalForm>", f"<{MADS}variantLabel>")
_DEPRECATED, _MADS_SCHEME = f"<{OWL}deprecated>", f"<{MADS}isMemberOfMADSScheme>"
_AUTHORITY, _WITHDRAWN = f"<{MADS}Authority>", f"<{MADS}DeprecatedAuthority>"
_FAMILIES = {f"<{RDAC}C10008>", f"<{MADS}FamilyName>"}

RECORD_CLASSES = frozenset([f"<{SKOS}Concept>", _AUTHORITY, _WITHDRAWN])
RECORD_PROPERTIES = frozenset([*_HEADINGS, _HEADING_NODE, _FOCUS, _CONVENTION])
# The terms of a convention have the others too.
ONLY_OF_RECORDS = RECORD_PROPERTIES - {PREFERRED_LABEL, _CONVENTION}
# These lead from a record to the other nodes that make it up.
PARTS = frozenset(
    [_HEADING_NODE, _FOCUS, *_VARIANT_NODES, f"<{SKOSXL}hiddenLabel>", f"<{MADS}identifiesRWO>"]
)

_GROUPS = _terms(SKOS, "ConceptScheme Collection OrderedCollection") | _terms(
    MADS, "MADSScheme MADSCollection"
)
_BODIES_AND_PLACES = "Organization Corporation Place City Country"
NOT_NAMES = frozenset(
    _GROUPS
    | _terms(MADS, "CorporateName ConferenceName NameTitle Title Topic Geographic GenreForm")
    | _terms(MADS, "Temporal ComplexSubject Occupation Language")
    | _terms(FOAF, "Organization")
    | _terms(RDAC, "C10005 C10009")  # corporate body, place
    | _terms(SCHEMA, _BODIES_AND_PLACES)
    | _terms(SCHEMA.replace("https:", "http:"), _BODIES_AND_PLACES)
)
_KEPT = RECORD_PROPERTIES | PARTS | {TYPE, _VARIANT, *_FORMS, _DEPRECATED, _MADS_SCHEME}


def plain(term: str) -> str:
    """A literal's text, an IRI, or a blank node's label."""
    if term.startswith(f"<{BLANK}"):
        return "_:" + term[len(BLANK) + 1 : -1]
    if not term.startswith('"'):
        return term[1:-1] if term.startswith("<") else term
    quoted = term[: term.rindex('"') + 1]
    if "\\" not in quoted:
        return quoted[1:-1]
    literal = next(parse(f"<a:> <a:> {quoted} .", RdfFormat.TURTLE)).object
    assert isinstance(literal, Literal)
    return literal.value


def quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class Records:
    def __init__(self, ntriples: str) -> None:
        """One triple a line, with single spaces between its terms."""
        self._values: dict[tuple[str, str], list[str]] = defaultdict(list)
        for line in ntriples.split("\n")[:-1]:
            subject, property, value = line.split(" ", 2)
            if property in _KEPT:
                self._values[subject, property].append(value[:-2])

    def _all(self, subject: str, *properties: str) -> list[str]:
        return [value for p in properties for value in self._values.get((subject, p), ())]

    def _forms(self, record: str, *properties: str) -> list[str]:
        return [
            form for node in self._all(record, *properties) for form in self._all(node, *_FORMS)
        ]

    def _types(self, record: str) -> set[str]:
        """With those of its focus."""
        return {t for node in (record, *self._all(record, _FOCUS)) for t in self._all(node, TYPE)}

    @cached_property
    def _owners(self) -> dict[str, str]:
        links = ((s, values) for (s, property), values in self._values.items() if property in PARTS)
        return {part: subject for subject, parts in links for part in parts}

    def owner(self, node: str) -> str:
        """The record that the node is part of; else the node itself."""
        return node if self.is_record(node) else self._owners.get(node, node)

    def is_record(self, node: str) -> bool:
        types = self._all(node, TYPE)
        if not RECORD_CLASSES.isdisjoint(types):
            return True
        return _GROUPS.isdisjoint(types) and bool(self._all(node, *RECORD_PROPERTIES))

    def is_mentioned(self, record: str) -> bool:
        """A MADS/RDF record also labels what it refers to, such as the same person elsewhere."""
        types = self._all(record, TYPE)
        is_name = f"<{MADS}PersonalName>" in types or not _FAMILIES.isdisjoint(types)
        return _AUTHORITY in types and not is_name and not self._all(record, _MADS_SCHEME)

    def is_family(self, record: str) -> bool:
        return not _FAMILIES.isdisjoint(self._types(record))

    def convention(self, record: str) -> str:
        return next(map(plain, self._all(record, _CONVENTION)), "")

    def headings(self, record: str) -> list[str]:
        return self._all(record, *_HEADINGS) or self._forms(record, _HEADING_NODE)

    def heading(self, record: str, language: str) -> str:
        """The one in that language, if there are several."""
        headings = sorted(self.headings(record), key=lambda h: (f'"@{language}' not in h, h))
        return plain(headings[0]) if headings else ""

    def labels(self, record: str) -> Iterator[Labels]:
        """For the checks across records, which leave withdrawn records alone."""
        withdrawn = {"true", "1"} & set(map(plain, self._all(record, _DEPRECATED)))
        if withdrawn or _WITHDRAWN in self._all(record, TYPE):
            return
        terms = self._all(record, _VARIANT) + self._forms(record, *_VARIANT_NODES)
        variants = tuple(dict.fromkeys(map(plain, terms)))
        for key, heading in {naco_key(h): h for h in map(plain, self.headings(record))}.items():
            yield Labels(plain(record), heading, key, variants, tuple(map(naco_key, variants)))
            variants = ()
