"""Run one conversion from end to end."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, BinaryIO

from lodnames.authority.cataloguer import cataloguer_for
from lodnames.authority.clashes import Labels, clashes_among, contested_keys
from lodnames.authority.dataset import Dataset
from lodnames.authority.file import AuthorityFile, Links, file_statements_in
from lodnames.authority.history import History
from lodnames.conversion.batches import Job, check, convert_batch
from lodnames.conversion.spool import Output, Spool
from lodnames.conversion.workers import Workers
from lodnames.files import DiskList
from lodnames.model import Input, Relation, Row, as_row, batches
from lodnames.text import tidy

if TYPE_CHECKING:
    from lodnames.validation import Fault


@dataclass
class Outcome:
    read: int = 0
    repeats: int = 0  # rows that went into the record of an earlier row
    flagged: int = 0  # rows
    known: int = 0  # rows whose heading is that of the known file
    separated: int = 0
    distinguished: int = 0
    withdrawn: int = 0
    dropped_links: int = 0
    uses_base: bool = True  # false if every record kept its own IRI
    refusals: DiskList[tuple[Row, str]] = field(default_factory=DiskList)
    faults: DiskList["Fault"] = field(default_factory=DiskList)
    losses: Counter[str] = field(default_factory=Counter)  # by field or property
    unknown_replaced: list[str] = field(default_factory=list)

    @property
    def written(self) -> int:
        return self.read - len(self.refusals)

    @property
    def records(self) -> int:
        return self.written - self.repeats

    @property
    def is_clean(self) -> bool:
        return not self.refusals and not any(fault.is_violation for fault in self.faults)


def run_conversion(
    items: Iterable[Input],
    job: Job,
    stream: BinaryIO,
    workers: Workers | None = None,
    history: History | None = None,
    links: Links | None = None,
    advance: Callable[[int], None] = lambda rows: None,
) -> Outcome:
    """Nothing is written before every input has been read. `links` are added to their records."""
    workers, spool = workers or Workers(), Spool()
    refusals, faults = DiskList[tuple[int, str]](), DiskList["Fault"]()
    done = known = 0
    for batch in workers.map(partial(convert_batch, job), map(spool.keep, batches(items))):
        spool.add(batch)
        refusals.extend((done + at, reason) for at, reason in batch.refusals.items())
        faults.extend(batch.faults)
        done += len(batch.pieces)
        known += batch.known
        advance(len(batch.pieces))
    refused_ids = {tidy(spool[at].id) for at, _ in refusals} if history else set()
    if done and len(refusals) == done:
        history = None  # a file that could not be read is no reason to withdraw any record
    cataloguer, is_dated = cataloguer_for(job.settings), bool(job.dataset.date)
    file = AuthorityFile(spool, cataloguer, history, refused_ids, links, is_dated)
    job = job._replace(dataset=_whole_dataset(job.dataset, spool, file, history))
    output = Output(spool, file, job, links or {})
    all_refusals = heapq.merge(refusals, sorted(file.refused.items()))
    outcome = Outcome(
        read=done,
        repeats=len(file.repeats),
        flagged=sum(file.column("flagged")),
        known=known,
        separated=file.separated,
        distinguished=file.distinguished,
        withdrawn=sum(record.deprecated for record in file.carried_over),
        dropped_links=file.dropped_links,
        uses_base=job.dataset.is_described,
        refusals=DiskList((as_row(spool[at]), reason) for at, reason in all_refusals),
        losses=output.losses(),
        unknown_replaced=file.unknown_replaced,
    )
    if job.engine:
        stale = output.stale_entries()
        iris = set(map(job.dataset.iri_of, stale))
        outcome.faults.extend(fault for fault in faults if fault.record not in iris)
        # The workers have the shapes compiled already.
        sourceless = job._replace(dataset=job.dataset._replace(sources=()))
        for found in workers.map(partial(check, sourceless), output.unchecked(stale)):
            outcome.faults.extend(found)
        outcome.faults.extend(_clashes(file, job.dataset))
    output.write(stream)
    return outcome


def _whole_dataset(
    dataset: Dataset, spool: Spool, file: AuthorityFile, history: History | None
) -> Dataset:
    """Add what is known only once every input has been read."""
    sources = file_statements_in(map(file.input, spool.with_file_statements))
    entries = zip(file.column("id"), file.column("iri"), strict=True)
    only_carries = dataset.keep_iris and all(iri for id, iri in entries if id)
    is_given = dataset.title or dataset.description or dataset.licence or dataset.publisher
    return dataset._replace(
        sources=sources or tuple(history.file_statements if history else ()),
        is_described=not only_carries or bool(is_given),
    )


def _clashes(file: AuthorityFile, dataset: Dataset) -> Iterator["Fault"]:
    contested = contested_keys(file.current("key"), file.current("variant_keys"))
    records = zip(*map(file.current, ("id", "iri", *Labels._fields[1:])), strict=True)
    involved = DiskList(
        Labels(dataset.iri_of(Relation(id, iri)), heading, key, variants, keys)
        for id, iri, heading, key, variants, keys in (records if contested else ())
        if key in contested or not contested.isdisjoint(keys)
    )
    for clash in clashes_among(lambda: involved, contested):
        from lodnames.validation import clash_fault

        yield clash_fault(clash)
