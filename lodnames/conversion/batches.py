"""The work on one batch of rows: a pure function of plain values, so it can run anywhere."""

import marshal
import pickle
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any, NamedTuple

from lodnames.authority.cataloguer import Settings, cataloguer_for
from lodnames.authority.dataset import Dataset
from lodnames.authority.record import Record
from lodnames.errors import RefusedNameError
from lodnames.formats.rdf import turtle
from lodnames.formats.writing import FORMATS, Format
from lodnames.model import Row

if TYPE_CHECKING:
    from lodnames.validation import Fault

_UNSHARED = 2  # the last version of marshal that does not look for repeated objects, which is slow


class Job(NamedTuple):
    settings: Settings = Settings()
    format: str = "ttl"
    dataset: Dataset = Dataset()
    engine: str | None = "auto"  # None not to validate
    sort: bool = False


class Entry(NamedTuple):
    """What the checks across records need of a row, in built-in types. A refused row has no id."""

    id: str = ""
    heading: str = ""
    key: str = ""
    variants: tuple[str, ...] = ()
    variant_keys: tuple[str, ...] = ()
    doubtful: bool = False
    distinguishable: bool = False
    deprecated: bool = False
    replaces: tuple[str, ...] = ()
    filing_key: str = ""


class Batch:
    """Rows, which are packed once: for the spool, and for the way to a worker."""

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows

    @cached_property
    def packed(self) -> bytes:
        """By columns, since most have one value all the way down."""
        size, columns = len(self.rows), zip(*self.rows, strict=True)
        return pickle.dumps((size, [c[:1] if c.count(c[0]) == size else c for c in columns]))

    def __reduce__(self) -> tuple[Callable[[bytes], "Batch"], tuple[bytes]]:
        return unpacked, (self.packed,)


def unpacked(packed: bytes) -> Batch:
    size, columns = pickle.loads(packed)
    fields = zip(*(column * (size // len(column)) for column in columns), strict=True)
    return Batch(list(map(tuple.__new__, repeat(Row), fields)))


class Converted(NamedTuple):
    columns: list[bytes]  # each field of Entry, marshalled: most checks need only one or two
    pieces: bytes  # joined
    sizes: list[int]  # of each row's piece
    refusals: list[tuple[Row, str]]
    faults: list["Fault"]


def entry_fields(record: Record, row: Row, job: Job) -> tuple[Any, ...]:
    """An Entry as a plain tuple, which is made faster."""
    return (
        record.id,
        record.heading.text,
        record.key,
        record.variants,
        record.variant_keys,
        bool(record.flags),
        record.is_distinguishable,
        record.deprecated,
        row.replaces,
        record.filing_key if job.sort else "",
    )


def convert_batch(job: Job, batch: Batch) -> Converted:
    format, rows, dataset = FORMATS[job.format], batch.rows, job.dataset
    results, writer = cataloguer_for(job.settings).catalogue_all(rows), format.writer
    pieces, refusals, checked = [], [], []
    entries: list[tuple[Any, ...]] = []
    for result, row in zip(results, rows, strict=True):
        if not isinstance(result, str):
            try:
                piece = writer.render(result, row, dataset)
            except RefusedNameError as error:  # the format cannot hold the record
                result = str(error)
        if isinstance(result, str):
            refusals.append((row, result))
            pieces.append(writer.render_refusal(row, result) if format.per_row else b"")
            entries.append(Entry())
        else:
            pieces.append(piece)
            entries.append(entry_fields(result, row, job))
            if job.engine and is_checked(row, format):
                checked.append((result, piece))
    return Converted(
        columns=[marshal.dumps(column, _UNSHARED) for column in zip(*entries, strict=True)],
        pieces=b"".join(pieces),
        sizes=list(map(len, pieces)),
        refusals=refusals,
        faults=check(job, _document(checked, job)) if checked else [],
    )


def is_checked(row: Row, format: Format) -> bool:
    """A list of headings holds no records for the shapes, so only those given are checked."""
    return format.authorities or bool(row.heading)


def _document(rendered: Sequence[tuple[Record, bytes]], job: Job) -> bytes:
    """The writer's own pieces, where the engine can read them."""
    # Rows with one id are merged later, and checked again: here they must not mix.
    distinct = {record.id: (record, piece) for record, piece in reversed(rendered)}.values()
    if job.format not in ("ttl", "nt", "rdfxml"):  # the pieces of RDF/XML are N-Triples
        return as_turtle([record for record, _ in distinct], job)
    header = turtle.HEADER if job.format == "ttl" else b""
    return b"".join([header, *(piece for _, piece in distinct)])


def as_turtle(records: Iterable[Record], job: Job) -> bytes:
    return b"".join([turtle.HEADER, *(turtle.render(r, Row(), job.dataset) for r in records)])


def check(job: Job, document: bytes) -> list["Fault"]:
    from lodnames.validation import check_records

    assert job.engine
    return check_records(document, cataloguer_for(job.settings).conventions, job.engine)
