"""Run the shapes, and turn the engine's results into faults that a person can act on."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property, lru_cache

from pyoxigraph import Literal

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.authority.clashes import Clash
from lodnames.authority.existing import expected_heading
from lodnames.authority.tidying import normalize_row
from lodnames.conventions import Convention, Conventions
from lodnames.errors import RefusedNameError
from lodnames.headings.heading import make_heading
from lodnames.messages import translations
from lodnames.model import Row
from lodnames.names.pipeline import read_name
from lodnames.rdf.namespaces import SH
from lodnames.rdf.subjects import Term, is_blank
from lodnames.validation.engines import Result, compile_shapes
from lodnames.validation.faults import SHAPES_NAMESPACE, Fault, ShapeIndex
from lodnames.validation.records import (
    BLANK,
    PREFERRED_LABEL,
    RecordGraph,
    label_text,
    node_name,
    node_of,
    quoted,
    term_text,
)
from lodnames.validation.shapes import read_shapes, record_shapes

# These kinds of fault are corrected by making the heading again.
_UNINVERTED = ("DirectOrder", "PerhapsDirectOrder")
_HEADING_FAULTS = (*_UNINVERTED, "UnderPreposition", "PrefixBehind", "TitleInFront", "TitleForm")


class Checker:
    """Compiles a set of shapes once, and checks any number of batches against it."""

    def __init__(
        self, turtle: str, engine: str, conventions: Conventions, assumed: Convention | None
    ) -> None:
        self._validate = compile_shapes(turtle, engine)
        self._shapes = ShapeIndex(turtle)
        self._conventions, self._assumed = conventions, assumed
        self._by_iri = {convention.iri: convention for convention in conventions}

    def faults(self, data: str, records: RecordGraph | None = None, file: str = "") -> list[Fault]:
        results = self._validate(data)
        if not results:
            return []
        records = records or RecordGraph(data)
        # One shape can fail on one value in several ways that give the same sentence.
        distinct = {
            (r.focus, r.shape, r.value, self._shapes.explain(r)): r for r in sorted(results)
        }
        offending = self._offending_headings(distinct.values(), records)
        return [
            self._fault(result, records, file, heading)
            for result in distinct.values()
            for heading in offending.get((result.focus, result.shape), [""])
        ]

    def _offending_headings(
        self, results: Iterable[Result], records: RecordGraph
    ) -> dict[tuple[str, str], list[str]]:
        """Find which of a record's several headings break a shape, by checking each alone."""
        suspects = [
            (result, heading)
            for result in results
            if self._shapes.shape(result.shape).kind in _HEADING_FAULTS
            and len(headings := sorted(set(records.headings(node_of(result.focus))), key=str)) > 1
            for heading in headings
        ]
        if not suspects:
            return {}
        alone = (
            f"<{BLANK}{n}> <{PREFERRED_LABEL}> {_as_ntriples(heading)} .\n"
            for n, (_, heading) in enumerate(suspects)
        )
        broken = {(result.focus, result.shape) for result in self._validate("".join(alone))}
        offending = defaultdict(list)
        for n, (result, heading) in enumerate(suspects):
            if (f"<{BLANK}{n}>", result.shape) in broken:
                offending[result.focus, result.shape].append(label_text(heading))
        return offending

    def _fault(self, result: Result, records: RecordGraph, file: str, heading: str) -> Fault:
        shape, record = self._shapes.explain(result), records.owner(node_of(result.focus))
        convention = self._by_iri.get(records.convention(record), self._assumed)
        language = (convention or self._conventions.get()).language
        heading = heading or records.heading(record, language)
        row = Row(heading=heading, kind="family" if records.is_family(record) else "")
        expected = self._corrected_heading(row, shape.kind, convention) if convention else ""
        value = (
            ""
            if result.value == result.focus or node_of(result.value) == record
            else term_text(result.value)
        )
        result = result._replace(messages=())
        # The focus of a result can be a literal, which then stands for the record.
        name = term_text(record) if record.startswith('"') else node_name(record)
        return Fault(name, heading, shape, result, value, expected, file=file)

    def _corrected_heading(self, row: Row, kind: str, convention: Convention) -> str:
        if kind not in _HEADING_FAULTS:
            return ""
        with suppress(RefusedNameError):
            row, parser = normalize_row(row), self._cataloguer.context(convention.tag)
            proposed = expected_heading(row, parser)
            if kind in _UNINVERTED and proposed.entry != "surname":
                name = read_name(Row(row.heading, entry="surname"), parser)
                proposed = make_heading(name, convention)
            if proposed.text != row.heading:
                return proposed.text
        return ""

    @cached_property
    def _cataloguer(self) -> Cataloguer:
        return Cataloguer(Settings(convention_files=self._conventions.own_files))


def _as_ntriples(label: Term) -> str:
    return str(label) if isinstance(label, Literal) or is_blank(label) else f"<{label}>"


@lru_cache(maxsize=16)
def checker_for(conventions: Conventions, assumed: Convention | None, engine: str) -> Checker:
    return Checker(record_shapes(conventions, assumed), engine, conventions, assumed)


def check_records(document: bytes, conventions: Conventions, engine: str) -> list[Fault]:
    """Check one batch of whole records from our writers, without comparing the records."""
    return checker_for(conventions, None, engine).faults(document.decode())


def clash_fault(clash: Clash) -> Fault:
    focus = clash.record if clash.record.startswith("_:") else f"<{clash.record}>"
    shape = (
        f"<{SHAPES_NAMESPACE}{'VariantIsAnotherHeading' if clash.is_variant else 'SameHeading'}>"
    )
    component, severity = f"<{SH}SPARQLConstraintComponent>", f"<{SH}Warning>"
    result = Result(focus, shape, component, severity, quoted(clash.label))
    heading = "" if clash.is_variant else clash.label
    described = _shipped_shapes("clashes").shape(shape)
    return Fault(clash.record, heading, described, result, clash.label, other=clash.other)


def second_heading_fault(record: str, heading: str, file: str) -> Fault:
    """Report that an earlier file gave the record another heading in the same language."""
    shape, component = f"<{SHAPES_NAMESPACE}TwoHeadings>", f"<{SH}UniqueLangConstraintComponent>"
    result = Result(f"<{record}>", shape, component, f"<{SH}Violation>")
    described = (
        _shipped_shapes("records").shape(shape)._replace(message=translations("report.two_files"))
    )
    return Fault(node_name(record), heading, described, result, file=file)


@cache
def _shipped_shapes(name: str) -> ShapeIndex:
    return ShapeIndex(read_shapes(name))
