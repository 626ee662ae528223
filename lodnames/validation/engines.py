"""Give the two SHACL engines one interface. Neither engine fetches anything."""

import logging
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple

import pyoxigraph

from lodnames.errors import InputError
from lodnames.rdf.namespaces import SH, XSD

if TYPE_CHECKING:
    import rdflib

ENGINES = ("auto", "pyshacl", "fast")

# The fast engine would silently ignore lookaround, back-references and SHACL-AF's rules.
_UNSUPPORTED_BY_FAST_ENGINE = re.compile(r"\(\?<?[=!]|\\\\[1-9]|shacl#(rule|expression)>")
_CLOSED = SH + "ClosedConstraintComponent"


class Result(NamedTuple):
    """A sh:ValidationResult, with its terms as in N-Triples."""

    focus: str
    shape: str
    component: str
    severity: str
    value: str = ""
    messages: tuple[str, ...] = ()
    unexpected: str = ""  # the property that a closed shape does not allow


# An engine takes N-Triples, or Turtle that opens with its prefixes.
Engine = Callable[[str], list[Result]]


def choose_engine(engine: str) -> str:
    if engine not in ENGINES:
        raise InputError(f'Unknown engine "{engine}". Choose one of {", ".join(ENGINES)}')
    if engine == "pyshacl" or find_spec("shacl"):
        return engine
    if engine == "fast":
        raise InputError("the fast engine (the package shacl) is not installed: use --engine auto")
    return "pyshacl"


def compile_shapes(turtle: str, engine: str) -> Engine:
    """Prepare an engine. With "auto", pySHACL runs the shapes that the fast engine cannot."""
    if choose_engine(engine) != "pyshacl":
        try:
            return _compile_fast(turtle)
        except ValueError as error:
            if engine == "fast":
                raise InputError(f"the fast engine cannot run the shapes: {error}") from None
    return _compile_pyshacl(turtle)


def _compile_fast(turtle: str) -> Engine:
    import shacl

    if _UNSUPPORTED_BY_FAST_ENGINE.search(turtle):
        raise ValueError("it has no lookaround, back-references, rules or expressions")
    shapes = shacl.Shapes.from_turtle(turtle)

    def validate(data: str) -> list[Result]:
        syntax = "ttl" if data.startswith("@prefix") else "nt"
        try:
            results = shapes.validate_text(data, syntax).results
        except ValueError as error:
            raise InputError(f"the fast engine failed, so try --engine pyshacl: {error}") from None
        return [
            Result(
                r.focus_node,
                r.source_shape or "",
                f"<{r.component_iri}>",
                f"<{r.severity_iri}>",
                r.value or "",
                tuple(r.messages),
                (r.path or "") if r.component_iri == _CLOSED else "",
            )
            for r in results
        ]

    return validate


def _compile_pyshacl(turtle: str) -> Engine:
    import pyshacl
    from rdflib import Graph, Namespace, URIRef

    sh, shapes = Namespace(SH), rdflib_graph(turtle)

    def validate(data: str) -> list[Result]:
        graph = rdflib_graph(data)
        try:
            with _silence_logs():
                _, report, _ = pyshacl.validate(graph, shacl_graph=shapes, advanced=True)
        except Exception as error:  # pySHACL passes on whatever a faulty query or pattern raises
            report = error
        if not isinstance(report, Graph):
            raise InputError(f"pySHACL cannot run the shapes: {report}")
        return [
            Result(
                focus=_ntriples(report.value(result, sh.focusNode)),
                shape=_ntriples(report.value(result, sh.sourceShape)),
                component=_ntriples(report.value(result, sh.sourceConstraintComponent)),
                severity=_ntriples(report.value(result, sh.resultSeverity)),
                value=_ntriples(report.value(result, sh.value)),
                messages=tuple(sorted(map(str, report.objects(result, sh.resultMessage)))),
                unexpected=_ntriples(report.value(result, sh.resultPath))
                if (result, sh.sourceConstraintComponent, URIRef(_CLOSED)) in report
                else "",
            )
            for result in report.objects(None, sh.result)
        ]

    return validate


def rdflib_graph(turtle: str) -> "rdflib.Graph":
    """Keep each literal as it was written. rdflib's parsers would repair an ill-formed one."""
    from rdflib import BNode, Graph, Literal, URIRef
    from rdflib.term import Node

    def to_rdflib(term: object) -> Node:
        if isinstance(term, pyoxigraph.NamedNode):
            return URIRef(term.value)
        if isinstance(term, pyoxigraph.Literal):
            untyped = term.language or term.datatype.value == XSD + "string"
            datatype = None if untyped else URIRef(term.datatype.value)
            return Literal(term.value, term.language, datatype, normalize=False)
        return BNode(term.value if isinstance(term, pyoxigraph.BlankNode) else None)

    graph = Graph()
    with _silence_logs():
        for subject, property, value, _ in pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE):
            graph.add((to_rdflib(subject), to_rdflib(property), to_rdflib(value)))
    return graph


def _ntriples(term: "rdflib.term.Node | None") -> str:
    from rdflib import Literal

    if isinstance(term, Literal):
        datatype = term.datatype and pyoxigraph.NamedNode(term.datatype)
        return str(pyoxigraph.Literal(str(term), language=term.language, datatype=datatype or None))
    return "" if term is None else term.n3()


@contextmanager
def _silence_logs() -> Iterator[None]:
    """Silence what rdflib logs for ill-formed literals, and what pySHACL logs for errors."""
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(before)
