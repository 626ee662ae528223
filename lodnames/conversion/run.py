"""One conversion from end to end."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, BinaryIO

from lodnames.authority.cataloguer import cataloguer_for
from lodnames.authority.clashes import Labels, clashes_among, contested_keys
from lodnames.authority.history import History
from lodnames.authority.identifiers import record_iri
from lodnames.conversion.batches import (
    Entry,
    Job,
    as_turtle,
    check,
    convert_batch,
    is_checked,
)
from lodnames.conversion.executors import Workers
from lodnames.conversion.output import Pieces
from lodnames.conversion.revision import Revision
from lodnames.conversion.spool import Spool
from lodnames.formats.rdf import turtle
from lodnames.formats.rdf.statements import describe_dataset
from lodnames.formats.writing import FORMATS
from lodnames.model import Row, batches
from lodnames.text import tidy

if TYPE_CHECKING:
    from lodnames.validation import Fault


@dataclass
class Outcome:
    read: int = 0
    records: int = 0
    repeats: int = 0  # rows that went into the record of an earlier row
    doubtful: int = 0  # rows
    distinguished: int = 0
    withdrawn: int = 0
    refusals: list[tuple[Row, str]] = field(default_factory=list)
    faults: list["Fault"] = field(default_factory=list)
    unknown_replaced: list[str] = field(default_factory=list)

    @property
    def written(self) -> int:
        return self.read - len(self.refusals)

    @property
    def is_clean(self) -> bool:
        return not self.refusals and not any(fault.is_violation for fault in self.faults)


def convert_rows(
    rows: Iterable[Row],
    job: Job,
    stream: BinaryIO,
    workers: Workers | None = None,
    history: History | None = None,
    advance: Callable[[int], None] = lambda rows: None,
) -> Outcome:
    """Nothing is written before every row has been read."""
    outcome, workers = Outcome(), workers or Workers()
    with Spool() as spool:
        work = partial(convert_batch, job)
        for batch in workers.map(work, map(spool.keep, batches(rows))):
            spool.add(batch)
            outcome.read += len(batch.sizes)
            outcome.refusals += batch.refusals
            outcome.faults += batch.faults
            advance(len(batch.sizes))
        revision = Revision(spool, job)
        revision.merge_repeats()
        revision.distinguish_namesakes()
        if history or any(spool.column("replaces")):
            revision.follow(
                history or History((), cataloguer_for(job.settings)),
                {tidy(row.id) for row, _ in outcome.refusals},
            )
        _count(outcome, revision)
        if job.engine:
            stale = {record_iri(job.dataset.base, id) for id in revision.revised}
            faults = [fault for fault in outcome.faults if fault.record not in stale]
            # The workers have the shapes compiled already.
            faults += chain(*workers.map(partial(check, job), _unchecked(spool, revision, job)))
            faults += _clashes(revision, job)
            outcome.faults = list(dict.fromkeys(faults))
        FORMATS[job.format].writer.write(Pieces(spool, revision, job), stream, job.dataset)
    return outcome


def _count(outcome: Outcome, revision: Revision) -> None:
    outcome.repeats = len(revision.repeats)
    outcome.records = outcome.written - outcome.repeats
    outcome.doubtful = sum(revision.of_rows("doubtful"))
    outcome.distinguished = revision.distinguished
    outcome.withdrawn = sum(record.deprecated for record in revision.carried_over)
    outcome.unknown_replaced = revision.unknown_replaced


def _unchecked(spool: Spool, revision: Revision, job: Job) -> Iterator[bytes]:
    """Documents with what the file says of itself, and the records that were revised."""
    format = FORMATS[job.format]
    if format.rdf and any(spool.column("id")):
        yield turtle.HEADER + turtle.serialise([describe_dataset(job.dataset)])
    rows = spool.rows_with(revision.revised.keys())
    ids = dict.fromkeys(id for _, id, row in rows if is_checked(row, format))
    records = [revision.revised[id] for id in ids]
    records += revision.carried_over if format.authorities else []
    for batch in batches(records):
        yield as_turtle(batch, job)


def _clashes(revision: Revision, job: Job) -> Iterator["Fault"]:
    base, live = job.dataset.base, revision.of_live_records
    labels = zip(*map(live, Entry._fields[: len(Labels._fields)]), strict=True)
    for clash in clashes_among(labels, contested_keys(live("key"), live("variant_keys"))):
        from lodnames.validation import clash_fault

        record, other = record_iri(base, clash.record), record_iri(base, clash.other)
        yield clash_fault(clash._replace(record=record, other=other))
