"""The records that depend on other rows or on an earlier file, made again."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import chain

from lodnames.authority.clashes import repeated
from lodnames.authority.history import History
from lodnames.authority.merging import content, merge
from lodnames.authority.record import Authority
from lodnames.conversion.batches import Entry, Job, cataloguer_for, entry_of
from lodnames.conversion.spool import Spool
from lodnames.rows import Row


class Revision:
    def __init__(self, spool: Spool, job: Job) -> None:
        self._spool, self._job = spool, job
        self._cataloguer = cataloguer_for(job.policy)
        self.revised: dict[str, Authority] = {}  # by id
        self.carried_over: list[Authority] = []  # from the earlier file, with no row of their own
        self.repeats: set[int] = set()  # the positions of rows whose id came before
        self.distinguished = 0
        self.unknown_replaced: list[str] = []

    def merge_repeats(self) -> None:
        hashes = repeated(entry.id for entry in self._spool.entries() if entry.id)
        if not hashes:
            return
        seen: set[str] = set()
        for position, entry in enumerate(self._spool.entries()):
            if entry.id in seen:
                self.repeats.add(position)
            elif hash(entry.id) in hashes:
                seen.add(entry.id)
        for id, rows in self._rows_of(seen).items():
            if len(rows) > 1:
                self.revised[id] = merge(rows, self._cataloguer)

    def distinguish_namesakes(self) -> None:
        candidates = {e.id: e.key for e in self.records() if e.distinguishable and not e.deprecated}
        if not candidates:
            return
        keys = set(candidates.values())
        shared = repeated(e.key for e in self.records() if e.key in keys and not e.deprecated)
        namesakes = {id for id, key in candidates.items() if hash(key) in shared}
        for id, rows in self._rows_of(namesakes).items():
            record = merge(rows, self._cataloguer, distinguish=True)
            if record.key != candidates[id]:
                self.revised[id] = record
                self.distinguished += 1

    def follow(self, history: History, refused_ids: Collection[str]) -> None:
        """A row that was refused is no reason to withdraw its record: that stays as it was."""
        gone = dict.fromkeys(history)
        replaced: dict[str, list[str]] = defaultdict(list)
        for entry in self._spool.entries():
            gone.pop(entry.id, None)
            for reference in entry.replaces:
                replaced[entry.id].append(history.id_in(reference))
        successors: dict[str, list[str]] = defaultdict(list)
        for id, olds in replaced.items():
            self.unknown_replaced += (old for old in olds if not history.headings(old))
            olds[:] = (old for old in dict.fromkeys(olds) if old in gone)
            for old in olds:
                successors[old].append(id)
        changed = {
            entry.id
            for entry in self.records()
            if entry.id in replaced or history.headings(entry.id) not in ((), (entry.heading,))
        }
        for id, rows in self._rows_of(changed).items():
            record = self.revised.get(id) or merge(rows, self._cataloguer)
            self.revised[id] = history.continued(record, replaced.get(id, ()))
        self.carried_over = [
            history.as_it_was(id) if id in refused_ids else history.withdrawn(id, successors)
            for id in gone
        ]

    def entries(self) -> Iterator[Entry]:
        """One for each row, as revised."""
        if not self.revised:
            return self._spool.entries()
        return (
            entry_of(self.revised[entry.id], Row(), self._job)
            if entry.id in self.revised
            else entry
            for entry in self._spool.entries()
        )

    def records(self) -> Iterator[Entry]:
        """One for each record."""
        own = (
            e for position, e in enumerate(self.entries()) if e.id and position not in self.repeats
        )
        return chain(own, (entry_of(record, Row(), self._job) for record in self.carried_over))

    def _rows_of(self, ids: Collection[str]) -> dict[str, list[Row]]:
        """Without mere repetitions: a bibliographic file names one author a thousand times."""
        groups: dict[str, dict[Row, None]] = defaultdict(dict)
        for _, id, row in self._spool.rows_with(ids):
            groups[id][content(row)] = None
        return {id: list(rows) for id, rows in groups.items()}
