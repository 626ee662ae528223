"""Validate files or triples: first each batch of records, and then the records together."""

import pickle
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

from pyoxigraph import Quad, Triple

from lodnames.authority.clashes import Labels, find_clashes
from lodnames.authority.kinds import RECORD_CLASSES
from lodnames.conventions import Conventions
from lodnames.errors import InputError
from lodnames.inputs.streams import source_name
from lodnames.rdf.grouping import open_store
from lodnames.rdf.namespaces import LN
from lodnames.rdf.parsing import read_triples
from lodnames.rdf.subjects import TYPE, SubjectMap
from lodnames.validation.checker import Checker, checker_for, clash_fault, second_heading_fault
from lodnames.validation.faults import Fault
from lodnames.validation.records import RecordGraph, label_text, language_of, record_batches
from lodnames.validation.report import Report
from lodnames.validation.shapes import copy_triples, local_shapes

Triples = Iterable[Quad | Triple]

_NO_RECORD = "there is no record to check: it holds no SKOS concept and no MADS/RDF authority"
_LARGEST_CONVENTION = 1_000_000  # bytes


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
