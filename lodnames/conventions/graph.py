"""Just enough of a graph to read the ontology without waiting for rdflib to import."""

from collections import defaultdict
from collections.abc import Iterator

from pyoxigraph import Literal, RdfFormat, parse

from lodnames.errors import ConventionError
from lodnames.namespaces import LN, RDF

Term = str | Literal  # an IRI or a blank node's label, or a literal

_TYPE = RDF + "type"


def local_name(iri: str) -> str:
    return iri.rpartition("#")[2].rpartition("/")[2]


def _text(term: Term) -> str:
    return term if isinstance(term, str) else term.value


class Description:
    """What the files say of one subject. A property is a full IRI, or a local name in ln:."""

    def __init__(self, iri: str) -> None:
        self.iri = iri
        self.statements: dict[str, list[Term]] = {}

    def terms(self, property: str) -> list[Term]:
        return self.statements.get(property if ":" in property else LN + property, [])

    def values(self, property: str) -> list[str]:
        return list(map(_text, self.terms(property)))

    def value(self, property: str, default: str = "") -> str:
        terms = self.terms(property)
        return _text(terms[0]) if terms else default

    def names(self, property: str) -> frozenset[str]:
        return frozenset(map(local_name, self.values(property)))

    def name(self, property: str) -> str:
        return local_name(self.value(property))

    def flag(self, property: str) -> bool:
        return self.value(property) in ("true", "1")

    def by_language(self, property: str) -> dict[str, str]:
        """The first value in each language; English is filled from any other if it is missing."""
        literals = [term for term in self.terms(property) if isinstance(term, Literal)]
        texts = {literal.language or "": literal.value for literal in reversed(literals)}
        return {"en": self.value(property, local_name(self.iri))} | texts


class Graph:
    def __init__(self) -> None:
        self._subjects: dict[str, Description] = {}
        self._instances: dict[str, list[Description]] = defaultdict(list)

    def read(self, turtle: str, source: str) -> None:
        about = Description("")
        try:
            for quad in parse(turtle, RdfFormat.TURTLE, rename_blank_nodes=True):
                subject, property, value = quad.subject.value, quad.predicate.value, quad.object
                if subject != about.iri:
                    about = self._subjects[subject] = self[subject]
                term = value if isinstance(value, Literal) else value.value
                about.statements.setdefault(property, []).append(term)
                if property == _TYPE:
                    self._instances[str(term)].append(about)
        except SyntaxError as error:
            raise ConventionError(f"{source}, line {error.lineno}: {error.msg}") from error
        except AttributeError as error:
            raise ConventionError(f"{source}: a convention cannot hold a quoted triple") from error

    def __getitem__(self, iri: str) -> Description:
        return self._subjects.get(iri) or Description(iri)

    def instances(self, class_name: str) -> list[Description]:
        """In the order of the files."""
        return list(dict.fromkeys(self._instances[LN + class_name]))

    def members(self, rdf_list: str) -> Iterator[Term]:
        while first := self[rdf_list].terms(RDF + "first"):
            yield first[0]
            rdf_list = self[rdf_list].value(RDF + "rest")
