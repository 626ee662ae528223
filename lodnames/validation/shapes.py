"""Load the shapes: those in shapes/, those generated from the conventions, and the user's own."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, Triple, parse

from lodnames.authority.kinds import SCHEME_CLASSES, other_classes
from lodnames.conventions import Convention, Conventions
from lodnames.errors import InputError
from lodnames.files import SHAPES
from lodnames.rdf.namespaces import OWL, RDF, RDFS, SH
from lodnames.rdf.parsing import read_triples
from lodnames.sparql import check_query
from lodnames.validation.patterns import AssumedPatterns, Patterns
from lodnames.validation.records import BLANK, quoted
from lodnames.validation.regex import loosely, reversed_years

_PREFIX_LINE = re.compile(r"^@prefix .*\n", re.MULTILINE)
_TITLE = "# SHACL shapes for name authority records, from lodnames (conventions {}; MIT licence).\n"

_SHAPE_PROPERTIES = (SH + "target", SH + "path")
_QUERIES = (SH + "select", SH + "ask", SH + "construct")
_REMOTE = re.compile(
    r"(?<![?$:/#a-z_-])(service|from)\s*(#.*\s*)*(silent|named|[<?$]|[\w.-]*:)", re.IGNORECASE
)
_ESCAPED_LETTER = re.compile(r"\\[uU](?:0000)?(00[0-7][0-9a-fA-F])")
# After these, two parsers may disagree on where a string or a comment ends.
_AMBIGUOUS = re.compile(r"\\[uU]|\r(?!\n)")
_PREFIX_IN_QUERY = re.compile(r"\b([A-Za-z][\w-]*):")
_NEEDS_A_PATH = {
    SH + name for name in ("minCount", "maxCount", "uniqueLang", "qualifiedValueShape")
}
_CLASSES = (NamedNode(RDFS + "Class"), NamedNode(OWL + "Class"))


def read_shapes(name: str) -> str:
    return (SHAPES / f"{name}.ttl").read_text(encoding="utf-8")


def heading_shapes(conventions: Conventions, assumed: Convention | None = None) -> str:
    """Generate the shapes for headings. `assumed` applies to records that name no convention."""
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        trim_blocks=True, keep_trailing_newline=True, undefined=StrictUndefined
    )
    environment.filters |= {"quoted": quoted, "loosely": loosely}
    template = (SHAPES / "templates/headings.ttl.jinja").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        conventions=[Patterns(convention, conventions) for convention in conventions],
        assumed=assumed and AssumedPatterns(assumed, conventions),
        reversed_years=reversed_years(),
        not_names=sorted(f"<{iri}>" for iri in SCHEME_CLASSES | other_classes()),
    )


def record_shapes(conventions: Conventions, assumed: Convention | None = None) -> str:
    """Return all the shapes that look at one record at a time."""
    is_shipped = not conventions.own_files and not assumed
    headings = read_shapes("headings") if is_shipped else heading_shapes(conventions, assumed)
    return "\n".join([read_shapes("records"), read_shapes("facts"), headings])


def export_shapes(conventions: Conventions, convention: str = "") -> str:
    """Return every shape in one document, which runs without our ontology or our code."""
    assumed = conventions.get(convention) if convention else None
    turtle = record_shapes(conventions, assumed) + "\n" + read_shapes("clashes")
    prefixes = "".join(sorted(set(_PREFIX_LINE.findall(turtle))))
    body = re.sub(r"\n{3,}", "\n\n", _PREFIX_LINE.sub("", turtle))
    return f"{_TITLE.format(conventions.version)}\n{prefixes}\n{body}"


def local_shapes(sources: Iterable[Path | str]) -> str:
    """Read the user's shapes into N-Triples. A Path is an RDF file, and a string is Turtle."""
    files = list(map(_read_local, sources))
    paths = (q for _, quads in files for q in quads if q.predicate.value == SH + "path")
    shared = {q.subject for q in paths if isinstance(q.subject, NamedNode)}
    for name, quads in files:
        if any(shape not in shared for shape in _without_path(quads)):
            raise InputError(f"{name}: has a property shape with no sh:path, which checks nothing")
    return "".join(line for n, file in enumerate(files) for line in _local_lines(*file, f"s{n}_"))


def _read_local(source: Path | str) -> tuple[str, list[Quad]]:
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


def _local_lines(name: str, quads: list[Quad], scope: str) -> Iterator[str]:
    shapes = {q.subject for q in quads if q.predicate.value.startswith(_SHAPE_PROPERTIES)}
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
    if any(isinstance(query, Literal) and _is_remote(query.value) for query in queries):
        raise InputError(f"{name}: has a query with SERVICE or FROM, and nothing is ever fetched")
    for quad in quads:
        # A shape needs an IRI, or a result could not be traced to its message.
        subject, value = (
            f"<{BLANK}{scope}{term.value}>"
            if isinstance(term, BlankNode) and term in shapes
            else _scope_blank(term, scope)
            for term in (quad.subject, quad.object)
        )
        yield f"{subject} {quad.predicate} {value} .\n"


def _is_remote(query: str) -> bool:
    """Tell whether the query may use SERVICE or FROM."""
    if not _REMOTE.search(_ESCAPED_LETTER.sub(lambda code: chr(int(code[1], 16)), query)):
        return False
    # Once misspelled, the word is still valid in a comment or a string, but fails as a keyword.
    misspelled = re.sub(r"(?i)(fro)m", r"\1x", query)
    prefixes = "".join(
        f"PREFIX {p}: <urn:p:> " for p in {"", *_PREFIX_IN_QUERY.findall(misspelled)}
    )
    try:
        check_query(prefixes + misspelled)
    except InputError:
        return True
    return bool(_AMBIGUOUS.search(query))


def copy_triples(
    triples: Iterable[Quad | Triple], lines: list[str], scope: str
) -> Iterator[Quad | Triple]:
    """Yield the triples and copy them to `lines`, since local shapes need the whole graph."""
    for t in triples:
        lines.append(
            f"{_scope_blank(t.subject, scope)} {t.predicate} {_scope_blank(t.object, scope)} .\n"
        )
        yield t


def _scope_blank(term: object, scope: str) -> str:
    if isinstance(term, Triple):
        return f"<<( {term} )>>"
    return f"_:{scope}{term.value}" if isinstance(term, BlankNode) else str(term)
