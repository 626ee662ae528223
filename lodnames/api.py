"""The public functions. Graphs are those of rdflib, which is imported when one is needed."""

import io
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

import pyoxigraph

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.inference import infer_defaults
from lodnames.authority.settings import checked_order, in_order
from lodnames.conventions import load_conventions
from lodnames.conversion import Job, run_conversion
from lodnames.errors import InputError, LodnamesWarning
from lodnames.formats.known_file import with_known_file
from lodnames.formats.reading import ReadOptions, read_file, read_mappings
from lodnames.formats.tables.columns import FACT_FIELDS
from lodnames.model import INPUT_COLUMNS, Input, Row
from lodnames.rdf.namespaces import PREFIXES
from lodnames.rdf.parsing import read_triples
from lodnames.sparql import QUERY_PREFIXES, check_query, query_text
from lodnames.validation import Fault, Report, validate_files, validate_triples

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.query import Result

__all__ = [
    "Fault",
    "Heading",
    "Report",
    "convention_graph",
    "convert",
    "heading",
    "query",
    "validate",
]

File = str | PathLike[str]
Style = Literal["register", "title-page", "mixed"]
Order = Literal["forenames-first", "surnames-first"]
DateStyle = Literal["comma", "parentheses"]
Engine = Literal["auto", "pyshacl", "fast"]


@dataclass(frozen=True, kw_only=True)
class Heading:
    """A heading, and why it is so. As a string, it is the heading itself."""

    text: str
    convention: str
    forenames: str
    surnames: str
    elements: tuple[tuple[str, str], ...]  # each part in order: its element's local name, its text
    variants: tuple[str, ...]
    rule: str  # an IRI
    section: str  # where the rule comes from
    confidence: float
    alternatives: tuple[str, ...]
    review: tuple[str, ...]  # empty when sure
    known: str | None = None  # the id of the record in the `known` file that gave the heading

    def __str__(self) -> str:
        return self.text


def heading(
    name: str = "",
    convention: str = "",
    *,
    conventions: Iterable[File] = (),
    lexicon: Iterable[File] = (),
    style: Style | None = None,
    date_style: DateStyle = "comma",
    order: Order | None = None,
    known: File | None = None,
    **columns: str,
) -> Heading:
    """Return the heading of one name. `columns` are those of an input row: dates, place, entry…

    Raises RefusedNameError if the text is not one person's name.
    """
    if unknown := sorted(columns.keys() - _COLUMNS):
        raise TypeError(f"heading() got an unexpected keyword argument {unknown[0]!r}")
    settings = Settings.load(convention, _paths(conventions), _paths(lexicon), style, date_style)
    row = next(read_mappings([{"name": name, **columns}]), Row()) if columns else Row(name)
    record = cataloguer_for(_consulting(settings, known)).catalogue(in_order(row, order or ""))
    return Heading(
        text=record.heading.text,
        convention=record.convention.tag,
        forenames=record.name.forenames,
        surnames=record.name.full_surname,
        elements=tuple((part.element, part.text) for part in record.heading.parts),
        variants=record.variants,
        rule=record.heading.rule.iri,
        section=record.heading.rule.citation,
        confidence=record.shown_confidence,
        alternatives=record.alternatives,
        review=tuple(record.review),
        known=record.known.id if record.known else None,
    )


def _consulting(settings: Settings, known: File | None) -> Settings:
    if known is None:
        return settings
    try:
        status = Path(known).stat()
    except OSError as error:
        raise InputError(f"{known}: cannot be read: {error.strerror}") from error
    return _with_known_file(settings, Path(known).absolute(), (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=2)
def _with_known_file(settings: Settings, path: Path, version: tuple[int, int]) -> Settings:
    """A loop over names reads the file once, and again only if its `version` has changed."""
    return with_known_file(settings, path, partial(warnings.warn, category=LodnamesWarning))


_COLUMNS = {*INPUT_COLUMNS, *FACT_FIELDS, "surname1", "surname2", "birth", "death"}


def convert(
    names: "File | Graph | Iterable[str | Mapping[str, object]]",
    convention: str = "",
    *,
    base: str = "",
    title: str = "",
    description: str = "",
    licence: str = "",
    publisher: str = "",
    validate: bool = True,
    conventions: Iterable[File] = (),
    lexicon: Iterable[File] = (),
    style: Style | None = None,
    date_style: DateStyle = "comma",
    order: Order | None = None,
    split: str = "",
    known: File | None = None,
) -> "Graph":
    """Make authority records from a file, a graph of records, or names and rows in a list.

    A LodnamesWarning is given for each refused row, for each fault of a record, for the fields of
    MARC that RDF does not carry, and if the order of the names is inferred. The work goes on.
    """
    settings = Settings.load(convention, _paths(conventions), _paths(lexicon), style, date_style)
    given = Dataset(base, title, description, licence, publisher, language="")
    inputs = _inputs(names, ReadOptions(order=checked_order(order or ""), split=split))
    problems: list[str] = []
    items, settings, dataset, _ = infer_defaults(
        inputs, _consulting(settings, known), given, notify=problems.append
    )
    job, ntriples = Job(settings, "nt", dataset, "auto" if validate else None), io.BytesIO()
    outcome = run_conversion(items, job, ntriples)
    problems += [f"{row.location}: refused: {reason}" for row, reason in outcome.refusals]
    problems += [fault.sentence() for fault in outcome.faults if fault.record != dataset.base]
    if outcome.losses:
        lost = ", ".join(f"{name} ({count:,})" for name, count in outcome.losses.most_common())
        problems.append(f"fields not carried over to RDF: {lost}")
    for problem in problems:
        warnings.warn(problem, LodnamesWarning, stacklevel=2)
    return _graph().parse(data=ntriples.getvalue(), format="nt")


def validate(
    records: "File | Graph",
    convention: str = "",
    *,
    engine: Engine = "auto",
    shapes: "Iterable[File | Graph]" = (),
    conventions: Iterable[File] = (),
) -> Report:
    """Check records against the shapes. `convention` holds for those that name none.

    Raises InputError if there is no record to check.
    """
    known = load_conventions(_paths(conventions))
    local = [
        Path(s) if isinstance(s, str | PathLike) else s.serialize(format="turtle")
        for s in _listed(shapes)
    ]
    if isinstance(records, str | PathLike):
        return validate_files(
            [Path(records)], known, convention=convention, engine=engine, shapes=local
        )
    return validate_triples(
        _triples(records), known, convention=convention, engine=engine, shapes=local
    )


def query(
    sparql: File, data: "File | Graph | None" = None, *, conventions: Iterable[File] = ()
) -> "Result":
    """Ask the conventions, and any records: in SPARQL, from a file, or by a query's name."""
    text = query_text(str(sparql))
    check_query(text)
    graph = convention_graph(conventions=conventions)
    if isinstance(data, str | PathLike):
        triples = (quad.triple for quad in read_triples(Path(data)))
        graph.parse(
            data=pyoxigraph.serialize(triples, format=pyoxigraph.RdfFormat.N_TRIPLES), format="nt"
        )
    elif data is not None:
        graph += data
    return graph.query(text, initNs=QUERY_PREFIXES)


def convention_graph(*, conventions: Iterable[File] = ()) -> "Graph":
    """Return the vocabulary and every convention, with ln:follows for what each has in force."""
    graph = _graph()
    for turtle in load_conventions(_paths(conventions)).turtle():
        graph.parse(data=turtle, format="turtle")
    return graph


def _graph() -> "Graph":
    from rdflib import Graph

    graph = Graph(bind_namespaces="core")
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    return graph


def _listed(files: "Iterable[File | Graph]") -> "list[File | Graph]":
    """Accept one file or graph where several are expected."""
    single = isinstance(files, str | PathLike) or hasattr(files, "serialize")
    return [files] if single else list(files)  # type: ignore[list-item]


def _paths(files: Iterable[File]) -> list[Path]:
    return [Path(files)] if isinstance(files, str | PathLike) else list(map(Path, files))


def _triples(graph: "Graph") -> Iterator[pyoxigraph.Quad]:
    """Yield the triples in a fixed order, which a graph does not have."""
    lines = sorted(graph.serialize(format="nt", encoding="utf-8").splitlines())
    try:
        yield from pyoxigraph.parse(b"\n".join(lines), pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
    except SyntaxError as error:
        raise InputError(f"the graph is not valid RDF: {error.msg}") from error


def _inputs(
    names: "File | Graph | Iterable[str | Mapping[str, object]]", options: ReadOptions
) -> Iterator[Input]:
    from rdflib import Graph

    from lodnames.formats.rdf.reading import read_graph
    from lodnames.formats.tables.json_input import rows_from_mappings

    if isinstance(names, str | PathLike):
        return read_file(Path(names), options)
    if isinstance(names, Graph):
        return read_graph(_triples(names), "the graph")
    mappings = ({"name": name} if isinstance(name, str) else name for name in names)
    return rows_from_mappings(enumerate(mappings, 1), "", options)
