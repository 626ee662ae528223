"""The records that depend on other rows or on an earlier file, made again."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Set
from itertools import chain, compress, islice
from sys import intern
from typing import Any

from lodnames.authority.cataloguer import cataloguer_for
from lodnames.authority.clashes import repeated
from lodnames.authority.history import History
from lodnames.authority.merging import content, merge
from lodnames.authority.record import Record
from lodnames.conversion.batches import Entry, Job, entry_fields
from lodnames.conversion.spool import Spool
from lodnames.model import Row


class Revision:
    def __init__(self, spool: Spool, job: Job) -> None:
        self._spool, self._job = spool, job
        self._cataloguer = cataloguer_for(job.settings)
        # For each row, whether it is the first of a record that is in use.
        self._live = bytearray(map(bool, spool.column("id")))
        for position in compress(range(len(self._live)), spool.column("deprecated")):
            self._live[position] = False
        self._reread: dict[int, str] = {}  # by position, the ids that may have been revised
        self.revised: dict[str, Record] = {}  # by id
        self.carried_over: list[Record] = []  # from the earlier file, with no row of their own
        self.repeats: list[int] = []  # the positions of rows whose id came before
        self.distinguished = 0
        self.unknown_replaced: list[str] = []

    def merge_repeats(self) -> None:
        ids = repeated(filter(None, self._spool.column("id")))
        seen: set[str] = set()
        for position, id in enumerate(self._spool.column("id") if ids else ()):
            if id in seen:
                self.repeats.append(position)
                self._live[position] = False
            elif id in ids:
                seen.add(id)
        for id, rows in self._rows_of(seen).items():
            if len(rows) > 1:
                self.revised[id] = merge(rows, self._cataloguer)

    def distinguish_namesakes(self) -> None:
        live = self.of_live_records
        candidates = dict(
            compress(zip(live("id"), live("key"), strict=True), live("distinguishable"))
        )
        keys = set(candidates.values())
        shared = repeated(filter(keys.__contains__, live("key") if keys else ()))
        namesakes = {id for id, key in candidates.items() if key in shared}
        for id, rows in self._rows_of(namesakes).items():
            record = merge(rows, self._cataloguer, distinguish=True)
            if record.key != candidates[id]:
                self.revised[id] = record
                self.distinguished += 1

    def follow(self, history: History, refused_ids: Collection[str]) -> None:
        """A row that was refused is no reason to withdraw its record: that stays as it was."""
        gone, changed = dict.fromkeys(history), set()
        replaced: dict[str, list[str]] = defaultdict(list)
        columns = self.of_rows("id"), self.of_rows("heading"), self._spool.column("replaces")
        for id, heading, references in zip(*columns, strict=True):
            gone.pop(id, None)
            if references:
                replaced[id] += map(history.id_in, references)
            if references or history.headings(id) not in ((), (heading,)):
                changed.add(id)
        successors: dict[str, list[str]] = defaultdict(list)
        for id, olds in replaced.items():
            self.unknown_replaced += (old for old in olds if old not in gone)
            olds[:] = (old for old in dict.fromkeys(olds) if old in gone)
            for old in olds:
                successors[old].append(id)
        for id, rows in self._rows_of(changed).items():
            record = self.revised.get(id) or merge(rows, self._cataloguer)
            self.revised[id] = history.continued(record, replaced.get(id, ()))
        self.carried_over = [
            history.as_it_was(id) if id in refused_ids else history.withdrawn(id, successors)
            for id in gone
        ]

    def of_rows(self, field: str) -> Iterator[Any]:
        """One field of Entry for each row, as revised."""
        revised = {id: self._field(record, field) for id, record in self.revised.items()}
        changes = ((at, revised[id]) for at, id in sorted(self._reread.items()) if id in revised)
        return chain.from_iterable(_spliced(self._spool.column(field), changes))

    def of_live_records(self, field: str) -> Iterator[Any]:
        """The same, once for each record that is not deprecated."""
        carried = (self._field(r, field) for r in self.carried_over if not r.deprecated)
        return chain(compress(self.of_rows(field), self._live), carried)

    def _field(self, record: Record, field: str) -> Any:
        return entry_fields(record, Row(), self._job)[Entry._fields.index(field)]

    def _rows_of(self, ids: Set[str]) -> dict[str, list[Row]]:
        """Read again, and noted as such. Mere repetitions are left out: they may be thousands."""
        groups: dict[str, dict[Row, None]] = defaultdict(dict)
        for position, id, row in self._spool.rows_with(ids):
            self._reread[position] = intern(id)
            groups[id][content(row)] = None
        return {id: list(rows) for id, rows in groups.items()}


def _spliced(values: Iterator[Any], changes: Iterable[tuple[int, Any]]) -> Iterator[Iterable[Any]]:
    """The values in runs, to be read in turn, with each change in place at its position."""
    start = 0
    for position, changed in changes:
        yield islice(values, position - start)
        next(values)
        yield (changed,)
        start = position + 1
    yield values
