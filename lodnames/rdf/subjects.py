"""Statements grouped by subject, in memory. This is far quicker to import and fill than rdflib."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from pyoxigraph import Literal, NamedNode, Quad, Triple

from lodnames.rdf.namespaces import LN, RDF

Term = str | Literal  # an IRI, a blank node's label with its "_:", or a literal

TYPE = RDF + "type"


def local_name(iri: str) -> str:
    return iri.rpartition("#")[2].rpartition("/")[2]


def text_of(term: Term) -> str:
    return term if isinstance(term, str) else term.value


class Description:
    """What is said of one subject. A property is a full IRI, or a local name in ln:."""

    def __init__(self, iri: str) -> None:
        self.iri = iri
        self.statements: dict[str, list[Term]] = {}

    def terms(self, property: str) -> list[Term]:
        return self.statements.get(property if ":" in property else LN + property, [])

    def values(self, property: str) -> list[str]:
        return list(map(text_of, self.terms(property)))

    def value(self, property: str, default: str = "") -> str:
        terms = self.terms(property)
        return text_of(terms[0]) if terms else default

    def names(self, property: str) -> frozenset[str]:
        return frozenset(map(local_name, self.values(property)))

    def name(self, property: str) -> str:
        return local_name(self.value(property))

    def flag(self, property: str) -> bool:
        return self.value(property) in ("true", "1")

    def by_language(self, property: str) -> dict[str, str]:
        """Return the first value in each language. If English is missing, any value serves."""
        literals = [term for term in self.terms(property) if isinstance(term, Literal)]
        texts = {literal.language or "": literal.value for literal in reversed(literals)}
        return {"en": self.value(property, local_name(self.iri))} | texts


class SubjectMap:
    def __init__(self, triples: Iterable[Quad | Triple] = ()) -> None:
        self._subjects: dict[str, Description] = {}
        self._instances: dict[str, list[Description]] = defaultdict(list)
        self.add(triples)

    def add(self, triples: Iterable[Quad | Triple]) -> None:
        about = Description("")
        for triple in triples:
            node, property, value = triple.subject, triple.predicate.value, triple.object
            subject = node.value if isinstance(node, NamedNode) else str(node)
            if subject != about.iri:
                about = self._subjects[subject] = self[subject]
            term: Term = value if isinstance(value, Literal) else _label(value)
            about.statements.setdefault(property, []).append(term)
            if property == TYPE:
                self._instances[str(term)].append(about)

    def __getitem__(self, iri: str) -> Description:
        return self._subjects.get(iri) or Description(iri)

    def __iter__(self) -> Iterator[Description]:
        return iter(self._subjects.values())

    def instances(self, class_name: str) -> list[Description]:
        """Return the members of a class in ln:, in the order of the files."""
        return list(dict.fromkeys(self._instances[LN + class_name]))

    def members(self, rdf_list: str) -> Iterator[Term]:
        while first := self[rdf_list].terms(RDF + "first"):
            yield first[0]
            rdf_list = self[rdf_list].value(RDF + "rest")


def is_blank(term: str) -> bool:
    return term.startswith("_:")


def _label(node: object) -> str:
    """A quoted triple is given as a blank node, since nothing here looks inside one."""
    if isinstance(node, NamedNode):
        return node.value
    return "_:quoted" if isinstance(node, Triple) else str(node)
