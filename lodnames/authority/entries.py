"""A short entry for each input of a file, so that the inputs themselves can wait on disk."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, compress
from typing import Any, NamedTuple, Protocol

from lodnames.authority import relations
from lodnames.authority.cataloguer import Cataloguer
from lodnames.authority.merging import content_of, merge
from lodnames.authority.record import Record
from lodnames.model import Input


class Entry(NamedTuple):
    """What the checks across records need to know of one input. A refused input has no id."""

    id: str = ""
    heading: str = ""
    key: str = ""
    variants: tuple[str, ...] = ()
    variant_keys: tuple[str, ...] = ()
    iri: str = ""
    agency: str = ""  # whose id it is
    flagged: bool = False
    distinguishable: bool = False
    deprecated: bool = False
    references: tuple[str, ...] = ()  # to other records
    replaces: tuple[str, ...] = ()

    @classmethod
    def of(cls, record: Record, cataloguer: Cataloguer, replaces: tuple[str, ...] = ()) -> "Entry":
        return cls(
            record.id,
            record.heading.text,
            record.key,
            record.variants,
            record.variant_keys,
            record.iri,
            record.agency,
            bool(record.flags),
            record.is_distinguishable,
            record.deprecated,
            relations.references_of(record, cataloguer) if record.facts or record.real_name else (),
            replaces,
        )


class Inputs(Protocol):
    """The inputs by position, and each field of their entries in the same order."""

    def __len__(self) -> int: ...
    def __getitem__(self, position: int) -> Input: ...
    def column(self, field: str) -> Iterator[Any]: ...


class Entries:
    """The inputs of a file with their entries, and the few records that have been made again."""

    def __init__(self, inputs: Inputs, cataloguer: Cataloguer) -> None:
        self._inputs, self._cataloguer = inputs, cataloguer
        self._renumbered: dict[int, Input] = {}  # by position, as are the next four
        self._entries: dict[int, Entry] = {}
        self.revised: dict[int, Record] = {}
        self.refused: dict[int, str] = {}
        self.repeats: set[int] = set()  # inputs that went into the record of an earlier one
        self.carried_over: list[Record] = []  # from the previous edition, with no input
        states = zip(inputs.column("id"), inputs.column("deprecated"), strict=True)
        self._were_current = bytearray(bool(id) and not deprecated for id, deprecated in states)

    def input(self, position: int) -> Input:
        return self._renumbered.get(position) or self._inputs[position]

    def column(self, field: str) -> Iterator[Any]:
        """Yield one field of each input's entry, as revised."""
        changes = {position: getattr(entry, field) for position, entry in self._entries.items()}
        return map(changes.get, range(len(self._inputs)), self._inputs.column(field))

    def current(self, field: str) -> Iterator[Any]:
        """Yield the same field once for each record that is not deprecated."""
        is_current = self._were_current.copy()
        for position, entry in self._entries.items():
            is_current[position] = bool(entry.id) and not entry.deprecated
        for position in self.repeats:
            is_current[position] = False
        carried = (
            getattr(Entry.of(r, self._cataloguer), field)
            for r in self.carried_over
            if not r.deprecated
        )
        return chain(compress(self.column(field), is_current), carried)

    def _positions_of(self, ids: Collection[str]) -> dict[str, list[int]]:
        positions = defaultdict(list)
        for position, id in enumerate(self.column("id") if ids else ()):
            if id in ids:
                positions[id].append(position)
        return positions

    def _distinct_inputs(self, positions: Iterable[int]) -> list[Input]:
        return list({content_of(item): item for item in map(self.input, positions)}.values())

    def _record(self, positions: Sequence[int]) -> Record:
        revised = self.revised.get(positions[0])
        return revised or merge(self._distinct_inputs(positions), self._cataloguer)

    def _revise(self, positions: Iterable[int], record: Record) -> None:
        entry = Entry.of(record, self._cataloguer)
        for position in positions:
            self.revised[position], self._entries[position] = record, entry

    def _refuse(self, position: int, reason: str) -> None:
        self.refused[position], self._entries[position] = reason, Entry()
        self.revised.pop(position, None)

    def _renumber(self, position: int, item: Input) -> None:
        self._renumbered[position] = item
        self._revise([position], self._cataloguer.catalogue(item))
