"""Validate files or triples: first each batch of records, and then the records together."""

import pickle
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import IO

from pyoxigraph import Literal, Quad, Triple

from lodnames.authority.cataloguer import Cataloguer, Settings
from lodnames.authority.clashes import Clash, Labels, find_clashes
from lodnames.authority.existing import expected_heading
from lodnames.authority.kinds import RECORD_CLASSES
from lodnames.authority.normalization import normalize_row
from lodnames.conventions import Convention, Conventions
from lodnames.errors import InputError, RefusedNameError
from lodnames.headings.heading import make_heading
from lodnames.inputs.streams import source_name
from lodnames.messages import translations
from lodnames.model import Row
from lodnames.names.pipeline import read_name
from lodnames.rdf.grouping import open_store
from lodnames.rdf.namespaces import LN, SH
from lodnames.rdf.parsing import read_triples
from lodnames.rdf.subjects import TYPE, SubjectMap, Term, is_blank
from lodnames.validation.engines import Result, compile_shapes
from lodnames.validation.records import (
    BLANK,
    PREFERRED_LABEL,
    RecordGraph,
    label_text,
    language_of,
    node_name,
    node_of,
    quoted,
    record_batches,
    term_text,
)
from lodnames.validation.report import SHAPES_NAMESPACE, Fault, Report, ShapeIndex
from lodnames.validation.shapes import copy_triples, local_shapes, read_shapes, record_shapes

Triples = Iterable[Quad | Triple]

_NO_RECORD = "there is no record to check: it holds no SKOS concept and no MADS/RDF authority"
_LARGEST_CONVENTION = 1_000_000  # bytes

# These kinds of fault are corrected by making the heading again.
_UNINVERTED = ("DirectOrder", "PerhapsDirectOrder")
_HEADING_FAULTS = (*_UNINVERTED, "UnderPreposition", "PrefixBehind", "TitleInFront", "TitleForm")


def validate_triples(
    triples: Triples,
    conventions: Conventions,
    *,
    convention: str = "",
    engine: str = "auto",
    shapes: Sequence[Path | str] = (),
) -> Report:
    """`convention` applies to records that name none. `shapes` are files, or Turtle as text."""
    return _validate([("", triples)], conventions, convention, engine, shapes, lambda done: None)


def validate_files(
    paths: Iterable[Path | str],
    conventions: Conventions,
    *,
    convention: str = "",
    engine: str = "auto",
    shapes: Sequence[Path | str] = (),
    advance: Callable[[int], None] = lambda records: None,
) -> Report:
    """Each file must hold whole records. Clashes and local shapes look across all the files."""
    sources = [(source_name(path), read_triples(path)) for path in dict.fromkeys(paths)]
    if not sources:
        raise InputError("there is no file to check")
    return _validate(sources, conventions, convention, engine, shapes, advance)


def is_convention_file(path: Path) -> bool:
    """Tell whether the file is Turtle that describes a convention and holds no record."""
    if path.suffix != ".ttl" or not path.is_file() or path.stat().st_size > _LARGEST_CONVENTION:
        return False
    classes = {iri for node in SubjectMap(read_triples(path)) for iri in node.values(TYPE)}
    return LN + "Convention" in classes and classes.isdisjoint(RECORD_CLASSES)


def _validate(
    sources: Sequence[tuple[str, Triples]],
    conventions: Conventions,
    convention: str,
    engine: str,
    shapes: Sequence[Path | str],
    advance: Callable[[int], None],
) -> Report:
    assumed = conventions.get(convention) if convention else None
    local = Checker(local_shapes(shapes), engine, conventions, assumed) if shapes else None
    whole_graph: list[str] = []
    with tempfile.TemporaryFile() as labels:
        run = _BatchRun(
            checker_for(conventions, assumed, engine), labels, advance, len(sources) > 1
        )
        for number, (source, triples) in enumerate(sources):
            scope = f"f{number}_" if number else ""
            run.check(
                source, copy_triples(triples, whole_graph, scope) if local else triples, scope
            )
        across = list(map(clash_fault, find_clashes(run.labels)))
    across += local.faults("".join(whole_graph)) if local else []
    only_file = sources[0][0] if len(sources) == 1 else ""
    faults = dict.fromkeys([*run.faults, *(replace(f, file=only_file) for f in across)])
    return Report(tuple(faults), run.records, 0 if assumed else run.without_convention)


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


class _BatchRun:
    """Checks records batch by batch, and keeps their labels on disk for the checks across them."""

    def __init__(
        self,
        checker: Checker,
        labels: IO[bytes],
        advance: Callable[[int], None],
        several_files: bool,
    ) -> None:
        self._checker, self._labels, self._advance = checker, labels, advance
        self._batches, self._several_files = 0, several_files
        self._headings: dict[int, int] = {}  # by record and language, as hashes to save memory
        self.faults: list[Fault] = []
        self.records = self.without_convention = 0

    def check(self, source: str, triples: Triples, scope: str) -> None:
        before, mentioned = self.records, 0
        with open_store() as store:
            for roots, ntriples, records in record_batches(triples, store, scope):
                self.faults += self._checker.faults(ntriples, records, source)
                found = list(filter(records.is_record, roots))
                own = [record for record in found if not records.is_only_mentioned(record)]
                mentioned += len(found) - len(own)
                self._add(own, records)
                if self._several_files:
                    self._compare_with_earlier_files(own, records, source)
        if self.records == before:
            if not mentioned:
                raise InputError(f"{source or 'the graph'}: {_NO_RECORD}")
            # The file has no other records, so these are its own after all.
            self.records += mentioned
            self.without_convention += mentioned

    def _add(self, own: list[str], records: RecordGraph) -> None:
        self.records += len(own)
        self.without_convention += sum(map(records.lacks_convention, own))
        pickle.dump([tuple(labels) for r in own for labels in records.labels(r)], self._labels)
        self._batches += 1
        self._advance(len(own))

    def _compare_with_earlier_files(
        self, own: list[str], records: RecordGraph, source: str
    ) -> None:
        for record in own:
            by_language = {
                language_of(h): label_text(h) for h in sorted(records.headings(record), key=str)
            }
            for language, heading in by_language.items():
                first = self._headings.setdefault(hash((record, language)), hash(heading))
                if first != hash(heading):
                    self.faults.append(second_heading_fault(record, heading, source))

    def labels(self) -> Iterator[Labels]:
        self._labels.seek(0)
        for _ in range(self._batches):
            yield from map(Labels._make, pickle.load(self._labels))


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
