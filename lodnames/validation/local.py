"""The user's own shapes. They may look anywhere, so they get the whole graph at once."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, Triple, parse

from lodnames.errors import InputError
from lodnames.rdf.namespaces import OWL, RDF, RDFS, SH
from lodnames.rdf.parsing import read_triples
from lodnames.sparql import check_query
from lodnames.validation.records import BLANK

_OF_A_SHAPE = (SH + "target", SH + "path")
_QUERIES = (SH + "select", SH + "ask", SH + "construct")
_REMOTE = re.compile(
    r"(?<![?$:/#a-z_-])(service|from)\s*(#.*\s*)*(silent|named|[<?$]|[\w.-]*:)", re.IGNORECASE
)
_ESCAPED_LETTER = re.compile(r"\\[uU](?:0000)?(00[0-7][0-9a-fA-F])")
_READ_VARIOUSLY = re.compile(r"\\[uU]|\r(?!\n)")  # where parsers may end a string or comment apart
_PREFIX = re.compile(r"\b([A-Za-z][\w-]*):")
_NEEDS_A_PATH = {
    SH + name for name in ("minCount", "maxCount", "uniqueLang", "qualifiedValueShape")
}
_CLASSES = (NamedNode(RDFS + "Class"), NamedNode(OWL + "Class"))


def local_shapes(sources: Iterable[Path | str]) -> str:
    """As N-Triples. A Path is a file in any RDF syntax, and a string is Turtle."""
    files = list(map(_read, sources))
    paths = (q for _, quads in files for q in quads if q.predicate.value == SH + "path")
    shared = {q.subject for q in paths if isinstance(q.subject, NamedNode)}
    for name, quads in files:
        if any(shape not in shared for shape in _without_path(quads)):
            raise InputError(f"{name}: has a property shape with no sh:path, which checks nothing")
    return "".join(line for n, file in enumerate(files) for line in _lines(*file, f"s{n}_"))


def _read(source: Path | str) -> tuple[str, list[Quad]]:
    name = str(source) if isinstance(source, Path) else "the local shapes"
    try:
        is_file = isinstance(source, Path)
        quads = list(read_triples(source) if is_file else parse(str(source), RdfFormat.TURTLE))
    except SyntaxError as error:
        raise InputError(f"{name}, line {error.lineno}: {error.msg}") from None
    return name, quads


def _without_path(quads: list[Quad]) -> set[object]:
    shapes: set[object] = {q.object for q in quads if q.predicate.value == SH + "property"}
    shapes |= {q.subject for q in quads if q.predicate.value in _NEEDS_A_PATH}
    return shapes - {q.subject for q in quads if q.predicate.value == SH + "path"}


def _lines(name: str, quads: list[Quad], scope: str) -> Iterator[str]:
    shapes = {q.subject for q in quads if q.predicate.value.startswith(_OF_A_SHAPE)}
    classes = {
        q.subject for q in quads if q.predicate.value == RDF + "type" and q.object in _CLASSES
    }
    if not any(
        q.predicate.value.startswith(SH + "target")
        or (q.subject in classes and q.predicate.value.startswith(SH))
        for q in quads
    ):
        raise InputError(f"{name}: holds no shape with a target, so it would check nothing")
    queries = (q.object for q in quads if q.predicate.value in _QUERIES)
    if any(isinstance(query, Literal) and _reaches_out(query.value) for query in queries):
        raise InputError(f"{name}: has a query with SERVICE or FROM, and nothing is ever fetched")
    for quad in quads:
        # A shape needs an IRI, or a result could not be traced to its message.
        subject, value = (
            f"<{BLANK}{scope}{term.value}>"
            if isinstance(term, BlankNode) and term in shapes
            else _scoped(term, scope)
            for term in (quad.subject, quad.object)
        )
        yield f"{subject} {quad.predicate} {value} .\n"


def _reaches_out(query: str) -> bool:
    if not _REMOTE.search(_ESCAPED_LETTER.sub(lambda code: chr(int(code[1], 16)), query)):
        return False
    # Misspelled, the word still does in a comment or a string, but not as a keyword.
    disarmed = re.sub(r"(?i)(fro)m", r"\1x", query)
    prefixes = "".join(f"PREFIX {p}: <urn:p:> " for p in {"", *_PREFIX.findall(disarmed)})
    try:
        check_query(prefixes + disarmed)
    except InputError:
        return True
    return bool(_READ_VARIOUSLY.search(query))


def kept(triples: Iterable[Quad | Triple], lines: list[str], scope: str) -> Iterator[Quad | Triple]:
    """Passes the triples on, and adds them to the lines."""
    for t in triples:
        lines.append(f"{_scoped(t.subject, scope)} {t.predicate} {_scoped(t.object, scope)} .\n")
        yield t


def _scoped(term: object, scope: str) -> str:
    if isinstance(term, Triple):
        return f"<<( {term} )>>"
    return f"_:{scope}{term.value}" if isinstance(term, BlankNode) else str(term)
