"""Describe a fault with the label, message and source that its shape gives."""

from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from pyoxigraph import Literal, RdfFormat, parse

from lodnames.messages import Translations, choose_translation, message, translations
from lodnames.rdf.namespaces import DCT, RDF, RDFS, SH, prefixed
from lodnames.rdf.subjects import Description, SubjectMap, Term, is_blank, local_name
from lodnames.text import printable
from lodnames.validation.engines import Result
from lodnames.validation.records import BLANK, term_text

SHAPES_NAMESPACE = "https://w3id.org/lodnames/shapes#"

_SEVERITIES = {f"<{SH}Warning>": "warning", f"<{SH}Info>": "info"}


class Shape(NamedTuple):
    """The description of a shape, as a report needs it."""

    kind: str
    label: Translations
    message: Translations
    section: Translations
    path: str = ""  # as Turtle


@dataclass(frozen=True, slots=True)
class Fault:
    """A fault of a record, or of its scheme. `sentence` explains it to a person."""

    record: str  # its IRI, even if the fault is in its #heading or #agent
    heading: str
    _shape: Shape = field(repr=False)
    _result: Result = field(repr=False)
    value: str = ""  # the value at fault, where there is one
    expected: str = ""  # the right heading, where it is known
    other: str = ""  # the IRI of the record that it clashes with
    file: str = ""

    @property
    def kind(self) -> str:
        """Return a short name that scripts can rely on, such as UnderPreposition."""
        return self._shape.kind

    @property
    def severity(self) -> str:
        """Return "violation", "warning" or "info"."""
        return _SEVERITIES.get(self._result.severity, "violation")

    @property
    def is_violation(self) -> bool:
        return self.severity == "violation"

    def fails(self, strict: bool = False) -> bool:
        """Tell whether a pipeline should stop for it. With `strict`, a warning stops it too."""
        return self.is_violation or (strict and self.severity == "warning")

    def section(self, language: str = "en") -> str:
        """Return the section of the convention or standard that states the broken rule."""
        return choose_translation(self._shape.section, language)

    def sentence(self, language: str = "en") -> str:
        """Name the record, the problem, the rule and, if it is known, the right heading."""
        record = f"{self.record} “{self.heading}”" if self.heading else self.record
        problem = choose_translation(self._shape.message, language).removesuffix(".")
        if section := self.section(language):
            problem += f" ({section})"
        found = "" if self.value == self.heading else self.value
        details = {"found": found, "other": self.other, "expected": self.expected}
        clauses = [
            message(f"report.{key}", language, text) for key, text in details.items() if text
        ]
        return " ".join(printable(f"{record}: {'; '.join([problem, *clauses])}.").splitlines())


class ShapeIndex:
    """Reads descriptions from the Turtle of the shapes, because engines drop language tags."""

    def __init__(self, turtle: str) -> None:
        self._graph = SubjectMap(parse(turtle, RdfFormat.TURTLE))
        self.shape = cache(self._shape)

    def explain(self, result: Result) -> Shape:
        """Describe the result's shape. Complete a message that is missing or has variables."""
        shape = self.shape(result.shape)
        if result.unexpected:
            name = _with_prefixes(result.unexpected)
            texts = tuple((tag, f"{text.removesuffix('.')}: {name}") for tag, text in shape.message)
            shape = shape._replace(message=texts, path=result.unexpected)
        if result.messages and any("{?" in text or "{$" in text for _, text in shape.message):
            return shape._replace(message=(("", result.messages[0]),))
        if shape.message:
            return shape
        name = local_name(term_text(result.component)).removesuffix("ConstraintComponent")
        parameter = "sparql" if name == "SPARQL" else name[0].lower() + name[1:]
        values = self._graph[result.shape[1:-1]].terms(SH + parameter)
        constraint = " ".join(
            [f"sh:{parameter}", *(self._format_parameter(value) for value in values[:1])]
        )
        details = [constraint.strip(), *filter(None, [_with_prefixes(shape.path)])]
        return shape._replace(
            message=translations("report.unmet_on_path" if shape.path else "report.unmet", *details)
        )

    def _shape(self, term: str) -> Shape:
        shape = self._graph[term[1:-1]]
        queries = map(self._graph.__getitem__, shape.values(SH + "sparql"))
        messages = [_translations_of(node, SH + "message") for node in (shape, *queries)]
        named = shape.iri and not shape.iri.startswith(BLANK)
        kind = shape.iri if named else "Local"
        if kind.startswith(SHAPES_NAMESPACE):
            kind = local_name(kind).rpartition(".")[2]
        label = _translations_of(shape, RDFS + "label") or _translations_of(shape, SH + "name")
        unlabelled = (("", local_name(kind)),) if named else translations("report.local_shapes")
        return Shape(
            kind,
            label or unlabelled,
            messages[0] or (messages[1] if len(messages) == 2 else ()),
            _translations_of(shape, DCT + "source"),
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
    def _format_parameter(term: Term) -> str:
        if isinstance(term, Literal):
            return term.value
        return _with_prefixes(f"<{term}>") if not term.startswith(("_:", BLANK)) else ""


def _translations_of(node: Description, property: str) -> Translations:
    return tuple(
        (term.language or "", term.value) if isinstance(term, Literal) else ("", term)
        for term in node.terms(property)
    )


def _with_prefixes(turtle: str) -> str:
    terms = turtle.split()
    return " ".join(prefixed(term[1:-1]) if term.startswith("<") else term for term in terms)
