"""The work on one batch of rows: a pure function of plain values, so it can run anywhere."""

import pickle
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import TYPE_CHECKING, NamedTuple

from lodnames.authority.cataloguer import Cataloguer, Policy
from lodnames.authority.record import Authority
from lodnames.errors import RefusedNameError
from lodnames.rows import Row
from lodnames.writers import FORMATS, Dataset, Format, ntriples
from lodnames.writers.statements import describe_dataset

if TYPE_CHECKING:
    from lodnames.validation import Fault


class Job(NamedTuple):
    policy: Policy = Policy()
    format: str = "ttl"
    dataset: Dataset = Dataset()
    engine: str | None = "auto"  # None not to validate
    sort: bool = False


class Entry(NamedTuple):
    """What the checks across records need to know of a row. A refused row has no id."""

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


class Converted(NamedTuple):
    """The first three stay pickled until they are needed."""

    rows: bytes
    columns: list[bytes]  # one for each field of Entry, since most checks need only one or two
    pieces: bytes
    size: int
    refusals: list[tuple[Row, str]]
    faults: list["Fault"]


def pack(values: Iterable[tuple[object, ...]]) -> bytes:
    """Plain tuples pickle several times faster than named ones."""
    return pickle.dumps(list(map(tuple, values)), pickle.HIGHEST_PROTOCOL)


def unpack_rows(packed: bytes) -> list[Row]:
    return list(map(tuple.__new__, repeat(Row), pickle.loads(packed)))


@lru_cache(maxsize=4)
def cataloguer_for(policy: Policy) -> Cataloguer:
    return Cataloguer(policy)


def entry_of(record: Authority, row: Row, job: Job) -> Entry:
    fields = (
        record.id,
        record.heading.text,
        record.key,
        record.variants,
        record.variant_keys,
        bool(record.doubts),
        record.is_distinguishable,
        record.deprecated,
        row.replaces,
        record.filing_key if job.sort else "",
    )
    return tuple.__new__(Entry, fields)


def convert_batch(job: Job, packed_rows: bytes) -> Converted:
    format, rows = FORMATS[job.format], unpack_rows(packed_rows)
    catalogue, writer = cataloguer_for(job.policy).catalogue, format.writer
    records: dict[int, Authority] = {}  # by position in the batch
    reasons: dict[int, str] = {}
    pieces = [b""] * len(rows)
    # Stage by stage, and not row by row: the processor's caches then hold each stage's code.
    for at, row in enumerate(rows):
        try:
            records[at] = catalogue(row)
        except RefusedNameError as error:
            reasons[at] = str(error)
    for at, record in list(records.items()):
        try:
            pieces[at] = writer.render(record, rows[at], job.dataset)
        except RefusedNameError as error:
            reasons[at] = str(error)
            del records[at]
    for at, reason in reasons.items() if format.per_row else ():
        pieces[at] = writer.render_refusal(rows[at], reason)
    entries = [
        entry_of(records[at], row, job) if at in records else Entry() for at, row in enumerate(rows)
    ]
    checked = [at for at in records if is_checked(rows[at], format)] if job.engine else []
    return Converted(
        rows=packed_rows,
        columns=list(map(pickle.dumps, zip(*entries, strict=True))),
        pieces=pickle.dumps(pieces),
        size=len(rows),
        refusals=[(rows[at], reasons[at]) for at in sorted(reasons)],
        faults=check([(records[at], pieces[at]) for at in checked], job),
    )


def is_checked(row: Row, format: Format) -> bool:
    """A list of headings holds no records for the shapes, so only those given are checked."""
    return format.authorities or bool(row.heading)


def check(rendered: Sequence[tuple[Authority, bytes]], job: Job) -> list["Fault"]:
    if not rendered or not job.engine:
        return []
    from lodnames.validation import check_records

    # Rows with one id are merged later, and checked again: here they must not mix.
    distinct = {record.id: (record, piece) for record, piece in reversed(rendered)}.values()
    pieces = [
        piece if job.format == "nt" else ntriples.render(record, Row(), job.dataset)
        for record, piece in distinct
    ]
    triples = b"".join([ntriples.serialise([describe_dataset(job.dataset)]), *pieces])
    faults = check_records(triples, cataloguer_for(job.policy).conventions, job.engine)
    return [f for f in faults if FORMATS[job.format].rdf or f.record != job.dataset.base]
