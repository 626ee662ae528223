"""An authority file as a whole: merging, namesakes and the previous edition.

Each input is first catalogued alone. The few that depend on others are catalogued again here.
Only a short entry for each input is consulted, so the inputs themselves can wait on disk.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress
from operator import itemgetter
from typing import Any

from msgspec.structs import replace

from lodnames import limits
from lodnames.authority import relations
from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.clashes import repeated
from lodnames.authority.edits import add_links, deprecate
from lodnames.authority.entries import Entries, Entry, Inputs
from lodnames.authority.history import History, headings_of
from lodnames.authority.merging import merge
from lodnames.authority.namesakes import Separation, keep_published_id, separate
from lodnames.authority.record import Record
from lodnames.model import Input, RdfSource, Relation, Row, SourceRecord, as_row
from lodnames.text import tidy

Links = Mapping[str, Sequence[str]]  # by id, the IRIs to add to a record


class AuthorityFile(Entries):
    def __init__(
        self,
        inputs: Inputs,
        cataloguer: Cataloguer,
        history: History | None = None,
        refused_ids: Collection[str] = (),
        links: Links | None = None,
        is_dated: bool = False,
    ) -> None:
        """`refused_ids` are those of the inputs that could not be catalogued.

        `is_dated` says that new and changed records will get a date.
        """
        super().__init__(inputs, cataloguer)
        self._is_dated = is_dated
        self._history = history or History((), cataloguer)
        # These get links or dates when they are asked for, so that they need not be held.
        self.completed: set[int] = set()
        self.separated = 0  # records that got a new id, because another person has theirs
        self.distinguished = 0
        self.unknown_replaced: list[str] = []
        self.dropped_links = 0  # of the previous edition, from records that a list has made again

        self._groups = self._separate_people()
        self._resolve_successors()
        self._merge_repeats()
        self._distinguish_namesakes()
        self._follow_history(refused_ids)
        self._follow_new_headings()
        self._relate()
        for id, positions in self._positions_of(links or ()).items():
            self._revise(positions, add_links(self._record(positions), (links or {})[id]))

    def record_at(self, position: int) -> Record:
        record = self._record([position])
        if position not in self.completed:
            return record
        previous = self._history.record(record.id) if self._history.get(record.id) else None
        return replace(relations.with_targets(record, self._directory), previous=previous)

    def _separate_people(self) -> list[list[int]]:
        """Give each person an id of their own, and return the positions that still share one."""
        moved: dict[Relation, str] = {}
        separations = list(self._keep_published_ids())
        while True:  # a new id may be taken too
            groups = self._positions_of(repeated(filter(None, self.column("id"))))
            separations = separations or [
                s for id in groups for s in self._separations(id, groups[id])
            ]
            if not separations:
                break
            for position, id, refusal in separations:
                item = self.input(position)
                if refusal:
                    self._refuse(position, refusal)
                elif isinstance(item, Row):
                    self._renumber(position, item._replace(id=id))
                else:
                    moved[Relation(tidy(item.id), item.iri, item.agency)] = id
                    self._renumber(position, replace(item, id=id, spare_ids=item.spare_ids[1:]))
            separations = []
        self.separated = len({self._entries[position].id for position in self._renumbered} - {""})
        if moved:
            self._follow_moved_records(moved)
        return [positions for positions in groups.values() if len(positions) > 1]

    def _keep_published_ids(self) -> Iterator[Separation]:
        for position, id in enumerate(self.column("id") if self._history.first else ()):
            if id and isinstance(item := self.input(position), SourceRecord):
                yield from keep_published_id(position, item, self._history.get, self._cataloguer)

    def _separations(self, id: str, positions: Sequence[int]) -> Iterator[Separation]:
        items = {position: self.input(position) for position in positions}
        return separate(id, items, self._cataloguer, self._history.get(id))

    def _follow_moved_records(self, moved: Mapping[Relation, str]) -> None:
        """A record that names another must use that one's new id."""
        ids = {old.iri: new for old, new in moved.items() if old.iri}
        numbers = {(old.agency, old.id): new for old, new in moved.items() if old.agency}

        def follow(relations: Iterable[Relation]) -> tuple[Relation, ...]:
            return tuple(
                r._replace(id=ids.get(r.iri) or numbers.get((r.agency, r.id), r.id))
                for r in relations
            )

        def follow_in(source: RdfSource) -> RdfSource:
            return source._replace(mentions=follow(source.mentions))

        for position in range(len(self._inputs)):
            if isinstance(item := self.input(position), SourceRecord):
                facts = (
                    f._replace(target=follow([f.target])[0]) if f.target else f for f in item.facts
                )
                changed = replace(item, successors=follow(item.successors), facts=tuple(facts))
                if isinstance(item.content, RdfSource):
                    changed = replace(changed, content=follow_in(item.content))
                if item.file_statements:
                    changed = replace(changed, file_statements=follow_in(item.file_statements))
                if changed != item and position not in self.refused:
                    self._renumber(position, changed)

    def _resolve_successors(self) -> None:
        """Catalogues spell one control number with and without its blanks."""
        positions = compress(range(len(self._inputs)), self.column("deprecated"))
        withdrawn = {p: item for p in positions if isinstance(item := self.input(p), SourceRecord)}
        named = {successor.id for item in withdrawn.values() for successor in item.successors}
        missing = {_without_blanks(id) for id in named - self._positions_of(named).keys() if id}
        candidates = self.column("id") if missing else ()
        found = {key: id for id in candidates if (key := _without_blanks(id)) in missing}
        for position, item in withdrawn.items():
            resolved = (
                s._replace(id=found.get(_without_blanks(s.id), s.id)) for s in item.successors
            )
            if (successors := tuple(resolved)) != item.successors:
                self._renumber(position, replace(item, successors=successors))

    def _merge_repeats(self) -> None:
        for positions in self._groups:
            items = self._distinct_inputs(positions)
            if len(items) > limits.ROWS_WITH_ONE_ID:
                reason = (
                    f"{len(items):,} different rows have this id, and at most "
                    f"{limits.ROWS_WITH_ONE_ID} are merged; is it really a person's id?"
                )
                for position in positions:
                    self._refuse(position, reason)
                continue
            self.repeats.update(positions[1:])
            if len(items) > 1:
                self._revise(positions, merge(items, self._cataloguer))

    def _distinguish_namesakes(self) -> None:
        keys = zip(self.current("id"), self.current("key"), strict=True)
        candidates = dict(compress(keys, self.current("distinguishable")))
        contested = set(candidates.values())
        shared = repeated(filter(contested.__contains__, self.current("key") if contested else ()))
        namesakes = {id for id, key in candidates.items() if key in shared}
        for id, positions in self._positions_of(namesakes).items():
            record = merge(self._distinct_inputs(positions), self._cataloguer, distinguish=True)
            if record.key != candidates[id]:
                self._revise(positions, record)
                self.distinguished += 1

    def _follow_new_headings(self) -> None:
        """A tracing follows the record that it names to that record's new heading."""
        renamed = {
            key: record
            for record in self.revised.values()
            for key in relations.earlier_keys(record)
        }
        for key in self.current("key") if renamed else ():
            renamed.pop(key, None)  # another record still has that heading
        ids = zip(self.column("id"), self.column("references"), strict=True) if renamed else ()
        naming = {id for id, references in ids if not renamed.keys().isdisjoint(references)}
        for positions in self._positions_of(naming).values():
            self._revise(positions, relations.retraced(self._record(positions), renamed))

    def _relate(self) -> None:
        """Link each record to the records of this file that it names, and those to it."""
        wanted = set(chain.from_iterable(self.column("references")))
        columns = map(self.current, ("id", "iri", "agency", "key")) if wanted else ()
        self._directory = directory = relations.Directory(wanted, zip(*columns, strict=True))
        pairs: list[tuple[str, str, bool]] = []  # two ids, and whether the second is the real name
        for position, references in enumerate(self.column("references") if wanted else ()):
            if not references or position in self.repeats:
                continue
            if any(map(directory.__contains__, references)):
                self.completed.add(position)
            if position in self.revised or isinstance(self.input(position), Row):
                record = self._record([position])
                if real := relations.real_identity(record, directory, self._cataloguer):
                    pairs.append((record.id, real.id, True))
                cells = relations.related_ids(record, directory)
                pairs += ((record.id, found.id if found else id, False) for id, found in cells)
        positions = self._positions_of({id for pair in pairs for id in pair[:2]})
        for id, other_id, is_real in sorted(pairs, key=lambda pair: (not pair[2], pair)):
            record = self._record(positions[id])
            if other_id == id or other_id not in positions:
                self._revise(positions[id], relations.flag_unknown(record, other_id))
                continue
            other = self._record(positions[other_id])
            if is_real:
                record, other = relations.relate_identities(record, other)
            else:
                record, other = relations.relate(record, other), relations.relate(other, record)
            self._revise(positions[id], record)
            self._revise(positions[other_id], other)

    def _follow_history(self, refused_ids: Collection[str]) -> None:
        history, gone = self._history, dict.fromkeys(self._history)
        if not gone and not any(self._inputs.column("replaces")):
            return
        changed: set[str] = set()
        replaced: dict[str, list[str]] = defaultdict(list)
        columns = *map(self.column, ("id", "heading", "variants")), self._inputs.column("replaces")
        for position, (id, heading, variants, references) in enumerate(zip(*columns, strict=True)):
            if id and references:
                replaced[id] += map(history.id_in, references)
            is_continued = gone.pop(id, True) is None
            if is_continued and (self._is_dated or history.has_dates):
                self.completed.add(position)
            if id in replaced or (
                is_continued and self._is_changed(position, id, heading, variants)
            ):
                changed.add(id)
        successors: dict[str, list[Relation]] = defaultdict(list)
        for id, positions in self._positions_of(changed).items():
            olds = list(dict.fromkeys(replaced.get(id, ())))
            self.unknown_replaced += (old for old in olds if old not in gone)
            olds = [old for old in olds if old in gone]
            record = history.continue_record(self._record(positions), olds)
            self._revise(positions, record)
            for old in olds:
                successors[old].append(Relation(id, record.iri))
        # An input that was refused is no reason to withdraw its record.
        refused_ids = {*refused_ids, *(tidy(self.input(p).id) for p in self.refused)}
        self.carried_over = [
            history.record(id)
            if id in refused_ids
            else deprecate(history.record(id), successors[id])
            for id in gone
        ]

    def _is_changed(self, position: int, id: str, heading: str, variants: Sequence[str]) -> bool:
        """Tell whether the previous edition has anything to add to this record."""
        earlier = self._history.get(id)
        if isinstance(earlier, SourceRecord) and isinstance(item := self.input(position), Row):
            if earlier.is_enriched:
                return True
            if links := {*earlier.matches, *earlier.identities}:
                record = self.revised.get(position) or self._cataloguer.catalogue(item)
                self.dropped_links += len(links - {*record.matches, *record.identities})
            if not set(earlier.variants).issubset(variants):
                return True
        return headings_of(earlier) != (heading,)


def _without_blanks(id: str) -> str:
    return id.replace(" ", "")


class Compilation:
    """A whole authority file in memory, for the commands that need all its records at once."""

    def __init__(self, items: Iterable[Input], cataloguer: Cataloguer) -> None:
        self._items = list(items)
        alone = cataloguer.catalogue_all(self._items)
        self._entries = [Entry() if isinstance(r, str) else Entry.of(r, cataloguer) for r in alone]
        file = AuthorityFile(self, cataloguer)
        # For each input, the record that it went into or the reason why it was refused.
        self.results = [
            file.refused.get(p)
            or (file.record_at(p) if p in file.completed else file.revised.get(p, r))
            for p, r in enumerate(alone)
        ]
        self.records = [
            result
            for position, result in enumerate(self.results)
            if isinstance(result, Record) and position not in file.repeats
        ]
        self.refusals = [
            (as_row(item), result)
            for item, result in zip(self._items, self.results, strict=True)
            if isinstance(result, str)
        ]
        self.file_statements = file_statements_in(map(file.input, range(len(self))))

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, position: int) -> Input:
        return self._items[position]

    def column(self, field: str) -> Iterator[Any]:
        return map(itemgetter(Entry._fields.index(field)), self._entries)


def file_statements_in(items: Iterable[Input]) -> tuple[RdfSource, ...]:
    records = (item for item in items if isinstance(item, SourceRecord))
    return tuple(record.file_statements for record in records if record.file_statements)
