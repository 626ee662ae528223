"""Check a user's convention files against shapes/conventions.ttl.

This module is imported only when there are such files, because pySHACL is slow to load.
"""

from collections.abc import Iterator, Sequence

import pyshacl
from rdflib import RDF, SH, Graph, Literal, URIRef
from rdflib.term import Node

from lodnames.errors import ConventionError
from lodnames.files import SHAPES
from lodnames.rdf.namespaces import LN


def check_files(shipped: Sequence[tuple[str, str]], own: Sequence[tuple[str, str]]) -> None:
    """Raise ConventionError with a sentence for each fault. A file is its name and its Turtle."""
    whole = Graph()
    file_of: dict[Node, str] = {}
    for _, turtle in shipped:
        whole.parse(data=turtle, format="turtle")
    for source, turtle in own:
        graph = Graph().parse(data=turtle, format="turtle")
        if not any(str(kind).startswith(LN) for kind in graph.objects(None, RDF.type)):
            raise ConventionError(f"{source}: describes no ln:Convention (ln: is <{LN}>)")
        used = {*graph.predicates(), *graph.objects(None, RDF.type)}
        defined = {*whole.subjects(), *graph.subjects()}
        if unknown := sorted(_show(term) for term in used - defined if str(term).startswith(LN)):
            raise ConventionError(f"{source}: the vocabulary has no {', '.join(unknown)}")
        file_of |= dict.fromkeys(graph.subjects(), source)
        whole += graph
    faults = sorted(
        f"{file_of[focus]}: {_show(focus)}: {message}"
        for focus, message in violations(whole)
        if focus in file_of
    )
    if faults:
        raise ConventionError("\n".join(faults))


def violations(graph: Graph) -> Iterator[tuple[Node, str]]:
    _, report, _ = pyshacl.validate(graph, shacl_graph=Graph().parse(SHAPES / "conventions.ttl"))
    for result in report.objects(None, SH.result):
        focus, value = report.value(result, SH.focusNode), report.value(result, SH.value)
        messages = report.objects(result, SH.resultMessage)
        message = min(
            messages, key=lambda text: isinstance(text, Literal) and text.language != "en"
        )
        yield (
            focus,
            f"{message} Found: {_show(value)}" if value not in (None, focus) else message,
        )


def _show(node: Node) -> str:
    if isinstance(node, URIRef):
        return f"ln:{node.removeprefix(LN)}" if str(node).startswith(LN) else f"<{node}>"
    return f'"{node}"' if isinstance(node, Literal) else "a node with no IRI"
