"""The two SHACL engines behind one face. Neither fetches anything."""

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

# What the fast engine would pass over in silence: lookaround, back-references, SHACL-AF's rules.
_BEYOND_THE_FAST_ENGINE = re.compile(r"\(\?<?[=!]|\\\\[1-9]|shacl#(rule|expression)>")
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


Engine = Callable[[str], list[Result]]  # of N-Triples, or of Turtle that opens with its prefixes


def is_turtle(data: str) -> bool:
    return data.startswith("@prefix")


def chosen(engine: str) -> str:
    if engine not in ENGINES:
        raise InputError(f'"{engine}" is no engine: choose one of {", ".join(ENGINES)}')
    if engine == "pyshacl" or find_spec("shacl"):
        return engine
    if engine == "fast":
        raise InputError("the fast engine (the package shacl) is not installed: use --engine auto")
    return "pyshacl"


def compile_shapes(turtle: str, engine: str) -> Engine:
    """With auto, pySHACL runs the shapes that the fast engine cannot."""
    if chosen(engine) != "pyshacl":
        try:
            return _fast(turtle)
        except ValueError as error:
            if engine == "fast":
                raise InputError(f"the fast engine cannot run the shapes: {error}") from None
    return _pyshacl(turtle)


def _fast(turtle: str) -> Engine:
    import shacl

    if _BEYOND_THE_FAST_ENGINE.search(turtle):
        raise ValueError("it has no lookaround, back-references, rules or expressions")
    shapes = shacl.Shapes.from_turtle(turtle)

    def validate(data: str) -> list[Result]:
        try:
            results = shapes.validate_text(data, "ttl" if is_turtle(data) else "nt").results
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


def _pyshacl(turtle: str) -> Engine:
    import pyshacl
    from rdflib import Graph, Namespace, URIRef

    sh, shapes = Namespace(SH), rdflib_graph(turtle)

    def validate(data: str) -> list[Result]:
        graph = rdflib_graph(data)
        try:
            with _quiet():
                _, report, _ = pyshacl.validate(graph, shacl_graph=shapes, advanced=True)
        except Exception as error:  # it lets through whatever a faulty query or pattern raises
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
    """With each literal as it was written: rdflib's parsers would mend an ill-formed one."""
    from rdflib import BNode, Graph, Literal, URIRef
    from rdflib.term import Node

    def converted(term: object) -> Node:
        if isinstance(term, pyoxigraph.NamedNode):
            return URIRef(term.value)
        if isinstance(term, pyoxigraph.Literal):
            untyped = term.language or term.datatype.value == XSD + "string"
            datatype = None if untyped else URIRef(term.datatype.value)
            return Literal(term.value, term.language, datatype, normalize=False)
        return BNode(term.value if isinstance(term, pyoxigraph.BlankNode) else None)

    graph = Graph()
    with _quiet():
        for subject, property, value, _ in pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE):
            graph.add((converted(subject), converted(property), converted(value)))
    return graph


def _ntriples(term: "rdflib.term.Node | None") -> str:
    from rdflib import Literal

    if isinstance(term, Literal):
        datatype = term.datatype and pyoxigraph.NamedNode(term.datatype)
        return str(pyoxigraph.Literal(str(term), language=term.language, datatype=datatype or None))
    return "" if term is None else term.n3()


@contextmanager
def _quiet() -> Iterator[None]:
    """rdflib logs a traceback for each ill-formed literal, and pySHACL each error it raises."""
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logging.disable(before)
