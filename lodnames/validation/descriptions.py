"""What the shapes say of themselves, read from their Turtle since engines drop language tags."""

from functools import cache

from pyoxigraph import Literal, RdfFormat, parse

from lodnames.messages import Translations, translations
from lodnames.rdf.namespaces import DCT, RDF, RDFS, SH, prefixed
from lodnames.rdf.subjects import Description, SubjectMap, Term, is_blank, local_name
from lodnames.validation.engines import Result
from lodnames.validation.fault import Shape
from lodnames.validation.records import BLANK, plain

OURS = "https://w3id.org/lodnames/shapes#"


class Descriptions:
    def __init__(self, turtle: str) -> None:
        self._graph = SubjectMap(parse(turtle, RdfFormat.TURTLE))
        self.shape = cache(self._shape)

    def behind(self, result: Result) -> Shape:
        """Where a local shape has no message, or one with variables, the result fills it in."""
        shape = self.shape(result.shape)
        if result.unexpected:
            name = _prefixed(result.unexpected)
            message = tuple(
                (tag, f"{text.removesuffix('.')}: {name}") for tag, text in shape.message
            )
            shape = shape._replace(message=message, path=result.unexpected)
        if result.messages and any("{?" in text or "{$" in text for _, text in shape.message):
            return shape._replace(message=(("", result.messages[0]),))
        if shape.message:
            return shape
        name = local_name(plain(result.component)).removesuffix("ConstraintComponent")
        parameter = "sparql" if name == "SPARQL" else name[0].lower() + name[1:]
        values = self._graph[result.shape[1:-1]].terms(SH + parameter)
        constraint = " ".join([f"sh:{parameter}", *(self._shown(value) for value in values[:1])])
        details = [constraint.strip(), *filter(None, [_prefixed(shape.path)])]
        return shape._replace(
            message=translations("report.unmet_on_path" if shape.path else "report.unmet", *details)
        )

    def _shape(self, term: str) -> Shape:
        shape = self._graph[term[1:-1]]
        queries = map(self._graph.__getitem__, shape.values(SH + "sparql"))
        messages = [_texts(node, SH + "message") for node in (shape, *queries)]
        named = shape.iri and not shape.iri.startswith(BLANK)
        kind = shape.iri if named else "Local"
        if kind.startswith(OURS):
            kind = local_name(kind).rpartition(".")[2]
        label = _texts(shape, RDFS + "label") or _texts(shape, SH + "name")
        unlabelled = (("", local_name(kind)),) if named else translations("report.local_shapes")
        return Shape(
            kind,
            label or unlabelled,
            messages[0] or (messages[1] if len(messages) == 2 else ()),
            _texts(shape, DCT + "source"),
            self._path(shape.value(SH + "path")) if shape.terms(SH + "path") else "",
        )

    def _path(self, node: str) -> str:
        if not is_blank(node):
            return f"<{node}>"
        if self._graph[node].terms(RDF + "first"):
            return f"( {' '.join(self._path(str(step)) for step in self._graph.members(node))} )"
        kinds = (p for p in self._graph[node].statements if p.startswith(SH))
        steps = (f"sh:{local_name(p)} {self._path(self._graph[node].value(p))}" for p in kinds)
        return f"[ {' ; '.join(steps)} ]"

    @staticmethod
    def _shown(term: Term) -> str:
        if isinstance(term, Literal):
            return term.value
        return _prefixed(f"<{term}>") if not term.startswith(("_:", BLANK)) else ""


def _texts(node: Description, property: str) -> Translations:
    return tuple(
        (term.language or "", term.value) if isinstance(term, Literal) else ("", term)
        for term in node.terms(property)
    )


def _prefixed(turtle: str) -> str:
    terms = turtle.split()
    return " ".join(prefixed(term[1:-1]) if term.startswith("<") else term for term in terms)
