"""One conversion from end to end."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, BinaryIO, TypeVar

from lodnames.authority.clashes import Labels, clashes_among, contested_keys
from lodnames.authority.history import History
from lodnames.authority.identifiers import record_iri
from lodnames.conversion.batches import (
    Entry,
    Job,
    cataloguer_for,
    check,
    convert_batch,
    is_checked,
    pack,
)
from lodnames.conversion.executors import Workers
from lodnames.conversion.output import Pieces
from lodnames.conversion.revision import Revision
from lodnames.conversion.spool import Spool
from lodnames.rows import Row
from lodnames.text import tidy
from lodnames.writers import FORMATS, ntriples

if TYPE_CHECKING:
    from lodnames.validation import Fault

BATCH_SIZE = 500  # rows: the fast engine slows on larger graphs, and hand-overs cost on smaller

T = TypeVar("T")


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
    outcome = Outcome()
    with Spool() as spool:
        work = partial(convert_batch, job)
        for batch in (workers or Workers()).map(work, map(pack, _batches(rows))):
            spool.add(batch)
            outcome.read += batch.size
            outcome.refusals += batch.refusals
            outcome.faults += batch.faults
            advance(batch.size)
        revision = Revision(spool, job)
        revision.merge_repeats()
        revision.distinguish_namesakes()
        if history or any(spool.column("replaces")):
            revision.follow(
                history or History((), cataloguer_for(job.policy)),
                {tidy(row.id) for row, _ in outcome.refusals},
            )
        _count(outcome, revision)
        if job.engine:
            outcome.faults = _final_faults(outcome.faults, spool, revision, job)
        FORMATS[job.format].writer.write(Pieces(spool, revision, job), stream, job.dataset)
    return outcome


def _batches(values: Iterable[T]) -> Iterator[list[T]]:
    iterator = iter(values)
    while batch := list(islice(iterator, BATCH_SIZE)):
        yield batch


def _count(outcome: Outcome, revision: Revision) -> None:
    outcome.repeats = len(revision.repeats)
    outcome.records = outcome.written - outcome.repeats
    outcome.doubtful = sum(revision.of_rows("doubtful"))
    outcome.distinguished = revision.distinguished
    outcome.withdrawn = sum(record.deprecated for record in revision.carried_over)
    outcome.unknown_replaced = revision.unknown_replaced


def _final_faults(
    faults: list["Fault"], spool: Spool, revision: Revision, job: Job
) -> list["Fault"]:
    """With the revised records checked anew, and all records checked against each other."""
    base = job.dataset.base
    stale = {record_iri(base, id) for id in revision.revised}
    faults = [fault for fault in faults if fault.record not in stale]
    ids = {
        id: None
        for _, id, row in spool.rows_with(revision.revised.keys())
        if is_checked(row, FORMATS[job.format])
    }
    records = [revision.revised[id] for id in ids]
    records += revision.carried_over if FORMATS[job.format].authorities else []
    for batch in _batches(records):
        faults += check([(r, ntriples.render(r, Row(), job.dataset)) for r in batch], job)

    live = revision.of_live_records
    labels = zip(*map(live, Entry._fields[: len(Labels._fields)]), strict=True)
    for clash in clashes_among(labels, contested_keys(live("key"), live("variant_keys"))):
        from lodnames.validation import clash_fault

        record, other = record_iri(base, clash.record), record_iri(base, clash.other)
        faults.append(clash_fault(clash._replace(record=record, other=other)))
    return list(dict.fromkeys(faults))
